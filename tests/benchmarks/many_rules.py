#!/usr/bin/env python3
"""Times `joinable check` on many interaction rules, whole process, and on ten times as many."""

import argparse
import itertools
import math
import random
import sys
import tempfile
from pathlib import Path

from measure import measure


def write_rules(path: Path, count: int) -> int:
    """One rule for each of `count` pairs of symbols. Returns the number of symbols."""
    symbols = math.ceil(math.sqrt(2 * count))
    chance = random.Random(1)
    pairs = itertools.combinations_with_replacement(range(symbols), 2)
    with path.open("w") as file:
        for first, second in itertools.islice(pairs, count):
            left = f"S{first}(a, b) >< S{second}(c, d)"
            upper, lower = (f"S{chance.randrange(symbols)}" for _ in range(2))
            if first == second:
                right = f"a ~ {upper}(p, q), c ~ {upper}(q, p), b ~ d"
            else:
                right = f"a ~ {upper}(p, q), b ~ {upper}(r, s), c ~ {lower}(p, r), d ~ {lower}(q, s)"
            file.write(f"{left} => {right};\n")
    return symbols


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("--rules", type=int, default=10_000)
    arguments = parser.parse_args()

    print("| rules | symbols | time | memory |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for count in (arguments.rules, 10 * arguments.rules):
            path = Path(folder) / "rules.inet"
            symbols = write_rules(path, count)
            run = measure([arguments.joinable, "check", path])
            if run.exit_code != 0:
                print(f"not proved: {run.output}", file=sys.stderr)
                return 1
            print(f"| {count:,} | {symbols} | {run.wall_seconds:.2f} s | {run.peak_mib:.0f} MiB |")
    return 0


if __name__ == "__main__":
    sys.exit(main())

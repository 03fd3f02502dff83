#!/usr/bin/env python3
"""Times `joinable check` on large rule tables, whole process, and on ten times as many rules."""

import argparse
import itertools
import math
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import measure


def symbol_pairs(count: int) -> Iterator[str]:
    """One rule for each of `count` pairs of symbols."""
    symbols = math.ceil(math.sqrt(2 * count))
    chance = random.Random(1)
    pairs = itertools.combinations_with_replacement(range(symbols), 2)
    for first, second in itertools.islice(pairs, count):
        left = f"S{first}(a, b) >< S{second}(c, d)"
        upper, lower = (f"S{chance.randrange(symbols)}" for _ in range(2))
        if first == second:
            right = f"a ~ {upper}(p, q), c ~ {upper}(q, p), b ~ d"
        else:
            right = f"a ~ {upper}(p, q), b ~ {upper}(r, s), c ~ {lower}(p, r), d ~ {lower}(q, s)"
        yield f"{left} => {right};"


def integers(count: int) -> Iterator[str]:
    """One rule for each integer, so that no two apply together."""
    return (f"Sq(r) >< Num[{n}] => r ~ Num[{n * n}];" for n in range(count))


def integers_and_general_rule(count: int) -> Iterator[str]:
    """The same with a rule that overlaps them all, and agrees."""
    yield "Sq(r) >< Num[n] => r ~ Num[n * n];"
    yield from integers(count - 1)


def one_active_pair(count: int) -> Iterator[str]:
    """Rules that all overlap, and all disagree."""
    return (f"A(x) >< B => x ~ R[{n}];" for n in range(count))


# Each table, with the exit code that it must get.
TABLES: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "symbols": (symbol_pairs, 0),
    "integers": (integers, 0),
    "general": (integers_and_general_rule, 0),
    "clashing": (one_active_pair, 1),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("--rules", type=int, default=10_000)
    parser.add_argument("--table", choices=TABLES, action="append", help="all by default")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()

    print("| table | rules | time | CPU time | memory |\n| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rules.inet"
        for name in arguments.table or TABLES:
            rules, exit_code = TABLES[name]
            for count in (arguments.rules, 10 * arguments.rules):
                with path.open("w") as file:
                    file.writelines(rule + "\n" for rule in rules(count))
                run = measure([arguments.joinable, "check", "-j", "1", path], runs=arguments.runs)
                if run.exit_code != exit_code:
                    print(f"wrong verdict on {name}: {run.output}", file=sys.stderr)
                    return 1
                times = f"{run.wall_seconds:.2f} s | {run.cpu_seconds:.2f} s"
                print(f"| {name} | {count:,} | {times} | {run.peak_mib:.0f} MiB |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Times `joinable check` on a schema and on the same rules written out: schemas.py JOINABLE"""

import argparse
import itertools
import math
import sys
import tempfile
from pathlib import Path

from measure import measure


def write_tables(schema: Path, written_out: Path, least_rules: int) -> int:
    """Lets every two of enough symbols commute, in both forms. Returns the number of rules."""
    count = math.ceil((1 + math.sqrt(1 + 8 * least_rules)) / 2)
    symbols = [f"S{number}" for number in range(count)]
    shapes = ", ".join(f"{symbol}(a, b)" for symbol in symbols)
    schema.write_text(f"group g = {shapes};\nfor X, Y in g: X >< Y => commute;\n")
    with written_out.open("w") as file:
        for x, y in itertools.combinations(symbols, 2):
            right = f"a ~ {y}(p, q), b ~ {y}(r, s), c ~ {x}(p, r), d ~ {x}(q, s)"
            file.write(f"{x}(a, b) >< {y}(c, d) => {right};\n")
    return math.comb(count, 2)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("--rules", type=int, default=100_000)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()

    print("| form | rules | time | CPU time | memory |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        schema, written_out = Path(folder) / "schema.inet", Path(folder) / "written.inet"
        rules = write_tables(schema, written_out, arguments.rules)
        for form, path in (("one schema", schema), ("written out", written_out)):
            run = measure([arguments.joinable, "check", "-j", "1", path], arguments.runs)
            if run.exit_code != 0:
                print(f"not proved: {run.output}", file=sys.stderr)
                return 1
            times = f"{run.wall_seconds:.2f} s | {run.cpu_seconds:.2f} s"
            print(f"| {form} | {rules:,} | {times} | {run.peak_mib:.0f} MiB |")
    return 0


if __name__ == "__main__":
    sys.exit(main())

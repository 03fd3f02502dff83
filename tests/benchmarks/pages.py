#!/usr/bin/env python3
"""Times what --report adds to `joinable check`, and `joinable table`, at two sizes each."""

import argparse
import itertools
import sys
import tempfile
from pathlib import Path

from measure import measure


def overlapping_rules(count: int) -> str:
    """Each rule overlaps with the next, and no critical pair joins."""
    return "".join(f"x ~ S{i}(S{i + 1}(y)) => x ~ T{i}(y);\n" for i in range(count))


def rival_rules(count: int) -> str:
    """Each rule overlaps with every other."""
    return "".join(f"A(x) >< B => x ~ R{i};\n" for i in range(count))


def guarded_table(symbols: int) -> str:
    """A rule for each pair of different symbols, whose guards leave no value out."""
    return "".join(
        f"S{a}[i](x) >< S{b}[j](y) | i < j => x ~ y | i >= j => x ~ Z, y ~ Z;\n"
        for a, b in itertools.combinations(range(symbols), 2)
    )


def torus(side: int) -> str:
    """A refutation whose nets are a torus, which Graphviz is very slow to lay out."""
    cells = ", ".join(
        f"h{i}_{j} ~ C(v{i}_{j}, h{(i + 1) % side}_{j}, v{i}_{(j + 1) % side})"
        for i in range(side)
        for j in range(side)
    )
    return f"A(x) >< B => x ~ Yes, {cells};\nA(x) >< B => x ~ No;\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    program = parser.parse_args().joinable

    inputs = {
        f"{count:,} overlapping rules": overlapping_rules(count) for count in (100, 1000, 10_000)
    }
    inputs |= {f"{count:,} rules for one pair": rival_rules(count) for count in (100, 1000)}
    inputs |= {f"a torus of {side * side} cells": torus(side) for side in (5, 17)}
    print("| input | check | with --report | memory | page | pictures |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        rules, page = Path(folder) / "rules.inet", Path(folder) / "page.html"
        for name, text in inputs.items():
            rules.write_text(text)
            plain = measure([program, "check", rules, "-j", "1"], runs=1)
            run = measure([program, "check", rules, "-j", "1", "--report", page], runs=1)
            if (plain.exit_code, run.exit_code) != (1, 1):
                print(f"{name}: not refuted: {run.output}", file=sys.stderr)
                return 1
            print(
                f"| {name} | {plain.wall_seconds:.2f} s | {run.wall_seconds:.2f} s "
                f"| {run.peak_mib:.0f} MiB "
                f"| {page.stat().st_size / 1e6:.2f} MB | {page.read_bytes().count(b'<svg')} |"
            )
        print("\n| rules | symbols | table | memory |\n" + "| --- " * 4 + "|")
        for symbols in (100, 317):
            count = symbols * (symbols - 1) // 2
            rules.write_text(guarded_table(symbols))
            run = measure([program, "table", rules], runs=1)
            if run.exit_code != 0:
                print(f"no table for {count} rules", file=sys.stderr)
                return 1
            print(f"| {count:,} | {symbols} | {run.wall_seconds:.2f} s | {run.peak_mib:.0f} MiB |")
    return 0


if __name__ == "__main__":
    sys.exit(main())

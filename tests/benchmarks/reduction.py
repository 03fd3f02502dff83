#!/usr/bin/env python3
"""Times `joinable reduce`, whole process, on deep terms for each kind of rule system."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import measure


def nested(symbol: str, depth: int, core: str) -> str:
    return f"{symbol}(" * depth + core + ")" * depth


SYSTEMS: dict[str, Callable[[int], str]] = {
    "interaction rules": lambda n: "Add(r, y) >< Z => r ~ y;"
    "Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;"
    f"net n = Add(r, Z) ~ {nested('S', n, 'Z')};",
    "another left side": lambda n: "x ~ Not(Not(y)) => x ~ y;"
    f"net n = r ~ {nested('Not', n, 'T')};",
    "a left side in two parts": lambda n: "a ~ L(x), b ~ R(y) => a ~ x, b ~ y;"
    f"net n = p ~ {nested('L', n // 2, 'Z')}, q ~ {nested('R', n // 2, 'Z')};",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="an optimised build of this program")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()

    print("| rules | 100,000 cells | 1,000,000 cells |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "deep.inet"
        for name, text in SYSTEMS.items():
            row = [name]
            for size in (100_000, 1_000_000):
                path.write_text(text(size))
                result = measure([arguments.joinable.resolve(), "reduce", path], arguments.runs)
                if result.exit_code != 0:
                    raise SystemExit(f"{name}: exit code {result.exit_code}")
                row.append(f"{result.cpu_seconds:.2f} s, {result.peak_mib:.0f} MiB")
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()

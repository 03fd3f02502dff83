#!/usr/bin/env python3
"""Runs `joinable test` with its defaults on the plain cases, for several seeds.

Usage: random_testing.py PROGRAM [SEEDS]
Exits with 1 if a broken system passes, a sound one fails, or a start net has more than 4 cells.
"""

import json
import re
import sys
from pathlib import Path

from measure import measure

CASES = Path(__file__).resolve().parents[1] / "cases" / "plain"
MOST_CELLS = 4


def start_cells(report: str) -> int:
    """The cells of the witness's start net. The symbols of these files start with a capital."""
    results = json.loads(report)["results"]
    starts = [result["witness"]["start"] for result in results if "witness" in result]
    return len(re.findall(r"\b[A-Z]", starts[0])) if starts else 0


def main() -> int:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    seeds = range(int(sys.argv[2]) if len(sys.argv) == 3 else 10)
    all_right = True
    print(f"{'file':36} {'right':>7} {'most cells':>10} {'most CPU s':>10}")
    for path in sorted(CASES.glob("*.inet")):
        command = [sys.argv[1], "test", str(path), "--format", "json", "--seed"]
        runs = [measure([*command, str(seed)], runs=1) for seed in seeds]
        expected = 1 if path.name.startswith("no-") else 0
        right = sum(run.exit_code == expected for run in runs)
        cells = max(start_cells(run.output) for run in runs)
        slowest = max(run.cpu_seconds for run in runs)
        print(f"{path.name:36} {right:>4}/{len(runs):<2} {cells or '':>10} {slowest:>10.2f}")
        all_right = all_right and right == len(runs) and cells <= MOST_CELLS
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())

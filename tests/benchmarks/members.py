#!/usr/bin/env python3
"""Measures how many programs of about 20 cells are made, run and examined in a second.

Usage: members.py PROGRAM [COUNT]
Exits with 1 below 50,000 a second on one core.
"""

import json
import re
import sys
import tempfile
from pathlib import Path

from measure import measure

RULES = Path(__file__).resolve().parents[1] / "cases" / "programs" / "expressions.inet"
WANTED_RATE = 50_000
# The smallest member has 17 cells, and random ones have up to 25.
FAMILY = """
family four(r) = Add(r, @int) ~ a, Add(a, @int) ~ b, Add(b, @int) ~ @int;
family program(r) = If(r, @four, @four) ~ b, Zero(b) ~ @int;
"""


def main() -> int:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    count = int(sys.argv[2]) if len(sys.argv) == 3 else 200_000
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "programs.inet"
        path.write_text(RULES.read_text() + FAMILY)
        options = ["--cases", str(count), "--size", "25", "--jobs", "1", "--format", "json"]
        run = measure(
            [sys.argv[1], "test", path, "--assert", "not stuck from program", *options], runs=3
        )
    (result,) = json.loads(run.output)["results"]
    if run.exit_code != 0 or re.findall(r"tried (\d+)", result["reason"]) != [str(count)]:
        sys.exit(f"unexpected result: {result}")
    rate = count / run.cpu_seconds
    print(f"{count} programs in {run.cpu_seconds:.2f} s of CPU: {rate:,.0f} a second")
    return 0 if rate >= WANTED_RATE else 1


if __name__ == "__main__":
    sys.exit(main())

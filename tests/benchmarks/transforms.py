#!/usr/bin/env python3
"""Times each claim `sound` of some files, whole process. Usage: transforms.py JOINABLE [FILE...]"""

import argparse
import re
import statistics
import sys
import tempfile
from pathlib import Path

from measure import measure

CASES = Path(__file__).resolve().parents[1] / "cases" / "transforms"
CLAIM = re.compile(r"^assert ((?:not )?sound [^;]*);", re.MULTILINE)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("files", type=Path, nargs="*", default=sorted(CASES.glob("*.inet")))
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()

    print("| file | claim | time | CPU time |\n| --- | --- | ---: | ---: |")
    times: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder) / "certificate.json"
        for path in arguments.files:
            for claim in CLAIM.findall(path.read_text()):
                options = ["-j", "1", "--timeout", "10", "--certificate", str(certificate)]
                run = measure(
                    [arguments.joinable, "check", *options, "--assert", claim, path], arguments.runs
                )
                replay = measure([arguments.joinable, "replay", certificate], runs=1)
                if run.exit_code != 0 or replay.exit_code != 0:
                    print(f"not proved: {run.output}{replay.output}", file=sys.stderr)
                    return 1
                times.append(run.wall_seconds)
                figures = f"{1000 * run.wall_seconds:.0f} ms | {1000 * run.cpu_seconds:.0f} ms"
                print(f"| {path.name} | {claim} | {figures} |", flush=True)
    median = 1000 * statistics.median(times)
    print(f"\n{len(times)} claims: median {median:.0f} ms, slowest {max(times):.2f} s")
    return 0


if __name__ == "__main__":
    sys.exit(main())

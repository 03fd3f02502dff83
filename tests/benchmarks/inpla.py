#!/usr/bin/env python3
"""Times `joinable reduce` beside single-threaded Inpla, whole process, on Inpla's own programs.

The two take turns, so that a busy machine slows both alike, and their outputs must agree. Peak
memory comes from GNU time, because a child of this script would start with the script's own.
"""

import argparse
import re
import statistics
import tempfile
from pathlib import Path

from measure import Command, measure

PROGRAMS = ["AckSZ-3_10.in", "FibSZ_31.in", "fib-38.in", "nqueen-12.in"]
BANNER_OR_TIMING = re.compile(r"^(Inpla \d.*|\(\d+ interactions.*)\n", re.MULTILINE)


def run(command: Command) -> tuple[float, float, str]:
    """CPU seconds, peak MiB, and what the program's commands print."""
    with tempfile.NamedTemporaryFile("r") as report:
        result = measure(["/usr/bin/time", "-f", "%M", "-o", report.name, *command], runs=1)
        peak = int(report.read().split()[-1]) / 1024
    return result.cpu_seconds, peak, BANNER_OR_TIMING.sub("", result.output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="an optimised build of this program")
    parser.add_argument("inpla", type=Path, help="Inpla's program")
    parser.add_argument(
        "samples", type=Path, nargs="+", help="programs, or folders to find them in"
    )
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()

    files = [path for path in arguments.samples if not path.is_dir()]
    for folder in filter(Path.is_dir, arguments.samples):
        files += [path for name in PROGRAMS for path in folder.rglob(name)]
    if not files:
        parser.error(f"none of {', '.join(PROGRAMS)} is there")

    print("| program | Inpla, s | joinable, s | times as fast | Inpla, MiB | joinable, MiB |")
    print("| --- | --- | --- | --- | --- | --- |")
    for path in files:
        theirs, ours = [], []
        for _ in range(arguments.runs):
            theirs.append(run([arguments.inpla.resolve(), "-f", path]))
            ours.append(run([arguments.joinable.resolve(), "reduce", path]))
            if theirs[-1][2] != ours[-1][2]:
                raise SystemExit(f"{path}: the outputs differ:\n{theirs[-1][2]}{ours[-1][2]}")
        (their_time, their_peak), (our_time, our_peak) = (
            (statistics.median(r[0] for r in results), statistics.median(r[1] for r in results))
            for results in (theirs, ours)
        )
        print(
            f"| {path.stem} | {their_time:.2f} | {our_time:.2f} | {their_time / our_time:.1f} "
            f"| {their_peak:.1f} | {our_peak:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()

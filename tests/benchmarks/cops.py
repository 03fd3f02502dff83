#!/usr/bin/env python3
"""Checks a folder of ARI problems against its answers.csv, and replays every certificate.

The table has the columns `problem` and `answer`; an answer is YES, NO or OPEN. The exit code is 1
if any verdict contradicts it, any certificate is rejected, or any run fails.
"""

import argparse
import csv
import json
import statistics
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import measure

ANSWERS: dict[int, str] = {0: "YES", 1: "NO", 3: "OPEN"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("folder", type=Path, help="holds the .ari files and answers.csv")
    parser.add_argument("only", nargs="*", help="problems to run, without .ari; all by default")
    parser.add_argument("--timeout", default="10", help="seconds for each problem")
    parser.add_argument("--jobs", default="2")
    arguments = parser.parse_intermixed_args()

    with (arguments.folder / "answers.csv").open(newline="") as table:
        expected = {row["problem"]: row["answer"] for row in csv.DictReader(table)}
    times: list[float] = []
    decided: Counter[str] = Counter()
    undecided: list[str] = []
    faults: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        for problem, known in expected.items():
            name = Path(problem).stem
            if arguments.only and name not in arguments.only:
                continue
            certificate = Path(scratch) / f"{name}.json"
            command = [arguments.joinable, "check", arguments.folder / problem, "--format", "json"]
            command += ["--timeout", arguments.timeout, "--jobs", arguments.jobs]
            run = measure([*command, "--certificate", certificate], runs=1)
            answer = ANSWERS.get(run.exit_code)
            if answer is None:
                faults.append(f"{name}: exit code {run.exit_code}")
                continue
            reason = json.loads(run.output)["results"][0]["reason"]
            print(f"{name:>5} {known:4} {answer:4} {run.wall_seconds:6.3f} s  {reason}", flush=True)
            if answer == "OPEN":
                undecided.append(f"{name} ({known})")
                continue
            times.append(run.wall_seconds)
            decided[known] += 1
            if known not in ("OPEN", answer):
                faults.append(f"{name}: answered {answer} against {known}")
            replay = measure([arguments.joinable, "replay", certificate], runs=1)
            if replay.exit_code != run.exit_code:
                faults.append(f"{name}: the replay exits with {replay.exit_code}")

    print(
        f"\ndecided {len(times)} of {len(times) + len(undecided)}, by known answer: {dict(decided)}"
    )
    if times:
        print(f"median time of those: {1000 * statistics.median(times):.0f} ms")
    print(f"undecided: {', '.join(undecided) or 'none'}\nfaults: {', '.join(faults) or 'none'}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

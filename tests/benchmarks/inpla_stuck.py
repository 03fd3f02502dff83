#!/usr/bin/env python3
"""Asks `not stuck from program` of Inpla's own programs. Usage: inpla_stuck.py JOINABLE FOLDER

With --without-rules it asks again with each rule taken out in turn. A program that is still proved
is then run, and must not stop for want of a rule.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from measure import Measurement, measure

VERDICTS = {0: "proved", 1: "refuted", 3: "unknown"}


def check(joinable: Path, program: Path, seconds: float) -> Measurement:
    options = ["-j", "1", "--timeout", str(seconds), "--assert", "not stuck from program"]
    return measure([joinable, "check", program, *options], runs=1)


def without_each_rule(program: Path) -> Iterator[tuple[str, str]]:
    """The left side of a rule, and the program without it."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*", "", program.read_text(errors="replace"), flags=re.DOTALL)
    statements = text.split(";")
    for at, statement in enumerate(statements):
        if "><" in statement:
            left = " ".join(re.split(r"=>|\|", statement)[0].split())
            yield left, ";".join(statements[:at] + statements[at + 1 :])


def lacks_rule(joinable: Path, program: Path, seconds: float) -> bool:
    command = [str(joinable), "reduce", str(program), "--timeout", str(seconds)]
    return "there is no rule" in subprocess.run(command, capture_output=True, text=True).stderr


def check_whole(joinable: Path, programs: list[Path], seconds: float) -> bool:
    runs = {program: check(joinable, program, seconds) for program in programs}
    for program, run in runs.items():
        if run.exit_code != 0:
            print(f"{program}: {VERDICTS.get(run.exit_code, 'error')}")
    times = [run.cpu_seconds for run in runs.values() if run.exit_code == 0]
    print(f"{len(times)} of {len(runs)} proved, the slowest in {max(times, default=0):.2f} s")
    return all(run.exit_code in (0, 3) for run in runs.values())


def check_without_rules(joinable: Path, programs: list[Path], seconds: float) -> bool:
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        changed = Path(folder) / "changed.in"
        for program in programs:
            for rule, text in without_each_rule(program):
                changed.write_text(text)
                verdict = VERDICTS.get(check(joinable, changed, seconds).exit_code, "error")
                if verdict == "proved" and lacks_rule(joinable, changed, seconds):
                    verdict = "wrongly proved"
                if verdict not in ("refuted", "unknown"):
                    print(f"{program.name} without {rule}: {verdict}", flush=True)
                counts[verdict] += 1
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    return counts["wrongly proved"] + counts["error"] == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("folder", type=Path, help="a checkout of Inpla, or a folder in it")
    parser.add_argument("--without-rules", action="store_true")
    parser.add_argument(
        "--timeout", type=float, help="for each claim: 10 s, or 0.1 s without rules"
    )
    arguments = parser.parse_args()
    programs = sorted(arguments.folder.rglob("*.in"))
    if not programs:
        parser.error("there is no program in that folder")
    if arguments.without_rules:
        return (
            0 if check_without_rules(arguments.joinable, programs, arguments.timeout or 0.1) else 1
        )
    return 0 if check_whole(arguments.joinable, programs, arguments.timeout or 10) else 1


if __name__ == "__main__":
    sys.exit(main())

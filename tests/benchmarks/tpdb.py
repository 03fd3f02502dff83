#!/usr/bin/env python3
"""Decides termination for a sample of the string systems in the Termination Problem Database.

Usage: tpdb.py JOINABLE TPDB/SRS_Standard. Every certificate is replayed, and the exit code is 1 if
one is rejected, a run fails, or a verdict contradicts the known answers.
"""

import argparse
import json
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from measure import measure

ANSWERS: dict[int, str] = {0: "YES", 1: "NO", 3: "OPEN"}


def as_inet(problem: Path) -> str:
    letters: dict[str, str] = {}

    def row(side: ElementTree.Element) -> str:
        word = [
            letters.setdefault(name.text or "", f"L{len(letters)}") for name in side.iter("name")
        ]
        return "r ~ " + "".join(f"{letter}(" for letter in word) + "x" + ")" * len(word)

    rules = [
        f"{row(rule[0])} => {row(rule[1])};" for rule in ElementTree.parse(problem).iter("rule")
    ]
    symbols = [f"symbol {letter}(in): out;" for letter in letters.values()]
    return "\n".join([*symbols, "assume acyclic;", *rules, "assert terminating;\n"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("folder", type=Path, help="holds .xml problems, at any depth")
    parser.add_argument("--sample", type=int, default=80, help="how many problems to draw")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", default="0.4", help="seconds for each problem")
    parser.add_argument("--answers", type=Path, help="SRS_Standard.VBS.json of a competition")
    parser.add_argument(
        "--only", choices=["YES", "NO"], help="draw problems with this known answer"
    )
    arguments = parser.parse_args()

    scores = json.loads(arguments.answers.read_text()) if arguments.answers else {}

    def known(problem: Path) -> str:
        score = scores.get(f"{problem.parent.name}/{problem.stem}.ari") or {}
        return next((answer for answer in ("YES", "NO") if score.get(answer)), "OPEN")

    problems = [
        p for p in sorted(arguments.folder.rglob("*.xml")) if arguments.only in (None, known(p))
    ]
    sample = random.Random(arguments.seed).sample(problems, min(arguments.sample, len(problems)))
    answers: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        source, certificate = Path(scratch) / "problem.inet", Path(scratch) / "certificate.json"
        for problem in sorted(sample):
            source.write_text(as_inet(problem))
            command = [arguments.joinable, "check", source, "--certificate", certificate]
            run = measure([*command, "--timeout", arguments.timeout, "--jobs", "1"], runs=1)
            answer = ANSWERS.get(run.exit_code, "FAULT")
            if answer in ("YES", "NO"):
                replay = measure([arguments.joinable, "replay", certificate], runs=1)
                answer = answer if replay.exit_code == run.exit_code else "FAULT"
                answer = answer if known(problem) in ("OPEN", answer) else "FAULT"
            answers[answer] += 1
            print(f"{answer:5} {run.cpu_seconds:6.3f} s  {problem.relative_to(arguments.folder)}")
    print(f"\nof {len(sample)}: {dict(answers)}")
    return 1 if answers["FAULT"] else 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Holds verdicts on random programs against Inpla's runs. Usage: inpla_random.py JOINABLE INPLA

Each seed gives one program, which is well typed but for a few quirks that are drawn for it. It is
run by Inpla and by `joinable reduce`, and `not stuck` and `terminating` are asked of it. A wrong
verdict is printed with its program, and makes the script fail.
"""

import argparse
import json
import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from inpla_programs import LAST_LINE, random_program

CLAIMS = ["not stuck from program", "terminating from program"]
# For each claim and verdict, the ends of Inpla's run that contradict it.
WRONG = {
    (CLAIMS[0], "proved"): {"fails"},
    (CLAIMS[0], "refuted"): {"completes", "fails in printing"},
    (CLAIMS[0], "refused"): {"completes"},
    (CLAIMS[1], "proved"): {"goes on"},
    (CLAIMS[1], "refuted"): {"completes"},
}
NOT_PRINTED_BY_REDUCE = re.compile(r"^(Inpla \d|\(\d+ interactions|(\d+:)?Warning).*\n", re.M)


def limit_inpla() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (1, 1))
    resource.setrlimit(resource.RLIMIT_AS, (1 << 28, 1 << 28))
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def run_inpla(inpla: Path, program: Path) -> tuple[str, str]:
    """How the run ends, and what its commands print."""
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        code = subprocess.run(
            [inpla, "-f", program.name],
            cwd=program.parent,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            preexec_fn=limit_inpla,
        ).returncode
        output.seek(0)
        text = NOT_PRINTED_BY_REDUCE.sub("", output.read())
    if code in (-9, -24, -25) or re.search(r"(?i)m?alloc", text):
        return "goes on", text
    return "completes" if text.endswith(LAST_LINE) and "Runtime" not in text else "fails", text


def fails_only_in_printing(inpla: Path, program: Path) -> bool:
    """Inpla crashes when it prints a list that ends in an integer, which no claim is about."""
    silent = program.with_name("silent.in")
    silent.write_text(re.sub(r"^\w+;$", "", program.read_text(), flags=re.M))
    return run_inpla(inpla, silent)[0] == "completes"


def verdicts(joinable: Path, program: Path, seconds: float) -> list[str]:
    command = [str(joinable), "check", str(program), "-j", "1", "--format", "json"]
    command += ["--timeout", str(seconds)]
    for claim in CLAIMS:
        command += ["--assert", claim]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 2:
        return ["refused"] * len(CLAIMS)
    if done.returncode not in (0, 1, 3):
        return [f"an error: {done.stderr.strip()[-200:]}"] * len(CLAIMS)
    return [result["verdict"] for result in json.loads(done.stdout)["results"]]


def reduces_alike(joinable: Path, program: Path, expected: str) -> bool:
    """Whether `reduce` prints what Inpla does, as far as it promises to."""
    command = [str(joinable), "reduce", str(program), "--timeout", "1"]
    done = subprocess.run(command, capture_output=True, text=True)
    has_wires = re.search(r"<[a-zA-Z]|\b[a-z]\d", expected) is not None
    has_wrapped = re.search(r"\d{10}", program.read_text() + done.stdout) is not None
    is_excused = has_wires or has_wrapped or done.returncode == 3 or "warning" in done.stderr
    return is_excused or (done.returncode == 0 and done.stdout == expected)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("inpla", type=Path, help="Inpla's program")
    parser.add_argument("--seed", type=int, default=0, help="that of the first program")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--timeout", type=float, default=0.1, help="for each claim")
    arguments = parser.parse_args()

    counts: Counter[tuple[str, str, str]] = Counter()
    wrong = 0
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "random.in"
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            program.write_text(random_program(seed))
            ending, output = run_inpla(arguments.inpla.resolve(), program)
            if ending == "fails" and fails_only_in_printing(arguments.inpla.resolve(), program):
                ending = "fails in printing"
            found = verdicts(arguments.joinable, program, arguments.timeout)
            faults = []
            for claim, verdict in zip(CLAIMS, found, strict=True):
                counts[claim, verdict.split(":")[0], ending] += 1
                if ending in WRONG.get((claim, verdict), ()) or verdict.startswith("an error"):
                    faults.append(f"`{claim}` is {verdict}, and Inpla's run {ending}")
            if (found[0], ending) == ("proved", "completes"):
                if not reduces_alike(arguments.joinable, program, output):
                    faults.append("`reduce` prints something else")
            if faults:
                wrong += 1
                print(f"// Seed {seed}: {'; '.join(faults)}\n{program.read_text()}", flush=True)
    for (claim, verdict, ending), count in sorted(counts.items()):
        print(f"{count:6} {claim}: {verdict}, and Inpla's run {ending}")
    print(f"{wrong} of {arguments.count} programs have a wrong result")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())

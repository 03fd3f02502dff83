#!/usr/bin/env python3
"""Times `reduces`, `joinable` and `yields` with a certificate and its replay, at two sizes."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import measure

RULES = """
Add(r, y) >< Z => r ~ y;
Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;
Spin[k] >< Tick => Spin[k + 1] ~ Tick;
"""


def number(n: int, core: str = "Z") -> str:
    return "S(" * n + core + ")" * n


def claim(text: str, a: str, b: str) -> str:
    return f"{RULES}net a = {a};\nnet b = {b};\nassert {text} a b;\n"


def one_addition(text: str, n: int, done: int, beside: str = "") -> str:
    start = f"Add(r, Z) ~ {number(n)}{beside}"
    rest = f"r ~ {number(done, 'w')}, Add(w, Z) ~ {number(n - done)}"
    return claim(text, start, rest if done < n else f"r ~ {number(n)}")


def additions(n: int, shape: str, fault: str = "") -> str:
    """Every other addition is done in the target. A fault changes one of the last."""

    def net(is_target: bool) -> str:
        parts = []
        for i in range(n):
            x, y = 2 + i % 3, 1
            if is_target and fault == "sum" and i == n - 2:
                y += 1
            if is_target and fault == "order" and i == n - 1:
                x, y = y, x
            done = is_target and i % 2 == 0
            parts.append(
                f"r{i} ~ {number(x + y)}" if done else f"Add(r{i}, {number(y)}) ~ {number(x)}"
            )
            if shape == "closed":
                parts.append(f"Keep(r{i}) ~ Z")
        if shape == "list":
            parts.append("out ~ " + "".join(f"Cons(r{i}, " for i in range(n)) + "Nil" + ")" * n)
        return ", ".join(parts)

    return claim("not reduces" if fault else "reduces", net(False), net(True))


CASES: list[tuple[str, int, Callable[[int], str]]] = [
    ("one addition, `reduces`", 10_000, lambda n: one_addition("reduces", n, n)),
    ("the same, to a net half way", 10_000, lambda n: one_addition("reduces", n, n // 2)),
    ("the same, `joinable`", 10_000, lambda n: one_addition("joinable", n, n // 2)),
    (
        "`yields`, beside endless garbage",
        10_000,
        lambda n: one_addition("yields", n, n, ", Spin[0] ~ Tick"),
    ),
    ("separate additions, half done", 1_000, lambda n: additions(n, "separate")),
    ("the same in one list", 1_000, lambda n: additions(n, "list")),
    ("the same without free ports", 1_000, lambda n: additions(n, "closed")),
    ("in a list, with one wrong sum", 1_000, lambda n: additions(n, "list", "sum")),
    ("in a list, with two operands swapped", 1_000, lambda n: additions(n, "list", "order")),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="an optimised build of this program")
    parser.add_argument("--runs", type=int, default=1)
    arguments = parser.parse_args()
    program = arguments.joinable.resolve()

    print("| claim | n | check | replay | check at 10 n | replay at 10 n |")
    print("| --- | ---: | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        path, proof = Path(folder) / "claim.inet", Path(folder) / "proof.json"
        for name, size, text in CASES:
            row = [name, f"{size:,}"]
            for n in (size, 10 * size):
                path.write_text(text(n))
                check = ["check", str(path), "-j1", "--certificate", str(proof)]
                for command in (check, ["replay", str(proof)]):
                    result = measure([program, *command, "--timeout", "10"], arguments.runs)
                    if result.exit_code != 0:
                        raise SystemExit(f"{name}, {n}: exit code {result.exit_code}")
                    row.append(f"{result.cpu_seconds:.2f} s, {result.peak_mib:.0f} MiB")
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()

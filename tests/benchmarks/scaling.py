#!/usr/bin/env python3
"""Times whole commands at one size and at ten times that size, which may cost 15 times as much."""

import argparse
import itertools
import math
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measure import measure

MOST_GROWTH = 15

ADDITION = """
values Z, S;
Add(r, y) >< Z => r ~ y;
Add(r, y) >< S(x) => r ~ S(s), Add(s, y) ~ x;
"""
# One claim of each kind, with definitions of its own. `#` stands for its number.
CLAIMS = {
    "confluent": "assert confluent;",
    "terminating": "assert not terminating;",
    "reduces": "net a# = Add(r, Z) ~ S(Z); net b# = r ~ S(Z); assert reduces a# b#;",
    "joinable": "net a# = Add(r, Z) ~ S(Z); net b# = Add(r, S(Z)) ~ Z; assert joinable a# b#;",
    "yields": "net a# = Add(r, Z) ~ S(Z); net b# = r ~ S(Z); assert yields a# b#;",
    "refuted": "net a# = Add(r, Z) ~ S(Z); net b# = r ~ Z; assert reduces a# b#;",
    "equal": "net a# = r ~ S(A#); net b# = S(A#) ~ r; assert equal a# b#;",
    "isomorphic": "net a# = r ~ S(A#); net b# = s ~ S(A#); assert isomorphic a# b#;",
    "subnet": "net a# = r ~ A#; net b# = s ~ S(A#); assert subnet a# b#;",
    "morphism": "net a# = r ~ A#; map f#: a# -> a# = {r -> r}; assert morphism f#;",
    "pushout": "net a# = r ~ A#; map f#: a# -> a# = {r -> r}; assert pushout f# f# f# f#;",
    "stuck": "family f#(r) = r ~ Z | r ~ S(@f#) | Add(r, @f#) ~ @f#; assert not stuck from f#;",
    "reachable": "family f#(r) = Add(r, Z) ~ S(Z); net p# = r ~ S(Z); assert reachable p# from f#;",
    "confluent from": "family f#(r) = r ~ Z | Add(r, @f#) ~ @f#; assert confluent from f#;",
    "terminating from": "family f#(r) = r ~ Z | Add(r, @f#) ~ @f#; assert terminating from f#;",
    "sound": "transform t#: Add(r, y) ~ Z => r ~ y; assert sound t#;",
}


def numbered(line: str, count: int) -> str:
    return "".join(line.replace("#", str(n)) + "\n" for n in range(count))


def claims(statements: str, count: int) -> str:
    return ADDITION + numbered(statements, count)


def branches(guard: str, statements: str, count: int) -> str:
    return "Next(r) >< Num[n]\n" + numbered(f"| {guard} => r ~ Num[# + 1]", count) + statements


def schemas(statements: str, symbols: int) -> str:
    shapes = ", ".join(f"S{n}(a, b)" for n in range(symbols))
    types = numbered("symbol S#(in, in): out;", symbols)
    return f"group g = {shapes};\n{statements.replace('#', types)}\nassert terminating;\n"


def schemas_on_pairs(statements: str, rules: int) -> str:
    return schemas(statements, math.isqrt(2 * rules))


@dataclass(frozen=True)
class Case:
    name: str
    text: Callable[[int], str]
    size: int
    arguments: tuple[str, ...] = ("check",)
    exit_code: int = 0
    is_quadratic: bool = False  # It is measured, but not held to the bound.


def cases() -> Iterator[Case]:
    for kind, statements in CLAIMS.items():
        code = int(kind == "refuted")
        yield Case(f"claims: {kind}", partial(claims, statements), 200, exit_code=code)
    outputs = [("--format", name) for name in ("json", "sarif", "junit", "github")]
    for output in [*outputs, ("--certificate", "proof.json"), ("--verbose",)]:
        text = partial(claims, CLAIMS["refuted"])
        yield Case(f"claims: {' '.join(output)}", text, 200, ("check", *output), 1)
    for kind in ("stuck", "sound"):
        text = partial(claims, CLAIMS[kind])
        yield Case(f"claims: {kind}, certified", text, 200, ("check", "--certificate", "p.json"))
    guards = ("n == #", "n < #", "n % 999 == #")
    for guard, command in itertools.product(guards, ("check", "table")):
        yield Case(f"branches: {command}, {guard}", partial(branches, guard, ";"), 90, (command,))
    for name, statements in (
        ("a last `_`", "| _ => r ~ Num[0];"),
        ("a range", "; assume Num[n]: n >= 0;"),
        ("terminating", "; assert terminating;"),
    ):
        yield Case(f"branches: {name}", partial(branches, "n == #", statements), 90)
    general = "; Next(r) >< Num[n] | n >= 0 => r ~ Num[n + 1];"
    yield Case("branches: an overlap", partial(branches, "n == #", general), 90, is_quadratic=True)
    erase = "for X in g: Era >< X => commute;"
    copy = erase + "for X in g: Dup(a, b) >< X => commute;"
    for name, statements, code in (
        ("erase", erase, 0),
        ("copy", copy, 1),
        ("typed copy", "assume acyclic; symbol Era: in; symbol Dup(out, out): in; #" + copy, 0),
        ("levels", erase + "for X in g: Fan[i](a, b) >< X | i > 0 => commute Fan[i - 1];", 0),
    ):
        yield Case(f"schemas: {name}", partial(schemas, statements), 30, exit_code=code)
    for name, code in (("annihilate", 0), ("commute", 1)):
        text = partial(schemas_on_pairs, f"for X, Y in g: X >< Y => {name};")
        yield Case(f"schemas: all pairs {name}", text, 4500, exit_code=code)
    for name, rule in (("pairs", "A#(r) >< B# => r ~ B#;"), ("lone cells", "x ~ A# => x ~ B#;")):
        yield Case(f"table: {name}", partial(numbered, rule), 1000, ("table", "--format", "json"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    parser.add_argument("--only", default="", help="the cases whose names hold this text")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()

    print("| case | size | CPU time | at ten times the size | ratio | ratio of output |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    all_hold = True
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for case in (case for case in cases() if arguments.only in case.name):
            runs = []
            for size in (case.size, 10 * case.size):
                (folder / "input.inet").write_text(case.text(size))
                command = [arguments.joinable.resolve(), *case.arguments, "input.inet"]
                runs.append(measure(command, arguments.runs, timeout=60, cwd=folder))
            small, large = runs
            ratio = large.cpu_seconds / small.cpu_seconds
            growth = len(large.output) / max(len(small.output), 1)
            is_right = small.exit_code == large.exit_code == case.exit_code
            all_hold &= is_right and (case.is_quadratic or max(ratio, growth) <= MOST_GROWTH)
            print(
                f"| {case.name} | {case.size:,} | {small.cpu_seconds:.3f} s "
                f"| {large.cpu_seconds:.3f} s | {ratio:.1f} | {growth:.1f} |"
                + ("" if is_right else f" exit codes {small.exit_code}, {large.exit_code}"),
                flush=True,
            )
    return 0 if all_hold else 1


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Times claims about families of 200 alternatives over 1,000 rules."""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from measure import measure


def one_type() -> list[str]:
    """25 constructors and 40 functions, each of which hands on to others."""
    chance = random.Random(1)
    lines = [f"F{f}(r) >< C0 => r ~ C0;" for f in range(40)]
    for f in range(40):
        for c in range(1, 25):
            made, call = chance.randrange(1, 25), chance.randrange(40)
            lines.append(f"F{f}(r) >< C{c}(x) => r ~ C{made}(w), F{call}(w) ~ x;")
    terms = ["r ~ C0"] + [f"r ~ C{c}(@main)" for c in range(1, 25)]
    terms += [f"@main ~ F{n % 40}(F{n // 40}(r))" for n in range(175)]
    return [*lines, f"family main(r) = {' | '.join(terms)};"]


def twenty_types() -> list[str]:
    """Five constructors and eight functions for each type; one copier and one eraser for all."""
    chance = random.Random(1)
    results = {(t, f): chance.randrange(20) if f else t for t in range(20) for f in range(8)}
    shapes = [f"C{t}_{c}" + ("(x)" if c else "") for t in range(20) for c in range(5)]
    lines = [
        f"group data = {', '.join(shapes)};",
        "rule copy for X in data: Dup(a, b) >< X => commute;",
        "rule erase for X in data: Era >< X => commute;",
    ]
    for (t, f), u in results.items():
        lines.append(f"F{t}_{f}(r) >< C{t}_0 => r ~ C{u}_0;")
        for c in range(1, 5):
            rest = f"x ~ Dup(F{t}_{f}(w), Era)" if c == 1 else f"x ~ F{t}_{f}(w)"
            lines.append(f"F{t}_{f}(r) >< C{t}_{c}(x) => r ~ C{u}_{c}(w), {rest};")
    for u in range(20):
        terms = [f"r ~ C{u}_0", f"@t{u} ~ Dup(r, Era)"]
        terms += [f"r ~ C{u}_{c}(@t{u})" for c in range(1, 5)]
        terms += [f"@t{t} ~ F{t}_{f}(r)" for (t, f), result in results.items() if result == u]
        lines.append(f"family t{u}(r) = {' | '.join(terms)};")
    return [*lines, f"family main(r) = {' | '.join(f'r ~ @t{u}' for u in range(20))};"]


def one_symbol() -> list[str]:
    """An automaton whose states and letters are parameters. Words keep to the first 10 states."""
    chance = random.Random(1)
    lines = [
        f"Read[{letter}](r) >< State[{state}] => r ~ State[{target}];"
        for letter in range(100)
        for state in range(10)
        for target in [chance.randrange(10)]
    ]
    terms = ["r ~ State[0]"] + [f"@main ~ Read[{n % 100}](Read[{n // 2}](r))" for n in range(199)]
    return [*lines, f"family main(r) = {' | '.join(terms)};"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", type=Path, help="the program, as built by ./dev build")
    joinable = parser.parse_args().joinable
    claims = ["not stuck", "not reachable fault", "confluent", "terminating"]
    print(f"| family | {' | '.join(claims)} |\n" + "| --- " * (len(claims) + 1) + "|")
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "family.inet"
        for shape in (one_type, twenty_types, one_symbol):
            fault = {one_type: "F0(r) ~ Bad", twenty_types: "F0_0(r) ~ C1_0"}.get(shape)
            path.write_text("\n".join([*shape(), f"net fault = {fault or 'r ~ State[10]'};"]))
            cells = []
            for claim in claims:
                options = ["-j", "1", "--timeout", "5", "--assert", f"{claim} from main"]
                run = measure([joinable, "check", path, *options], runs=1)
                cells.append(f"{run.cpu_seconds:.2f} s" + (", not proved" if run.exit_code else ""))
                # An order for 1,000 rules may not be found in time, which is shown and no fault.
                allowed = (0, 3) if claim == "terminating" else (0,)
                failed = failed or run.exit_code not in allowed
            print(f"| {shape.__name__.replace('_', ' ')} | {' | '.join(cells)} |", flush=True)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

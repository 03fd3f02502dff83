#!/usr/bin/env python3
"""Makes new problems for cops.py from a folder of them, to show what the rate owes to those files.

`mirrored` reverses each string, or else the arguments of each symbol, which keeps the answer.
`mutated` drops one rule or turns it round, after which the answer is not known. Both shuffle the
rules and the symbols.
"""

import argparse
import csv
import random
import re
import sys
from pathlib import Path
from typing import Union

Term = Union[str, list["Term"]]


def parse(text: str) -> list[Term]:
    open_lists: list[list[Term]] = [[]]
    for token in re.findall(r"\|[^|]*\||;.*|[()]|[^\s()]+", text):
        if token == "(":
            open_lists.append([])
        elif token == ")":
            closed = open_lists.pop()
            open_lists[-1].append(closed)
        elif not token.startswith(";"):
            open_lists[-1].append(token)
    return open_lists[0]


def show(term: Term) -> str:
    return term if isinstance(term, str) else f"({' '.join(map(show, term))})"


def with_arguments_reversed(term: Term) -> Term:
    return term if isinstance(term, str) else [term[0], *map(with_arguments_reversed, term[:0:-1])]


def reversed_string(term: Term) -> Term:
    letters: list[Term] = []
    while not isinstance(term, str):
        letter, term = term
        letters.append(letter)
    for letter in letters:
        term = [letter, term]
    return term


def vary(text: str, kind: str, rng: random.Random) -> str:
    statements = parse(text)
    symbols = [statement for statement in statements if statement[0] == "fun"]
    rules = [list(statement[1:3]) for statement in statements if statement[0] == "rule"]
    rng.shuffle(symbols)
    rng.shuffle(rules)
    if kind == "mirrored":
        on_strings = all(symbol[2] == "1" for symbol in symbols)
        mirror = reversed_string if on_strings else with_arguments_reversed
        rules = [[mirror(side) for side in rule] for rule in rules]
    else:
        left, right = rules.pop()
        is_variable = isinstance(right, str) and all(symbol[1] != right for symbol in symbols)
        if not is_variable and (len(rules) < 2 or rng.random() < 0.5):
            rules.append([right, left])
    lines = ["(format TRS)", *map(show, symbols), *(show(["rule", *rule]) for rule in rules)]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["mirrored", "mutated"])
    parser.add_argument("folder", type=Path, help="holds the .ari files and answers.csv")
    parser.add_argument("output", type=Path, help="a folder to make")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    sys.setrecursionlimit(20_000)  # Some terms are hundreds deep.
    rng = random.Random(arguments.seed)
    arguments.output.mkdir(parents=True)
    answers = ["problem,answer"]
    with (arguments.folder / "answers.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            name: str = row["problem"]
            text = (arguments.folder / name).read_text()
            (arguments.output / name).write_text(vary(text, arguments.kind, rng))
            answers.append(f"{name},{row['answer'] if arguments.kind == 'mirrored' else 'OPEN'}")
    (arguments.output / "answers.csv").write_text("\n".join(answers) + "\n")


if __name__ == "__main__":
    main()

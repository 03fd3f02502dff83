"""Tests runtime.py against its rule table. Run `python3 -m unittest` in this folder.

$JOINABLE names the program, if that is not on the path.
"""

import json
import os
import subprocess
import unittest
from pathlib import Path
from typing import Any

from runtime import Cell, Runtime

RULES = Path(__file__).with_name("rules.inet")
Json = dict[str, Any]


def generate() -> list[Json]:
    program = os.environ.get("JOINABLE", "joinable")
    options = ["--seed", "1", "--count", "300", "--format", "json"]
    output = subprocess.check_output([program, "generate", RULES, "programs", *options])
    return list(json.loads(output)["results"])


def load(net: Json, runtime: Runtime) -> Runtime:
    for cell in net["cells"]:
        runtime.add(Cell(cell["symbol"], [int(p) for p in cell["parameters"]], cell["ports"]))
    for a, b in net["wires"]:
        runtime.connect(a, b)
    return runtime


def read_back(runtime: Runtime, free_port: int) -> tuple[object, ...]:
    """The result, which is one cell in this language, and how many cells are left in all."""
    result = runtime.cells[runtime.peers[free_port]]
    return result.symbol, result.parameters, len(runtime.cells)


def failures(kind: type[Runtime], vectors: list[Json]) -> list[str]:
    """The programs on which a runtime disagrees with the table."""
    failed = []
    for vector in vectors:
        program, (normal_form,) = vector["program_net"], vector["normal_form_nets"]
        runtime = load(program, kind())
        runtime.run()
        expected = read_back(load(normal_form, Runtime()), normal_form["free_ports"]["r"])
        if read_back(runtime, program["free_ports"]["r"]) != expected:
            failed.append(f"{vector['program']} should give {vector['normal_form']}")
    return failed


class FlooringRuntime(Runtime):
    """The planted bug: Python's `//` rounds down, which shows only on mixed signs."""

    def divide(self, m: int, n: int) -> int:
        return m // n


class AgainstTheTable(unittest.TestCase):
    vectors: list[Json]

    @classmethod
    def setUpClass(cls) -> None:
        cls.vectors = generate()

    def test_the_runtime_follows_the_table(self) -> None:
        self.assertEqual([vector["status"] for vector in self.vectors], ["normal"] * 300)
        self.assertEqual(failures(Runtime, self.vectors), [])

    def test_a_planted_bug_is_caught(self) -> None:
        failed = failures(FlooringRuntime, self.vectors)
        self.assertNotEqual(failed, [])
        self.assertTrue(all("Div" in failure for failure in failed))

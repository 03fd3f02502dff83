"""`joinable generate`, the runtime that examples/ tests with it, and `test` on programs."""

import subprocess
import sys

from harness import ADDITION, CASES, PROGRAM, ROOT, ProgramTest

SUMS = ADDITION + "family sums(r) = r ~ Z | r ~ S(@sums) | Add(r, @sums) ~ @sums;\n"
FATES = """\
Go(r) >< Num[n] | n > 0 => r ~ Num[n * 9007199254740993];
Spin >< Tick => Spin ~ Tick;
Pick(r) >< Tick => r ~ Left;
Pick(r) >< Tick => r ~ Right + r ~ Left;
family all(r) = Go(r) ~ Num[1] | Go(r) ~ Num[0] | r ~ Tick, Spin ~ Tick | Pick(r) ~ Tick;
"""


class Generate(ProgramTest):
    def test_members_are_different_seeded_and_reduce_as_printed(self) -> None:
        words = ("generate", self.write("sums.inet", SUMS), "sums", "--count", "40")
        results = self.json(0, *words, "--size", "9")["results"]
        self.assertEqual(len({result["program"] for result in results}), 40)
        self.assertEqual(max(len(result["program_net"]["cells"]) for result in results), 9)
        self.assertEqual(self.json(0, *words, "--size", "9")["results"], results)
        self.assertNotEqual(self.json(0, *words, "--size", "9", "--seed", "1")["results"], results)
        claims = "".join(
            f"net p{i} = {result['program']}; net n{i} = {result['normal_form']};"
            f"assert reduces p{i} n{i};\n"
            for i, result in enumerate(results)
        )
        self.joinable(0, "check", self.write("vectors.inet", ADDITION + claims), "-j", "1")

    def test_a_net_comes_as_cells_and_wires(self) -> None:
        name = self.write("one.inet", ADDITION + "net one = Add(r, y) ~ Z, l ~ l;")
        (result,) = self.json(0, "generate", name, "one")["results"]
        net = result["program_net"]
        (add, zero) = sorted(net["cells"], key=lambda cell: cell["symbol"])
        ends = [zero["ports"][0], net["free_ports"]["r"], net["free_ports"]["y"]]
        self.assertCountEqual(map(sorted, net["wires"]), map(sorted, zip(add["ports"], ends)))
        self.assertEqual(
            result["normal_form_nets"],
            [{"free_ports": net["free_ports"], "cells": [], "wires": [[0, 1]], "loops": 1}],
        )

    def test_each_fate_of_a_member_is_told(self) -> None:
        words = ("generate", self.write("fates.inet", FATES), "all", "--max-steps", "50")
        results = {result["program"]: result for result in self.json(0, *words)["results"]}
        self.assertEqual(len(results), 4)
        normal = results.pop("Go(r) ~ Num[1]")
        self.assertEqual((normal["status"], normal["confluent"]), ("normal", True))
        self.assertEqual(
            normal["normal_form_nets"][0]["cells"][0]["parameters"], [str(2**53 + 1)]
        )
        stuck = results.pop("Go(r) ~ Num[0]")
        self.assertEqual((stuck["status"], stuck["stuck_pairs"]), ("stuck", ["Go >< Num[0]"]))
        self.assertIs(results.pop("Pick(r) ~ Tick")["confluent"], False)
        (endless,) = results.values()
        self.assertEqual(endless["status"], "stopped")
        self.assertNotIn("normal_form", endless)
        done = self.joinable(0, *words, "--count", "9")
        self.assertIn("stopped  at the limit of 50 steps", done.stdout)
        self.assertIn("only 4 members", done.stderr)

    def test_bad_input(self) -> None:
        name = self.write("fates.inet", FATES)
        self.assertIn("there is `all`", self.joinable(2, "generate", name, "al").stderr)
        self.assertIn("no member", self.joinable(2, "generate", name, "all", "--size", "1").stderr)
        self.assertIn("--count", self.joinable(2, "generate", name, "all", "--count", "0").stderr)

    def test_the_example_runtime_passes_and_its_planted_bug_is_caught(self) -> None:
        folder = ROOT / "examples" / "runtime"
        done = subprocess.run(
            [sys.executable, "-B", "-m", "unittest"],
            cwd=folder,
            env=self.environment | {"JOINABLE": PROGRAM},
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("Ran 2 tests", done.stderr)


class TestOnPrograms(ProgramTest):
    def test_claims_about_programs_stand_and_a_pass_is_no_proof(self) -> None:
        results = self.json(0, "test", str(CASES / "programs"), "--cases", "60")["results"]
        verdicts = {result["claim"]: result["verdict"] for result in results}
        self.assertEqual(verdicts["not stuck from int"], "unknown")
        self.assertEqual(verdicts["stuck from any"], "proved")
        self.assertEqual(verdicts["yields program three"], "proved")

    def test_a_false_claim_fails_with_its_program(self) -> None:
        words = ("test", str(CASES / "programs" / "guards.inet"), "--assert")
        (result,) = self.json(1, *words, "not stuck from halved")["results"]
        self.assertEqual(result["program"].count("Halve"), 3)

    def test_an_unsound_transform_fails(self) -> None:
        text = SUMS + "values Z, S; transform t: Add(r, %s) ~ x => r ~ x; assert sound t from sums;"
        self.joinable(0, "test", self.write("good.inet", text % "Z"), "--cases", "300")
        self.joinable(1, "test", self.write("bad.inet", text % "S(Z)"), "--cases", "3000")

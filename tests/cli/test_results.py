"""Programs, transforms and repairs, in each report."""

from typing import Any
from xml.etree import ElementTree

from harness import ADDITION, ProgramTest

STUCK = """\
Call(a, r) >< Fun(x, b) => a ~ x, r ~ b;
Inc(r) >< Lit[n] => r ~ Lit[n + 1];
family programs(out) = Fun(Inc(r), r) ~ Call(@argument, out);
family argument(a) = a ~ Lit[_] | a ~ Fun(x, x);
assert not stuck from programs;
"""
UNSOUND = """\
values Z, S;
Pred(r) >< Z => r ~ Z;
Pred(r) >< S(x) => r ~ x;
transform succ_pred: x ~ Pred(w), r ~ S(w) => x ~ r;
assert sound succ_pred;
"""
REPAIRABLE = """\
symbol M(in, in): out; symbol U: out; assume acyclic;
r ~ M(M(x, y), z) => r ~ M(x, M(y, z));
r ~ M(x, U) => r ~ x;"""


class Results(ProgramTest):
    def result(self, code: int, text: str, *more: str) -> Any:
        return self.json(code, "check", self.write("a.inet", text), *more)["results"][0]

    def alert(self) -> Any:
        run = self.json(1, "check", "a.inet", form="sarif")["runs"][0]
        (alert,) = [result for result in run["results"] if result["level"] == "error"]
        self.rule = run["tool"]["driver"]["rules"][alert["ruleIndex"]]
        return alert

    def assert_in_each_report(self, text: str) -> None:
        for form in ["text", "sarif", "junit", "github"]:
            done = self.joinable(1, "check", "a.inet", "--format", form)
            self.assertIn(text, done.stdout.replace("&gt;", ">"), form)

    def picture(self) -> str:
        """The words of the saved picture, which the page must have too."""
        self.joinable(1, "check", "a.inet", "--counterexamples", "out", "--report", "out/a.html")
        self.assertIn('class="cell matched"', self.read("out/a.html"))
        return " ".join(ElementTree.fromstring(self.read("out/a.counterexample.svg")).itertext())

    def test_a_stuck_program_comes_with_its_run(self) -> None:
        result = self.result(1, STUCK)
        self.assertEqual(
            (result["status"], result["derivation"]["start"]), ("decided", result["program"])
        )
        self.assert_in_each_report(f"program  {result['program']}")
        self.assertEqual(self.alert()["ruleId"], "stuck")
        self.assertIn("without a rule", self.rule["shortDescription"]["text"])
        self.assertIn("program", self.picture())
        again = f"net p = {result['program']}; net end = {result['derivation']['left']};"
        self.result(0, STUCK + again, "--assert", "stuck from p", "--assert", "reduces p end")

    def test_an_example_is_shown_where_it_proves_the_claim_and_a_proof_has_none(self) -> None:
        done = self.joinable(
            0, "check", self.write("a.inet", STUCK), "--assert", "stuck from programs"
        )
        self.assertRegex(done.stdout, r"\n  program .*\n    then ")
        proof = self.result(0, STUCK.replace(" | a ~ Fun(x, x)", ""))
        self.assertFalse({"program", "transformed", "port", "repair"} & set(proof))

    def test_an_inpla_program_is_shown_in_its_own_notation(self) -> None:
        words = [
            "check",
            self.write("a.in", "len(r) >< x:xs => Eraser ~ x, len(r) ~ xs; len(r) ~ [1, 2];"),
        ]
        words += ["--assert", "not stuck from program"]
        text = self.joinable(1, *words).stdout
        self.assertIn("[1, 2]", text)
        self.assertNotRegex(text, r"_Cons|_Nil|int\[")
        self.assertIn("_Cons", self.json(1, *words)["results"][0]["program"])

    def test_an_unsound_transform_shows_the_program_before_and_after(self) -> None:
        result = self.result(1, UNSOUND)
        first = result["derivation"]["right_steps"][0]
        self.assertEqual((first["line"], first["net"]), (4, result["transformed"]))
        self.assertRegex(result["program"], rf"\b{result['port']}\b")
        self.assert_in_each_report(f"transformed  {result['transformed']}")
        (related,) = self.alert()["relatedLocations"]
        self.assertEqual(
            (self.rule["id"], related["physicalLocation"]["region"]["startLine"]), ("sound", 4)
        )
        self.assertIn("transform succ_pred (line 4)", self.picture())

    def test_a_repair_is_a_fix_that_makes_the_file_pass(self) -> None:
        (rule,) = self.result(1, REPAIRABLE)["repair"]
        self.assert_in_each_report(rule)
        for text in [
            REPAIRABLE + "\n\n",
            REPAIRABLE + " // é𝄞e\u0301",
            REPAIRABLE.replace("\n", "\r\n") + "\r\n",
        ]:
            self.write("a.inet", text)
            (change,) = self.alert()["fixes"][0]["artifactChanges"]
            (replacement,) = change["replacements"]
            region = replacement["deletedRegion"]
            lines = text.splitlines(keepends=True)
            start, end = (
                len("".join(lines[: region[f"{e}Line"] - 1])) + region[f"{e}Column"] - 1
                for e in ["start", "end"]
            )
            fixed = text[:start] + replacement["insertedContent"]["text"] + text[end:]
            self.assertEqual(set(fixed.splitlines()) - {rule}, set(text.splitlines()))
            self.joinable(0, "check", self.write(change["artifactLocation"]["uri"], fixed))

    def test_an_instance_of_a_schema_is_named_and_ranges_are_in_the_scope(self) -> None:
        schema = (
            "group data = Z, S(x);\nrule erase for X in data: Era >< X => commute;\n"
            "Era >< Z => A ~ B;"
        )
        steps = self.result(1, schema)["witness"]
        self.assertIn(
            "erase for X = Z (line 2)",
            [steps[side][0]["rule"] for side in ["left_steps", "right_steps"]],
        )
        self.assertIn("ranges", self.result(0, "assume N[i]: i > 0; A >< N[i] => ;")["scope"])
        self.assertNotIn("ranges", self.result(0, ADDITION)["scope"])

    def test_draw_knows_transforms_and_families(self) -> None:
        svg = self.joinable(0, "draw", self.write("a.inet", STUCK), "programs").stdout
        self.assertEqual((svg.count(">@argument</text>"), svg.count("stroke-dasharray")), (1, 1))
        self.assertIn(">Lit[_]<", self.joinable(0, "draw", "a.inet", "argument").stdout)
        self.assertIn(
            "transform succ_pred",
            self.joinable(0, "draw", self.write("b.inet", UNSOUND), "succ_pred").stdout,
        )

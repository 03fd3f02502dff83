"""A pass that says less than it seems to draws a warning, which its own line repeats."""

from harness import ADDITION, CASES, ProgramTest

NUMBERS = ADDITION + "values Z, S;\n"
SUMS = NUMBERS + "family sums(r) = r ~ Z | r ~ S(@sums) | Add(r, @sums) ~ @sums;\n"
UNFOLD = "transform t: Add(r, y) ~ Z => r ~ y;\n"
ASK = "Ask(r) >< Go => r ~ False; Tell(r) >< Go => r ~ True;\n"
SQUARES = """\
values N; assume N[n]: n >= 0;
Square(r) >< N[n] => r ~ N[n * n];
Abs(r) >< N[n] | n < 0 => r ~ N[0 - n] | _ => r ~ N[n];
"""
DOUBLING = """\
values N; Twice(r) >< N[n] => r ~ N[2 * n];
family even(r) = r ~ N[2] | Twice(r) ~ @even;
family any(r) = r ~ N[_] | Twice(r) ~ @any;
"""
FAILING = "Div(r) >< N[n] | n == 0 => r ~ Error | _ => r ~ N[1]; net p = Div(r) ~ N[1];\n"
TYPED = """\
symbol Z: out; symbol Era: in; symbol Id(out): in; values Z; assume acyclic;
Era >< Z => ; Id(r) >< Z => r ~ Z;
"""


class Caveats(ProgramTest):
    def expect(self, code, culprit, text, command="check"):
        """The file passes with that warning, unless `allow` silences it."""
        report = self.json(0, command, self.write("a.inet", text))
        (warning,) = [w for w in report["warnings"] if w["code"] == code]
        self.assertIn(f"`{culprit}`", warning["message"])
        self.assertGreater(warning["line"], 0)
        caveat = {"code": code, "message": warning["message"]}
        self.assertIn(caveat, report["results"][-1]["caveats"])
        self.assertIn(warning["message"], self.joinable(0, command, "a.inet").stdout)
        self.expect_none(f"{text} allow {code};", command, code)

    def expect_none(self, text, command="check", code=None):
        report = self.json(0, command, self.write("a.inet", text))
        caveats = [c for result in report["results"] for c in result.get("caveats", [])]
        self.assertEqual([w for w in report["warnings"] + caveats if code in (None, w["code"])], [])

    def test_a_left_side_with_a_symbol_that_nothing_has(self):
        self.expect("unknown-symbol", "Plus", NUMBERS + "transform t: Plus(r, y) ~ Z => r ~ y;")
        self.expect_none(NUMBERS + UNFOLD)
        unused = "family f(r) = Plus(r, Z) ~ Z; transform t: Plus(r, y) ~ Z => r ~ y;"
        self.expect_none(NUMBERS + unused)

    def test_a_goal_with_a_symbol_that_nothing_builds(self):
        claim = "assert not reachable bad from p;"
        self.expect("unknown-symbol", "Crash", FAILING + "net bad = x ~ Crash;" + claim)
        self.expect("unknown-symbol", "Oops", FAILING + "net q = r ~ Oops; assert not yields p q;")
        self.expect_none(FAILING + "net bad = x ~ Error;" + claim)

    def test_the_slip_is_blamed_and_not_the_rule(self):
        for pattern in ("x ~ Eror", "x ~ Eror, y ~ Eror", "x ~ Errorr"):
            text = FAILING + f"net bad = {pattern}; assert not reachable bad from p;"
            warnings = self.json(0, "check", self.write("a.inet", text))["warnings"]
            self.assertEqual({warning["line"] for warning in warnings}, {2}, pattern)

    def test_a_result_that_is_no_value(self):
        lie = "transform u: Ask(r) ~ Go => r ~ True;"
        self.expect("not-a-value", "False", "values True;" + ASK + lie)
        consumed = "If(r) >< False => r ~ Go; If(r) >< True => r ~ Go;"
        self.expect("not-a-value", "False", "values True;" + ASK + consumed + lie)
        programs = "net p = Ask(r) ~ Go; assert sound u from p;"
        self.expect("not-a-value", "False", "values True;" + ASK + lie + programs)
        self.expect_none("values True;" + ASK + "transform u: Ask(r) ~ Go => r ~ False;")

    def test_a_range_that_no_value_meets(self):
        clash = "A >< N[n] => ; A >< N[n] => B ~ B;"
        self.expect("empty-range", "N", clash + "assume N[n]: n > 5; assume N[n]: n < 3;")
        self.expect("empty-range", "N", clash + "assume N[n]: 2 * n == 7;")
        self.expect_none("A >< N[n] => ; assume N[n]: 2 * n == 700;")

    def test_a_transform_without_a_free_port(self):
        self.expect("no-free-port", "t", NUMBERS + "transform t: Add(w, w) ~ Z => ;")

    def test_a_transform_that_never_applies(self):
        fold = "transform t: Twice(r) ~ N[n] | n == 1001 => r ~ N[2002];"
        numerals = "family numerals(r) = r ~ Z | r ~ S(@numerals); assert sound t from numerals;"
        self.expect("never-applies", "numerals", NUMBERS + UNFOLD + numerals)
        self.expect("never-applies", "even", DOUBLING + fold + "assert sound t from even;")
        self.expect("never-applies", "t", SQUARES + "transform t: r ~ N[n] | n < 0 => r ~ N[0];")
        self.expect_none(DOUBLING + fold + "assert sound t from any;")
        self.expect_none(NUMBERS + UNFOLD + "net p = Add(r, Z) ~ S(S(Z)); assert sound t from p;")

    def test_a_transform_that_leaves_the_nets_that_count(self):
        negate = "transform t: Square(r) ~ N[n] => Square(r) ~ N[0 - n];"
        drop = "transform t: Abs(r) ~ N[n] => r ~ N[n];"
        self.expect("leaves-range", "N", SQUARES + negate)
        self.expect("leaves-range", "N", SQUARES + "Down(r) >< N[n] => r ~ N[n - 1];" + drop)
        self.expect_none(SQUARES + drop, code="leaves-range")
        self.expect("makes-cycle", "t", TYPED + "transform t: r ~ Z => r ~ Z, Id(w) ~ w;")
        self.expect_none(TYPED + "transform t: r ~ Z => r ~ Z, Era ~ Z;")

    def test_a_symbol_that_is_read_as_a_wire(self):
        self.expect("symbol-as-wire", "ε", "ε() >< γ(a, b) => a ~ ε, b ~ ε;")
        self.expect("symbol-as-wire", "z", "f(r) >< N[n] | n → r ~ p(z, z) | _ → r ~ z();")
        self.expect_none("ε() >< γ(a, b) => a ~ ε(), b ~ ε();")
        self.expect_none("rule n: n() >< N[n] | (n) > 0 => | _ => ; s(x) >< A(s) => x ~ s;")

    def test_a_test_that_tried_nothing(self):
        idle = NUMBERS + UNFOLD + "net p = r ~ Z; assert sound t from p;"
        self.expect("nothing-tested", "sound t from p", idle, "test")
        with_sum = NUMBERS + "A >< B => 0;" + UNFOLD + "assert sound t;"
        self.expect("nothing-tested", "sound t", with_sum, "test")
        self.expect_none(SUMS + UNFOLD + "assert sound t from sums;", "test")

    def test_a_replay_repeats_what_the_text_shows(self):
        self.write("a.inet", NUMBERS + "transform t: Plus(r, y) ~ Z => r ~ y;")
        self.joinable(0, "check", "a.inet", "--certificate", "c.json")
        self.assertIn("; but the left side of `t`", self.joinable(0, "replay", "c.json").stdout)

    def test_a_sound_verdict_says_what_it_leaves_out(self):
        name = self.write("a.inet", SUMS + UNFOLD + "assert sound t from sums;")
        line = self.joinable(0, "check", name).stdout.splitlines()[0]
        self.assertIn("one application", line)
        self.assertIn("need not keep termination", line)

    def test_an_assert_that_drops_the_default_claims(self):
        self.write("rules.inet", NUMBERS + "net z = r ~ Z; assert reduces z z;")
        self.write("a.inet", 'include "rules.inet";\n' + UNFOLD)
        report = self.json(0, "check", "a.inet")
        self.assertEqual([w["code"] for w in report["warnings"]], ["unclaimed-transform"])
        self.assertIn("rules.inet:4", report["warnings"][0]["message"])
        self.assertEqual(report["confluence_not_checked"], ["a.inet"])
        self.assertIn("confluence was not checked", self.joinable(0, "check", "a.inet").stdout)

        self.write("b.inet", 'include "a.inet"; assert sound t; assert confluent;')
        for words in (["b.inet"], ["a.inet", "--assert", "reduces z z"]):
            done = self.joinable(0, "check", *words)
            self.assertNotIn("not checked", done.stdout + done.stderr)

    def test_generate_keeps_the_types_of_a_member(self):
        name = str(CASES / "faults" / "typed-wire-join.inet")
        for family, is_confluent in (("numbers", False), ("truths", True)):
            (result,) = self.json(0, "generate", name, family)["results"]
            self.assertIs(result["confluent"], is_confluent)

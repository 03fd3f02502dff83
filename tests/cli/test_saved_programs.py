"""A saved counterexample to a claim about programs is small, and fails again."""

from harness import ADDITION, ProgramTest

PROGRAMS = (
    ADDITION
    + """\
rule bystander: C(x) >< D => x ~ D;
rule spin: Spin >< Z => Spin ~ Z;
rule heads: Toss(r) >< Z => r ~ Z;
rule tails: Toss(r) >< Z => r ~ S(Z);
family sums(r) = r ~ Z | r ~ S(@sums) | Add(r, @sums) ~ @sums;
family risky(r) = r ~ Bad | Add(r, Z) ~ @risky;
family tosses(r) = Toss(r) ~ @sums;
family spins(r) = r ~ Z, Spin ~ @sums;
net program = x ~ S(S(y));
net sum = Add(r, Z) ~ S(Z);
net zero = r ~ Z;
net one = r ~ S(Z);
values Z, S;
transform slip: Add(r, y) ~ S(Z) => r ~ y;
transform drop for T in sums: Add(r, y) ~ T => r ~ y;
"""
)


class SavedProgramsTest(ProgramTest):
    def saved(self, text, claim):
        self.write("rules.inet", f"{text}assert {claim};\n")
        self.joinable(1, "check", "rules.inet", "--counterexamples", "out")
        again = self.json(1, "check", "out/rules.counterexample.inet")
        self.assertEqual([result["verdict"] for result in again["results"]], ["refuted"])
        self.assertNotIn("repeated-name", [warning.get("code") for warning in again["warnings"]])
        return self.read("out/rules.counterexample.inet")

    def test_an_example_takes_the_place_of_its_family(self):
        for claim, restated in [
            ("not stuck from risky", "not stuck from program"),
            ("confluent from tosses", "confluent from program"),
            ("terminating from spins", "terminating from program"),
            ("not reachable program from sums", "not reachable program from program1"),
            ("sound slip", "sound slip from program"),
        ]:
            with self.subTest(claim):
                text = self.saved(PROGRAMS, claim)
                self.assertIn(f"assert {restated};", text)
                self.assertNotIn("family", text)
                self.assertNotIn("bystander", text)

    def test_other_claims_keep_what_they_name(self):
        for claim, kept in [
            ("stuck from sums", "family sums"),
            ("sound drop", "family sums"),
            ("yields sum zero", "rule add_s"),
            ("not yields sum one", "rule add_z"),
        ]:
            with self.subTest(claim):
                text = self.saved(PROGRAMS, claim)
                self.assertIn(kept, text)
                self.assertNotIn("bystander", text)

    def test_ranges_and_instances_read_back(self):
        text = self.saved(
            "assume N[n]: n > 0; group g = N[n], M;\n"
            "rule copy for X in g: A(r) >< X => r ~ X;\n"
            "rule drop: A(r) >< N[n] | n < 2 => r ~ N[n - 1];\n",
            "confluent",
        )
        self.assertIn("assume N[", text)
        self.assertIn("N[0]", text)

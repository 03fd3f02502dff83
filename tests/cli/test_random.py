"""`joinable test`: exit codes, wording, seeds and reports."""

from xml.etree import ElementTree

from harness import ADDITION, BID, CASES, CLASH, ProgramTest


class RandomTests(ProgramTest):
    def test_a_pass_is_no_proof(self) -> None:
        name = self.write("addition.inet", ADDITION)
        text = self.joinable(0, "test", name, "--cases", "50").stdout
        self.assertIn("no counterexample found: tried 50 random nets", text)
        self.assertNotIn("proved", text)
        results = self.json(0, "test", name, "--cases", "50")["results"]
        self.assertEqual([result["verdict"] for result in results], ["unknown"] * 3)

    def test_a_failure_has_a_witness_and_the_seed_that_repeats_it(self) -> None:
        words = ("test", self.write("bid.inet", BID), "--seed", "41", "--cases", "200")
        result = self.json(1, *words)["results"][0]
        self.assertEqual((result["verdict"], result["line"]), ("refuted", 2))
        self.assertEqual(result["witness"]["start"].count("Bid[0]"), 2)
        first = self.joinable(1, *words).stdout
        self.assertIn("--seed 41 --cases 200", first)
        self.assertEqual(self.joinable(1, *words, "--jobs", "3").stdout, first)

    def test_a_saved_counterexample_fails_under_check(self) -> None:
        name = self.write("clash.inet", CLASH)
        self.joinable(1, "test", name, "--cases", "50", "--counterexamples", "saved")
        (saved,) = (self.folder / "saved").glob("*.inet")
        self.joinable(1, "check", str(saved))

    def test_claims_are_tried(self) -> None:
        self.joinable(0, "test", str(CASES / "claims"), "--cases", "50")
        false = self.write("false.inet", "net A = x ~ P; net B = x ~ Q; assert isomorphic A B;")
        self.joinable(1, "test", false)

    def test_running_out_of_time_is_no_pass(self) -> None:
        words = ("test", self.write("addition.inet", ADDITION), "--cases", str(10**15))
        report = self.joinable(3, *words, "--timeout", "0.05", "--format", "junit").stdout
        cases = list(ElementTree.fromstring(report).iter("testcase"))
        self.assertEqual(len(cases), 3)
        for case in cases:
            self.assertTrue({"failure", "error"} & {child.tag for child in case})

    def test_bad_effort_is_bad_usage(self) -> None:
        name = self.write("addition.inet", ADDITION)
        for option, value in (("--cases", "0"), ("--size", "0"), ("--size", "many")):
            self.assertIn(option, self.joinable(2, "test", name, option, value).stderr)

"""`joinable morphisms`, and the claims about maps through the whole program."""

from harness import CASES, ProgramTest

NETS = """\
net Cell = x ~ N(y);
net Ring = r ~ N(N(N(r)));
net Wire = wires (1 2);
net Other = x ~ M(y);
net Both = x ~ N(y) + x ~ M(y);
map f1: Wire -> Wire = {};
"""


class Morphisms(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("nets.inet", NETS)

    def count(self, code: int, *words: str) -> int:
        """The number of morphisms, which both engines must list alike."""
        lists = [
            self.json(code, "morphisms", "nets.inet", *words, "--engine", engine)["morphisms"]
            for engine in ("native", "z3")
        ]
        self.assertCountEqual(*([each["images"] for each in found] for found in lists))
        return len(lists[0])

    def test_each_kind_is_listed(self) -> None:
        self.assertEqual(self.count(0, "Cell", "Ring"), 3)
        self.assertEqual(self.count(1, "Cell", "Other"), 0)
        self.assertEqual(self.count(0, "Wire", "Wire", "--kind", "isomorphism"), 2)
        self.assertEqual(self.count(0, "Wire", "Wire", "--kind", "internal"), 1)
        self.assertEqual(self.count(1, "Cell", "Ring", "--kind", "internal"), 0)
        self.assertEqual(self.count(1, "Cell", "Ring", "--kind", "isomorphism"), 0)
        self.assertEqual(self.count(0, "Wire", "Ring", "--kind", "almost_injective"), 6)

    def test_the_output_reads_back(self) -> None:
        maps = self.joinable(0, "morphisms", "nets.inet", "Cell", "Ring").stdout
        claims = "assert morphism f1'; assert almost_injective f2; assert not isomorphism f3;"
        self.joinable(0, "check", self.write("more.inet", NETS + maps + claims))

    def test_a_list_that_is_cut_short_says_so(self) -> None:
        for limit, complete in (("2", False), ("3", True)):
            found = self.json(0, "morphisms", "nets.inet", "Cell", "Ring", "--limit", limit)
            self.assertEqual((len(found["morphisms"]), found["complete"]), (int(limit), complete))

    def test_unknown_nets_and_sums_are_bad_input(self) -> None:
        self.assertIn("`Nil`", self.joinable(2, "morphisms", "nets.inet", "Cell", "Nil").stderr)
        self.assertIn(
            "nets.inet:5:", self.joinable(2, "morphisms", "nets.inet", "Both", "Cell").stderr
        )

    def test_each_claim_of_the_cases_fails_when_turned_round(self) -> None:
        for path in sorted((CASES / "claims").glob("*.inet")):
            text = path.read_text(encoding="utf-8")
            turned = text.replace("assert ", "assert not ").replace("not not ", "")
            for code, source, verdict in ((0, text, "proved"), (1, turned, "refuted")):
                self.write("claims.inet", source)
                report = self.json(code, "check", "claims.inet", "--certificate", "saved.json")
                self.assertEqual({result["verdict"] for result in report["results"]}, {verdict})
                self.joinable(code, "replay", "saved.json")

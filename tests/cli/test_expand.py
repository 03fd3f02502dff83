"""`joinable expand`."""

from harness import CASES, ProgramTest


class ExpandTest(ProgramTest):
    def test_the_output_has_nothing_left_to_expand_and_gets_the_same_verdicts(self):
        name = str(CASES / "tables" / "named-nets.inet")
        self.joinable(0, "expand", name, "--output", "plain.inet")
        text = self.read("plain.inet")
        self.assertIn("rule unfold_Copy: Id >< Copy(a, b) =>", text)
        for word in ("@", "group", "annihilate", " for "):
            self.assertNotIn(word, text)
        before, after = (
            [
                (result["claim"], result["verdict"])
                for result in self.json(0, "check", file)["results"]
            ]
            for file in (name, "plain.inet")
        )
        self.assertEqual(len(before), 2)
        self.assertEqual(after, before)

    def test_it_translates_ari_and_refuses_inpla(self):
        name = self.write("a.ari", "(format TRS)(fun f 1)(rule (f x) x)")
        self.assertEqual(
            self.joinable(0, "expand", name, "--assert", "terminating").stdout,
            "assume acyclic;\nsymbol f(in): out;\nr ~ f(x) => r ~ x;\n\nassert terminating;\n",
        )
        refusal = self.joinable(2, "expand", self.write("a.in", "f(r) >< Z => r ~ Z;"))
        self.assertIn("takes .inet and ARI files", refusal.stderr)

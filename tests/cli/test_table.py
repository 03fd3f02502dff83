"""`joinable table`."""

import itertools
import random
import re

from harness import ADDITION, ProgramTest


class Table(ProgramTest):
    def statuses(self, text: str, name: str = "a.inet") -> dict[tuple[str, str], str]:
        self.table = self.json(0, "table", self.write(name, text))
        symbols, matrix = self.table["symbols"], self.table["matrix"]
        return {
            (a, b): status for a in symbols for b, status in zip(symbols, matrix[a], strict=True)
        }

    def test_the_text_is_a_matrix_with_what_each_partial_rule_leaves_out(self) -> None:
        name = self.write("a.inet", ADDITION + "Add(r, y) >< N[i] | i != 7 => r ~ y;")
        self.assertEqual(
            self.joinable(0, "table", name).stdout,
            "     Add N S Z\n"
            "Add  -   ~ + +\n"
            "N    ~   - - -\n"
            "S    +   - - -\n"
            "Z    +   - - -\n\n"
            "~ Add >< N: Add(x1, x2) ~ N[7] is left out by the rule on line 3\n\n"
            "10 pairs of 4 symbols: 2 with a rule (+), 1 with a partial rule (~), "
            "7 with no rule (-)\n",
        )
        self.assertRegex(self.joinable(0, "table", name, "Z").stdout, r"\A +Z\nAdd  \+\nN    -\n")
        self.assertIn("Zero", self.joinable(2, "table", name, "Zero").stderr)

    def test_guards_constants_and_deeper_left_sides(self) -> None:
        for rules, status in [
            ("A[i] >< B | i > 0 => ; A[i] >< B | i < 1 => ;", "full"),
            ("A[i] >< B | i > 0 => ; A[i] >< B | i < 0 => ;", "partial"),
            ("A[i] >< B | i > 0 => ; A[i] >< B | i < 0 => ; A[0] >< B => ;", "full"),
            ("A[i](r) >< B => r ~ N[1 / i];", "partial"),
            ("A[i] >< B | i < i => ;", "none"),
            ("A(Z) >< B => ;", "partial"),
            ("A(x) >< B(x) => ;", "partial"),
            ("A(Z) >< B => ; A(x) >< B => x ~ Z;", "full"),
            ("x ~ A => x ~ B;", "full"),
            ("x ~ A, y ~ B => x ~ y;", "full"),
            ("x ~ A(B) => x ~ B;", "none"),
            ("net n = A ~ B;", "none"),
            ("".join(f"A[{i}] >< B => ;" for i in range(1100)), "partial"),
        ]:
            statuses = self.statuses(rules)
            self.assertEqual((statuses["A", "B"], statuses["B", "A"]), (status, status), rules[:80])

    def test_a_rule_between_equal_symbols_applies_either_way_round(self) -> None:
        self.assertEqual(self.statuses("A[i] >< A[j] | i <= j => ;")["A", "A"], "full")
        self.assertEqual(self.statuses("A[i] >< A[j] | i < j => ;")["A", "A"], "partial")
        self.assertRegex(self.table["pairs"][0]["gap"], r"\AA\[(-?\d+)\] ~ A\[\1\]\Z")

    def test_random_guards_agree_with_trying_every_value(self) -> None:
        chance = random.Random(1)
        # These guards tell no values apart that those from -4 to 4 do not.
        atoms = [
            f"{a} {op} {b}"
            for a, b in ["ij", "i0", "j1"]
            for op in ["<", "<=", "==", "!=", ">", ">="]
        ]
        guards = {
            f"A{n}": [
                chance.sample(atoms, chance.randint(1, 2)) for _ in range(chance.randint(1, 4))
            ]
            for n in range(60)
        }
        rules = [
            f"{name}[i] >< B[j] | {' && '.join(guard)} => ;"
            for name in guards
            for guard in guards[name]
        ]
        statuses = self.statuses("\n".join(rules))
        gaps = {pair["left"]: pair.get("gap") for pair in self.table["pairs"]}
        for name, alternatives in guards.items():
            taken = " or ".join(" and ".join(guard) for guard in alternatives)
            outcomes = {
                eval(taken, {"i": i, "j": j}) for i, j in itertools.product(range(-4, 5), repeat=2)
            }
            self.assertEqual(
                statuses[name, "B"],
                "partial" if len(outcomes) == 2 else "full" if True in outcomes else "none",
            )
            if gaps[name]:
                values = dict(re.findall(r"([AB])\d*\[(-?\d+)\]", gaps[name]))
                self.assertFalse(eval(taken, {"i": int(values["A"]), "j": int(values["B"])}))
        self.assertEqual({statuses[name, "B"] for name in guards}, {"full", "partial", "none"})

    def test_types_rule_pairs_out(self) -> None:
        types = "symbol Z: out nat; symbol S(in nat): out nat; symbol Add(out nat, in nat): in nat;"
        statuses = self.statuses(types + "symbol Era: in nat; symbol Nil: out list;" + ADDITION)
        pairs = [("Add", "Z"), ("Era", "Z"), ("S", "Z"), ("Add", "Nil")]
        self.assertEqual(
            [statuses[pair] for pair in pairs], ["full", "none", "ill-typed", "ill-typed"]
        )
        self.assertRegex(
            self.joinable(0, "table", "a.inet").stdout,
            r"\A +Nil S Z\nAdd  \.   \+ \+\nEra  \.   - -\n\n",
        )

    def test_inplas_integer_ports_are_no_deeper_pattern(self) -> None:
        rules = "sum(r, int a) >< (int x):xs => sum(r, a + x) ~ xs; sum(r, int a) >< [] => r ~ a;"
        self.assertEqual(self.statuses(rules, "a.in")["sum", "_Cons"], "full")
        self.assertIn("[]", self.joinable(0, "table", "a.in").stdout)

    def test_among_many_symbols_the_exceptions_are_listed(self) -> None:
        pairs = itertools.combinations_with_replacement(range(70), 2)
        name = self.write(
            "a.inet", "".join(f"S{a} >< S{b} => ;\n" for a, b in pairs if (a, b) != (3, 41))
        )
        lines = self.joinable(0, "table", name).stdout.splitlines()
        self.assertEqual(
            [line for line in lines[:70] if "all 70" not in line],
            ["S3   - S41  + the other 69", "S41  - S3  + the other 69"],
        )

    def test_the_json_of_a_large_table_lists_only_what_has_rules(self) -> None:
        rules = "".join(f"A{n} >< B{n} => ;" for n in range(501))
        table = self.json(0, "table", self.write("a.inet", rules))
        self.assertEqual((len(table["pairs"]), "matrix" in table), (501, False))
        self.assertEqual(self.json(0, "table", "a.inet", "A7")["matrix"]["A7"].count("full"), 1)
        typed = self.json(
            0, "table", self.write("b.inet", "symbol A: in t; symbol B: out t; A >< B => ;")
        )
        self.assertEqual(typed["types"], {"A": "in t", "B": "out t"})

    def test_many_rules_for_one_cell_are_listed_once(self) -> None:
        lone = "".join(f"x ~ L{n}[i] | i > 0 => x ~ Z;" for n in range(150))
        statuses = self.statuses(lone + "x ~ All => x ~ Z; L0[i] >< B | i <= 0 => ;")
        pairs = [("L0", "B"), ("L1", "B"), ("L1", "L2"), ("L1", "All"), ("B", "Z")]
        self.assertEqual(
            [statuses[pair] for pair in pairs], ["full", "partial", "partial", "full", "none"]
        )
        self.assertEqual((len(self.table["pairs"]), len(self.table["lone_cells"])), (1, 151))
        totals = self.joinable(0, "table", "a.inet").stdout.splitlines()[-1]
        self.assertIn(
            "154 with a rule (+), 11624 with a partial rule (~), 3 with no rule (-)", totals
        )

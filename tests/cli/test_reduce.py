"""`joinable reduce`, and Inpla programs under `check`."""

from harness import ADDITION, ProgramTest

NETS = ADDITION + "net two = Add(r, Z) ~ S(S(Z));\nnet none = Add(r, y) ~ Z;\n"
ENDLESS = "A(x) >< B => A(S(x)) ~ B;\nnet on = A(r) ~ B;\nnet off = r ~ B;\n"
LENGTH = """\
len(r, int n) >< [] => r ~ n;
len(r, int n) >< x:xs => Eraser ~ x, len(r, n + 1) ~ xs;
r << len(0, [A, B]);
r;
"""


class Reduce(ProgramTest):
    def test_prints_every_net_or_the_named_one(self) -> None:
        path = self.write("nets.inet", NETS)
        self.assertEqual(self.joinable(0, "reduce", path, "two").stdout, "r ~ S(S(Z))\n")
        self.assertEqual(
            self.joinable(0, "reduce", path).stdout, "net two = r ~ S(S(Z));\nnet none = r ~ y;\n"
        )
        self.assertIn("no net is called", self.joinable(2, "reduce", path, "three").stderr)
        self.assertIn(
            "no net to", self.joinable(2, "reduce", self.write("a.inet", ADDITION)).stderr
        )

    def test_warns_of_a_normal_form_that_is_unfinished(self) -> None:
        def codes(text: str) -> list[str]:
            [result] = self.json(0, "reduce", self.write("a.inet", text))["results"]
            self.assertEqual(result["status"], "normal")
            return [warning["code"] for warning in result.get("warnings", [])]

        half = "Half(r) >< N[n] | n % 2 == 0 => r ~ N[n / 2];"
        self.assertEqual(codes(ADDITION + "net n = Add(r, Z) ~ S(T);"), ["unhandled-pair"])
        self.assertEqual(codes(half + "net n = Half(Half(r)) ~ N[6];"), ["unhandled-pair"])
        self.assertIn(
            "Half >< N[3]",
            self.joinable(0, "reduce", "a.inet").stderr.replace("N[3] >< Half", "Half >< N[3]"),
        )
        self.assertEqual(codes(ADDITION + "net n = Add(x, x) ~ S(Z);"), ["vicious-circle"])
        self.assertEqual(codes(half + "net n = Half(Half(r)) ~ N[8];"), [])
        # The context may yet bring what the rule waits for.
        self.assertEqual(codes("F(T, r) ~ G => r ~ T; net n = F(x, r) ~ G;"), [])
        self.assertEqual(codes(ADDITION + "allow unhandled-pair; net n = A ~ B;"), [])

    def test_shows_how_far_a_stopped_run_got(self) -> None:
        for first in ("Go(r) >< T", "Go(r) ~ T, K ~ L"):
            path = self.write(
                "on.inet",
                f"rule go: {first} => r ~ Lit[3], Spin[0] ~ T;\n"
                "rule spin: Spin[k] >< T => Spin[k + 1] ~ T, Junk(x) ~ Junk(x);\n"
                "net on = Go(out) ~ T, K ~ L, Wait(a) ~ b;\n",
            )
            [result] = self.json(3, "reduce", path, "--max-steps", "100")["results"]
            self.assertEqual(
                [(rule["rule"], rule["steps"]) for rule in result["most_fired"]],
                [("spin (line 2)", 99), ("go (line 1)", 1)],
            )
            self.assertEqual(result["visible"], "out ~ Lit[3], b ~ Wait(a)")
            text = self.joinable(3, "reduce", path, "--max-memory", "1").stderr
            self.assertIn("visible so far:  out ~ Lit[3], b ~ Wait(a)\n", text)
            self.assertIn("spin (line 2): about 100% of the steps", text)

    def test_names_the_busiest_pairs_of_a_stopped_inpla_program(self) -> None:
        path = self.write("on.in", "f(r) >< A => f(r) ~ B;\nf(r) >< B => f(r) ~ A;\nf(r) ~ A;\n")
        [result] = self.json(3, "reduce", path, "--max-steps", "1000000")["results"]
        self.assertEqual({rule["rule"] for rule in result["most_fired"]}, {"f >< A", "f >< B"})
        for rule in result["most_fired"]:
            self.assertAlmostEqual(rule["steps"], 500_000, delta=50_000)

    def test_traces_and_counts_steps(self) -> None:
        path = self.write("nets.inet", NETS)
        [result] = self.json(0, "reduce", path, "two", "--trace")["results"]
        self.assertEqual((result["status"], result["steps"]), ("normal", 3))
        self.assertEqual([step["line"] for step in result["trace"]], [2, 2, 1])
        self.assertEqual(result["trace"][-1]["net"], result["normal_form"])
        done = self.joinable(0, "reduce", path, "two", "--trace", "--stats")
        self.assertEqual(done.stdout.count("by add_s (line 2)"), 2)
        self.assertIn("3 interactions", done.stderr)

    def test_explains_a_step_with_claims_that_hold(self) -> None:
        path = self.write("nets.inet", NETS)
        [result] = self.json(0, "reduce", path, "none", "--explain")["results"]
        squares = "\n".join(part["text"] for part in result["trace"][0]["squares"])
        self.assertEqual(squares.count("pushout"), 2)
        self.joinable(0, "check", self.write("squares.inet", squares))

    def test_each_limit_stops_one_net_only(self) -> None:
        path = self.write("endless.inet", ENDLESS)
        for limit, reason in [("--max-steps=7", "7 steps"), ("--max-memory=1", "1 MiB")]:
            done = self.joinable(3, "reduce", path, limit)
            self.assertRegex(done.stderr, f"endless.inet:2:.*{reason}.*see --max-steps")
            self.assertEqual(done.stdout, "net off = r ~ B;\n")
        path = self.write("spin.inet", "A >< B => A ~ B; net spin = A ~ B;")
        [result] = self.json(3, "reduce", path, "--timeout", "0.05")["results"]
        self.assertEqual(result["status"], "stopped")
        self.assertIn("time limit", result["reason"])

    def test_shows_progress_on_a_terminal(self) -> None:
        path = self.write("spin.in", "A >< B => A ~ B; A ~ B;")
        self.assertIn("reducing", self.on_terminal(3, "stderr", "reduce", path, "--timeout", "1.5"))

    def test_offers_no_option_for_a_fixed_limit(self) -> None:
        path = self.write("squares.in", "f(r) >< (int n) => f(r) ~ n * n; f(r) ~ 2;")
        self.assertRegex(self.joinable(3, "reduce", path).stderr, "bits.* 15 steps\n")

    def test_runs_an_inpla_program(self) -> None:
        path = self.write("length.in", LENGTH)
        self.assertEqual(self.joinable(0, "reduce", path).stdout, "2\n")
        [result] = self.json(0, "reduce", path, "--trace")["results"]
        self.assertEqual((result["output"], result["steps"]), ("2\n", 5))
        self.assertEqual(result["trace"][0]["pair"], "len(r,0) ~ [A,B]")
        self.assertIn("length.in:3:", self.joinable(3, "reduce", path, "--max-steps=4").stderr)
        done = self.joinable(2, "reduce", self.write("stuck.in", "x ~ A; x;\nA ~ B;"))
        self.assertEqual(done.stdout, "A\n")
        self.assertIn("stuck.in:2:1: error: there is no rule", done.stderr)


class CheckInpla(ProgramTest):
    def verdict(self, code: int, program: str) -> str:
        return self.joinable(code, "check", self.write("program.in", program)).stdout

    def test_proves_an_ordinary_program(self) -> None:
        self.verdict(0, LENGTH + "Map(m, %len) ~ [], z << Zip([1], [2]), s << Add(1, 2);")

    def test_refutes_an_asymmetric_rule_but_not_a_symmetric_one(self) -> None:
        rule = "bid(int a, x) >< bid(int b, y) | a > b => x ~ [a], y ~ [] | {} => x ~ [], y ~ [b]"
        self.assertIn("~ []", self.verdict(1, rule.format("_") + ";"))
        self.verdict(0, rule.format("a < b") + " | _ => x ~ y;")
        self.verdict(1, "A(x) >< A(y) => x ~ rand(9), y ~ 1;")

    def test_refutes_merger_only_where_it_is_used(self) -> None:
        self.assertIn("program.in:2:", self.verdict(1, "\nr << Merger([1], [2]);"))
        self.verdict(0, "r << Append([1], [2]);")

    def test_says_that_it_leaves_out_wildcards_that_meet(self) -> None:
        program = "f(r) >< x => r ~ F(x); g(r) >< x => r ~ G(x); Dup(a, b) ~ Z;"
        self.assertIn("except nets in which two wildcard agents meet", self.verdict(0, program))

    def test_replays_a_certificate_without_the_used_file(self) -> None:
        self.write("lib/length.in", LENGTH)
        main = self.write("lib/main.in", 'use "length.in";')
        self.joinable(0, "check", main, "--certificate", "proof.json")
        (self.folder / "lib" / "length.in").unlink()
        self.joinable(0, "replay", "proof.json")

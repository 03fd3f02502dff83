"""Exit codes, inputs, usage, help and the terminal."""

import re
from pathlib import Path
from typing import Any

from harness import (
    ADDITION,
    BID,
    CASES,
    CLASH,
    FAR,
    GIVE_UP,
    HOSTILE_NAME,
    PROGRAM,
    ROOT,
    ProgramTest,
)


class ExitCodes(ProgramTest):
    def test_a_proof_is_one_line_with_its_scope(self) -> None:
        done = self.joinable(0, "check", self.write("a.inet", ADDITION))
        self.assertRegex(done.stdout, r"\Aa\.inet:1:1: confluent: .+ \(for all nets.*\)\n\Z")
        self.assertEqual(done.stderr, "")

    def test_a_refutation_shows_the_start_and_both_ends(self) -> None:
        text = self.joinable(1, "check", self.write("bid.inet", BID)).stdout
        self.assertRegex(text, r"\Abid\.inet:2:1: not confluent: .+\n\n  start   Bid\[0\]")
        self.assertRegex(text, r"\n  left    .*Won.* by bid \(line 2\).*a normal form\n  right   ")

    def test_an_undecided_claim_is_no_pass(self) -> None:
        self.assertIn(
            "undecided", self.joinable(3, "check", self.write("far.inet", FAR), *GIVE_UP).stdout
        )

    def test_refuted_wins_over_undecided_and_bad_input_over_both(self) -> None:
        files = [self.write("far.inet", FAR), self.write("clash.inet", CLASH)]
        self.joinable(1, "check", *files, *GIVE_UP)
        self.joinable(2, "check", *files, self.write("bad.inet", "A ><"), *GIVE_UP)

    def test_the_verdict_is_about_the_claim_as_written(self) -> None:
        self.joinable(0, "check", self.write("a.inet", CLASH + "assert not confluent;"))
        done = self.joinable(1, "check", self.write("b.inet", ADDITION + "assert not confluent;"))
        self.assertIn("b.inet:3:1: assert not confluent: refuted: confluent: ", done.stdout)

    def test_pairs_lists_each_pair_whatever_the_file_asserts(self) -> None:
        name = self.write("a.inet", CLASH + "assert not confluent;")
        self.assertIn("pair 1", self.joinable(1, "pairs", name).stdout)
        (result,) = self.json(0, "pairs", str(CASES / "plain/yes-double-negation.inet"))["results"]
        self.assertEqual({pair["status"] for pair in result["pairs"]}, {"joined"})


class Replay(ProgramTest):
    def test_a_certificate_gives_the_verdicts_again_without_its_files(self) -> None:
        for code, text, verdict in [(0, ADDITION, "proved"), (1, CLASH, "refuted")]:
            self.joinable(code, "check", self.write("a.inet", text), "--certificate", "c.json")
            (self.folder / "a.inet").unlink()
            self.assertEqual(self.json(code, "replay", "c.json")["results"][0]["verdict"], verdict)

    def test_it_says_which_files_the_certificate_leaves_out(self) -> None:
        names = [self.write("a.inet", ADDITION), self.write("bad.inet", "A >< ;"), "gone.inet"]
        self.joinable(2, "check", *names, "--certificate", "c.json")
        done = self.joinable(0, "replay", "c.json")
        self.assertTrue(
            done.stdout.endswith(
                "1 proved; the certificate leaves out 2 files: bad.inet, gone.inet\n"
            )
        )
        warnings = self.json(0, "replay", "c.json")["warnings"]
        self.assertEqual(
            [(w["file"], w["code"]) for w in warnings],
            [(name, "not-certified") for name in names[1:]],
        )
        self.assertIn("bad.inet:1:6: ", warnings[0]["message"])
        self.joinable(0, "check", "a.inet", "--certificate", "c.json")
        done = self.joinable(0, "replay", "c.json")
        self.assertNotIn("certificate", done.stdout + done.stderr)
        self.assertIn(
            "no certificate is written",
            self.joinable(2, "check", "bad.inet", "--certificate", "c.json").stderr,
        )

    def test_an_edited_rule_is_rejected(self) -> None:
        self.joinable(1, "check", self.write("a.inet", CLASH), "--certificate", "c.json")
        self.write("c.json", self.read("c.json").replace("x ~ No;", "x ~ Yes;"))
        self.assertIn("rejected", self.joinable(4, "replay", "c.json").stderr)

    def test_what_is_no_certificate_is_bad_input(self) -> None:
        for name in ["missing.json", self.write("a.json", "{"), self.write("b.json", "{}")]:
            self.assertRegex(self.joinable(2, "replay", name).stderr, rf"^{name}.*: error: ")


class Inputs(ProgramTest):
    def test_an_ari_rule_may_have_a_cost(self) -> None:
        def report(code: int, cost: str) -> Any:
            text = f"(format TRS) (fun f 1) (fun a 0) (rule (f x) x :cost 2) (rule a (f a) {cost})"
            return self.json(code, "check", self.write("a.ari", text), "--assert", "terminating")

        self.assertEqual(report(1, ":cost 10")["warnings"], [])
        self.assertEqual(
            [warning["code"] for warning in report(1, ":cost 0")["warnings"]], ["relative-rule"]
        )
        for cost in [":cost", ":cost -1", ":cost (1)", ":price 1"]:
            self.assertIn("cost", report(2, cost)["errors"][0]["message"])

    def test_every_error_case_names_its_line(self) -> None:
        paths = sorted((CASES / "errors").glob("*.inet"))
        self.assertGreater(len(paths), 10)
        for path in paths:
            line = re.search(r"line (\d+)", path.read_text(encoding="utf-8"))[1]
            errors = self.joinable(2, "check", str(path)).stderr
            self.assertRegex(errors, rf"(?m)^{re.escape(str(path))}:{line}:\d+: error: ")

    def test_nothing_to_check_is_bad_input(self) -> None:
        self.write("notes/readme.txt", "no rules here")
        for path in [
            self.write("empty.inet", ""),
            self.write("blank.inet", " \n"),
            "notes",
            "gone",
        ]:
            self.assertRegex(self.joinable(2, "check", path).stderr, rf"^{path}.*: error: ")
        self.joinable(2, "check", "-", input="")

    def test_standard_input(self) -> None:
        self.joinable(1, "check", "-", input=CLASH)

    def test_a_bad_file_hides_no_other_result(self) -> None:
        self.write("rules/z.inet", CLASH)
        self.write("rules/bad.inet", "A ><")
        self.write("rules/deep/a.inet", ADDITION)
        self.write("rules/.hidden/b.inet", CLASH)
        (self.folder / "rules/deep/circle").symlink_to("..")
        report = self.json(2, "check", "rules")
        self.assertEqual(
            [(result["file"], result["verdict"]) for result in report["results"]],
            [("rules/deep/a.inet", "proved"), ("rules/z.inet", "refuted")],
        )
        self.assertEqual([error["file"] for error in report["errors"]], ["rules/bad.inet"])
        self.assertIn(
            "1 proved, 1 refuted; 1 file with errors", self.joinable(2, "check", "rules").stdout
        )

    def test_endings_count_in_either_case(self) -> None:
        self.write("rules/BAD.INET", CLASH)
        self.write("rules/BAD.IN", "A(x) >< A(y) => x~P, y~Q;")
        self.write(
            "rules/BAD.Ari", "(format TRS) (fun a 0) (fun b 0) (fun c 0) (rule a b) (rule a c)"
        )
        self.assertEqual(
            [result["verdict"] for result in self.json(1, "check", "rules")["results"]],
            ["refuted"] * 3,
        )

    def test_build_templates_are_passed_over_but_no_program_is(self) -> None:
        templates = {
            "config.h.in": "#cmakedefine VERSION @VERSION@\n",
            "empty.h.in": "/* nothing yet */\n",
            "Makefile.in": "clean:\n\trm -f *~ ;\n",
            "Info.plist.in": "<dict><key>@NAME@</key></dict>\n",
            "rules.inet.in": "A(x) >< B => x ~ N[@SIZE@];\n",
        }
        for name, text in templates.items():
            self.write(f"project/{name}", text)
        self.write("project/sort.v2.in", "A(x) >< A(y) => x~P, y~Q;")
        self.write("project/sum.v2.in", "Add(r, 1) ~ 2;")
        inputs = [result["input"] for result in self.json(1, "check", "project")["results"]]
        self.assertEqual(inputs, ["project/sort.v2.in", "project/sum.v2.in"])
        self.write("project/typo.v2.in", "A(x >< B => x~P;")
        self.assertEqual(
            {e["file"] for e in self.json(2, "check", "project")["errors"]}, {"project/typo.v2.in"}
        )
        self.joinable(2, "check", "project/config.h.in")

    def test_warnings_go_to_standard_error_and_fail_nothing(self) -> None:
        name = self.write("a.inet", ADDITION + "net circle = x ~ S(x);")
        self.assertRegex(self.joinable(0, "check", name).stderr, r"^a\.inet:3:\d+: warning: ")
        self.assertEqual(self.json(0, "check", name)["warnings"][0]["line"], 3)


class Assert(ProgramTest):
    def claims(self, code: int, *words: str) -> list[tuple[str, str]]:
        return [
            (result["claim"], result["verdict"]) for result in self.json(code, *words)["results"]
        ]

    def test_it_replaces_the_claims_of_a_file_and_may_be_repeated(self) -> None:
        name = self.write("a.inet", CLASH + "assert confluent;")
        claims = self.claims(0, "check", name, "--assert", "terminating", "--assert=not confluent")
        self.assertEqual(claims, [("terminating", "proved"), ("not confluent", "proved")])

    def test_it_serves_every_language_and_its_certificate_replays(self) -> None:
        self.write("rules/a.ari", "(format TRS) (fun f 1) (rule (f x) (f (f x)))")
        self.write("rules/b.in", "A(x) >< B => x ~ B;")
        expected = [("terminating", "refuted"), ("terminating", "proved")]
        self.assertEqual(
            self.claims(1, "check", "rules", "--assert", "terminating", "--certificate", "c.json"),
            expected,
        )
        self.assertEqual(self.claims(1, "replay", "c.json"), expected)

    def test_a_claim_that_does_not_suit_a_file_is_an_error_of_that_file(self) -> None:
        names = [self.write("a.inet", ADDITION), self.write("b.inet", ADDITION + "net n = r ~ Z;")]
        report = self.json(2, "check", *names, "--assert", "reduces n n")
        self.assertEqual([result["input"] for result in report["results"]], ["b.inet"])
        self.assertEqual({error["file"] for error in report["errors"]}, {"a.inet"})
        self.assertIn("--assert 'reduces n n'", report["errors"][0]["message"])
        for claim in ["", " ", "confluent; A >< B => ;", "conflent"]:
            self.assertIn("--assert", self.joinable(2, "check", "a.inet", "--assert", claim).stderr)


class MissingZ3(ProgramTest):
    def test_the_package_is_named_and_the_fault_is_not_ours(self) -> None:
        # A copy of the program that looks for the library under a name that nothing has.
        copy = self.folder / "joinable"
        copy.write_bytes(Path(PROGRAM).read_bytes().replace(b"/libz3.", b"/libz_."))
        copy.chmod(0o755)
        name = self.write(
            "a.inet", "x ~ A[i] | i * i < 0 => x ~ B; x ~ A[i] => x ~ C; B >< N[i] | i < 5 => ;"
        )
        for command in ["check", "table"]:
            errors = self.joinable(2, command, name, executable=copy).stderr
            self.assertIn("libz3-4", errors)
            self.assertNotIn("internal", errors)
        self.joinable(0, "check", self.write("b.inet", ADDITION), executable=copy)


class Usage(ProgramTest):
    def test_nonsense_is_refused_by_name(self) -> None:
        name = self.write("a.inet", ADDITION)
        for words, culprit in [
            (["chek", name], "chek"),
            (["check"], "PATH"),
            (["pairs", name, "more"], "more"),
            (["check", name, "--time", "3"], "--time"),
            (["check", name, "--format", "yaml"], "yaml"),
            (["check", name, "--engine", "cvc"], "cvc"),
            (["check", name, "--timeout", "nan"], "nan"),
            (["check", name, "--timeout=-1"], "-1"),
            (["check", name, "--jobs", "0"], "--jobs"),
            (["check", name, "--seed", "1x"], "1x"),
            (["check", name, "--output"], "--output"),
        ]:
            done = self.joinable(2, *words)
            self.assertRegex(done.stderr, rf"^joinable: error: .*{culprit}")
            self.assertEqual(done.stdout, "")
        self.assertIn("Usage", self.joinable(2).stderr)

    def test_version(self) -> None:
        self.assertRegex(self.joinable(0, "--version").stdout, r"\Ajoinable \d+\.\d+\.\d+\n\Z")

    def test_each_command_has_examples_and_is_in_the_manuals_with_all_its_options(self) -> None:
        commands = re.findall(r"(?m)^  ([a-z]+) [A-Z]", self.joinable(0, "--help").stdout)
        self.assertLessEqual({"check", "pairs", "draw", "replay"}, set(commands))
        for command in commands:
            text = self.joinable(0, command, "--help").stdout
            self.assertIn(f"joinable {command} ", text.partition("Examples:")[2])
            for page in ["command-line.md", "joinable.1"]:
                manual = (ROOT / "docs" / page).read_text(encoding="utf-8").replace("\\-", "-")
                for word in [f"joinable {command}", *re.findall(r"(?m)^  (--[a-z-]+)", text)]:
                    self.assertTrue(word in manual, f"{page} lacks {word}")


class Terminal(ProgramTest):
    def test_colour_needs_a_terminal_and_heeds_no_color(self) -> None:
        words = ["check", self.write("a.inet", CLASH)]
        self.assertNotIn("\x1b", self.joinable(1, *words).stdout)
        self.assertIn("\x1b[1;31mnot confluent", self.on_terminal(1, "stdout", *words))
        self.assertNotIn("\x1b", self.on_terminal(1, "stdout", *words, "--format", "json"))
        self.on_terminal(1, "stdout", *words, "--output", "out.txt")
        self.assertNotIn("\x1b", self.read("out.txt"))
        self.environment["NO_COLOR"] = "1"
        self.assertNotIn("\x1b", self.on_terminal(1, "stdout", *words))

    def test_long_work_shows_progress_on_a_terminal_only_and_wipes_it(self) -> None:
        words = ["check", self.write("far.inet", FAR), "--timeout", "1.5", "--jobs", "1"]
        self.assertRegex(
            self.on_terminal(3, "stderr", *words), r" s: far\.inet:4:1: [^\n]*\r\x1b\[K\Z"
        )
        self.assertNotIn("\x1b", self.joinable(3, *words).stderr)

    def test_names_and_source_lines_cannot_steer_the_terminal(self) -> None:
        good = self.write(HOSTILE_NAME, CLASH)
        done = self.joinable(2, "check", good, self.write("b.inet", "A >< \x1b[2J"))
        self.assertNotIn("\x1b", done.stdout + done.stderr)
        self.assertNotIn("\n::error", done.stdout)

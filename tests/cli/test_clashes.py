"""No output takes the place of an input, of a rule file or of another output."""

import os
from typing import Any

from harness import ADDITION, CLASH, ProgramTest

FILE_OPTIONS = ["--output", "--certificate", "--report"]
NETS = "net n = r ~ Z; family f(r) = r ~ Z;"


class Refusals(ProgramTest):
    def contents(self) -> dict[str, bytes | None]:
        return {
            str(path): path.read_bytes() if path.is_file() else None
            for path in self.folder.rglob("*")
        }

    def refused(self, reason: str, *words: str, **more: Any) -> None:
        before = self.contents()
        done = self.joinable(2, *words, **more)
        self.assertIn(reason, done.stderr)
        self.assertFalse(done.stdout)
        self.assertEqual(self.contents(), before)

    def test_an_included_file_by_any_name(self) -> None:
        self.write("rules/a.inet", ADDITION)
        self.write("rules/main.inet", 'include "../parts.txt";')
        self.write("broken.inet", 'A >< ; include "parts.txt";')
        self.write("parts.txt", CLASH)
        (self.folder / "soft").symlink_to("parts.txt")
        os.link(self.folder / "parts.txt", self.folder / "hard")
        for operand in ["rules", "broken.inet"]:
            for option in FILE_OPTIONS:
                for name in ["parts.txt", "soft", "hard", "new/../soft"]:
                    self.refused(
                        "this run reads", "check", operand, option, name, "--counterexamples", "new"
                    )

    def test_every_command_spares_what_it_reads(self) -> None:
        self.write("main.inet", 'include "parts";' + NETS)
        self.write("parts", ADDITION)
        for command in [
            "check",
            "pairs",
            "test",
            "table",
            "expand",
            "reduce",
            "draw",
            "generate f",
            "morphisms n n",
        ]:
            name, *more = command.split()
            self.refused("this run reads", name, "main.inet", *more, "-o", "parts")
        self.write("main.in", 'use "library"; r ~ Z;')
        self.write("library", "A(x) >< B => x ~ B;")
        for name in ["check", "reduce"]:
            self.refused("this run reads", name, "main.in", "-o", "library")
        self.joinable(0, "check", "parts", "--certificate", "c.json")
        self.refused("this run reads", "replay", "c.json", "-o", "./c.json")
        for operand in ["-", "/dev/stdin"]:
            with open(self.folder / "parts", "rb") as file:
                self.refused("this run reads", "check", operand, "-o", "parts", stdin=file)

    def test_the_name_of_a_net_is_no_file(self) -> None:
        self.joinable(0, "reduce", self.write("a.inet", NETS), "n", "-o", self.write("n", "old"))
        self.assertEqual(self.read("n"), "r ~ Z\n")

    def test_a_rule_file_that_is_not_read(self) -> None:
        self.write("a.inet", ADDITION + NETS)
        (self.folder / "link.json").symlink_to("b.inet")
        for name in [self.write(name, CLASH) for name in ["b.inet", "B.INET", "b.in", "b.Ari"]] + [
            "link.json"
        ]:
            for option in FILE_OPTIONS:
                self.refused("rule file", "check", option, name, "a.inet")
        for words in [
            "draw a.inet",
            "table a.inet",
            "reduce a.inet n",
            "morphisms a.inet n n --format json",
        ]:
            self.refused("rule file", *words.split(), "-o", "b.inet")
        self.refused("rule file", "expand", "a.inet", "-o", "b.in")

    def test_statements_may_replace_a_file_of_statements(self) -> None:
        self.write("a.inet", ADDITION + NETS)
        for words in ["expand a.inet", "reduce a.inet", "morphisms a.inet n n"]:
            self.joinable(0, *words.split(), "-o", self.write("b.inet", "old"))
            self.assertIn("net n", self.read("b.inet"))
        self.refused("this run reads", "expand", "a.inet", "-o", "a.inet")

    def test_two_outputs(self) -> None:
        words = ["check", self.write("a.inet", CLASH), "--certificate"]
        (self.folder / "dangling").symlink_to("new")
        for name in ["./new", "dangling", str(self.folder / "new")]:
            self.refused("both write", *words, "new", "--report", name)
        for name in ["out", "out/a.counterexample-2.svg"]:
            self.refused("both write", *words, name, "--counterexamples", "out/")
        with open(self.folder / "c.json", "wb") as file:
            self.refused("both write", *words, "c.json", stdout=file)
        self.joinable(1, *words, "/dev/null", "-o", "/dev/null")

    def test_the_files_of_counterexamples(self) -> None:
        words = ["check", self.write("a.inet", CLASH), "--counterexamples", "out"]
        self.joinable(1, *words)
        for operand in ["out", "out/a.counterexample.inet"]:
            self.refused("this run reads", *words, operand)
        self.write("out/a.counterexample.inet", ADDITION)
        self.refused("this run reads", "check", ".", "--counterexamples", "out")
        (self.folder / "out/a.counterexample-2.svg").symlink_to(
            self.folder / self.write("b.inet", ADDITION)
        )
        self.refused("rule file", *words)


class SecondRuns(ProgramTest):
    def checked(self, *words: str) -> list[str]:
        return [
            os.path.normpath(result["input"]) for result in self.json(1, "check", *words)["results"]
        ]

    def test_saved_files_are_checked_only_when_asked_for(self) -> None:
        own = [self.write("a.inet", CLASH), self.write("out/mine.counterexample.inet", ADDITION)]
        for _ in range(2):
            self.assertEqual(self.checked(".", "--counterexamples", "out"), own)
        saved = "out/a.counterexample.inet"
        self.assertIn(saved, self.checked("."))
        self.assertEqual(self.checked(saved, "--counterexamples", "out"), [saved])
        self.assertEqual(self.checked("out", "--counterexamples", "out"), [saved, own[1]])

    def test_they_may_lie_beside_the_rules(self) -> None:
        self.write("a.inet", CLASH + "assert confluent; assert not terminating;")
        for _ in range(2):
            self.assertEqual(self.checked(".", "--counterexamples", "."), ["a.inet", "a.inet"])
        self.assertEqual(len(os.listdir(self.folder)), 5)


class ClosedOutput(ProgramTest):
    def test_the_files_are_written_and_the_verdict_gives_the_exit_code(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.write("a.inet", CLASH + "net circle = x ~ S(x);")
        for form in ["text", "json"]:
            files = [
                "--counterexamples",
                form,
                "--certificate",
                f"{form}/c.json",
                "--report",
                f"{form}/a.html",
            ]
            self.joinable(
                1, "check", "a.inet", "--format", form, *files, stdout=writer, stderr=writer
            )
            self.assertEqual(len(os.listdir(self.folder / form)), 4)
            self.joinable(1, "replay", f"{form}/c.json")

    def test_a_full_disk_there_is_an_error_that_costs_no_file(self) -> None:
        with open("/dev/full", "wb") as full:
            self.joinable(
                2, "check", self.write("a.inet", ADDITION), "--certificate", "c.json", stdout=full
            )
        self.joinable(0, "replay", "c.json")

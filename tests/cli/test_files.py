"""Files are written whole or not at all, and saved counterexamples fail again."""

import os
import re
import resource
from xml.etree import ElementTree

from harness import ADDITION, BID, CASES, CLASH, HOSTILE_NAME, ProgramTest


class Writes(ProgramTest):
    def test_a_failed_write_is_an_error_and_hides_no_verdict(self) -> None:
        name = self.write("a.inet", CLASH)
        for option in ["--report", "--certificate", "--counterexamples"]:
            done = self.joinable(2, "check", name, option, "a.inet/below")
            self.assertIn("cannot write a.inet/below", done.stderr)
            self.assertIn("not confluent", done.stdout)

    def test_every_output_may_go_into_the_folder_of_the_counterexamples(self) -> None:
        outputs = ["--output", "out/a.txt", "--certificate", "out/a.json", "--report", "out/a.html"]
        self.joinable(1, "check", self.write("a.inet", CLASH), "--counterexamples", "out", *outputs)
        self.assertLessEqual({"a.txt", "a.json", "a.html"}, set(os.listdir(self.folder / "out")))

    def test_a_full_disk_is_an_error(self) -> None:
        name = self.write("a.inet", ADDITION)
        with open("/dev/full", "wb") as full:
            self.assertIn("No space left", self.joinable(2, "check", name, stdout=full).stderr)

    def test_a_write_that_stops_halfway_leaves_the_old_file_and_no_other(self) -> None:
        names = [self.write("a.inet", CLASH), self.write("out.txt", "old")]

        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

        self.joinable(2, "check", "a.inet", "--output", "out.txt", preexec_fn=limit)
        self.assertEqual(self.read("out.txt"), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), names)

    def test_a_link_stays_and_its_file_keeps_its_mode(self) -> None:
        real = self.folder / self.write("real.txt", "old")
        real.chmod(0o640)
        (self.folder / "link").symlink_to("real.txt")
        self.joinable(0, "check", self.write("a.inet", ADDITION), "--output", "link")
        self.assertIn("confluent", self.read("real.txt"))
        self.assertEqual(real.stat().st_mode & 0o777, 0o640)

    def test_pipes_and_open_files_are_written_in_place(self) -> None:
        words = ["check", self.write("a.inet", ADDITION), "--output"]
        self.assertIn("confluent", self.joinable(0, *words, "/dev/fd/1").stdout)
        with open(self.folder / self.write("log", "before\n"), "ab") as log:
            self.joinable(0, *words, "/dev/fd/1", stdout=log)
            self.joinable(0, *words, f"/dev/fd/{log.fileno()}", pass_fds=[log.fileno()])
        self.assertRegex(self.read("log"), r"\Abefore\n(a\.inet.*\n){2}\Z")


class Counterexamples(ProgramTest):
    def saved(self, text: str, name: str = "a.inet") -> str:
        """The one file saved for `text`, after checking that it fails again by itself."""
        self.joinable(1, "check", self.write(name, text), "--counterexamples", "out")
        (path,) = self.folder.glob("out/*.inet")
        self.joinable(1, "check", "-", input=path.read_text(encoding="utf-8"), cwd="/")
        ElementTree.parse(path.with_suffix(".svg"))
        return path.read_text(encoding="utf-8")

    def test_each_refuted_case_fails_again(self) -> None:
        paths = [
            str(path)
            for kind in ["plain", "parameters", "sums"]
            for path in CASES.glob(f"{kind}/no-*")
        ]
        self.joinable(1, "check", *paths, "--counterexamples", "out")
        verdicts = [result["verdict"] for result in self.json(1, "check", "out")["results"]]
        self.assertEqual(verdicts, ["refuted"] * len(paths))
        self.assertEqual(len(list(self.folder.glob("out/*.svg"))), len(paths))

    def test_only_the_rules_that_matter_stay_and_includes_are_resolved(self) -> None:
        self.write("parts.inet", CLASH)
        text = self.saved('include "parts.inet";\n' + ADDITION, HOSTILE_NAME)
        self.assertEqual(
            [line.split(":")[0] for line in text.splitlines() if "=>" in line],
            ["rule yes", "rule no"],
        )

    def test_a_rule_stays_if_dropping_it_would_make_another_fault(self) -> None:
        text = self.saved(
            ADDITION
            + """
            rule one: x ~ A(B(C(D))) => x ~ F(G(E));
            rule other: x ~ A(B(C(D))) => x ~ G(K);
            rule outer: x ~ F(G(y)) => x ~ H(y);
            rule inner: x ~ G(K) => x ~ L;
            rule mends: x ~ F(L) => x ~ H(K);
            rule idle: x ~ H(L) => x ~ L;
            """
        )
        self.assertEqual(
            re.findall(r"(?m)^rule (\w+)", text), ["one", "other", "outer", "inner", "mends"]
        )

    def test_what_random_testing_finds_fails_under_check(self) -> None:
        self.joinable(
            1, "test", self.write("a.inet", CLASH), "--cases", "100", "--counterexamples", "out"
        )
        self.joinable(1, "check", "out/a.counterexample.inet")

    def test_an_inpla_program_is_saved_in_our_language(self) -> None:
        self.assertIn("x ~ P", self.saved("A(x) >< A(y) => x~P, y~Q;", "a.in"))

    def test_the_witness_is_saved_as_nets(self) -> None:
        claims = (
            "assert reduces start left; assert reduces start right; assert not equal left right;"
        )
        self.joinable(0, "check", "-", input=self.saved(BID).replace("assert confluent;", claims))

    def test_a_net_keeps_the_rules_that_it_can_use(self) -> None:
        nets = "net sum = Add(r, Z) ~ S(Z); net zero = r ~ Z; assert reduces sum zero;"
        text = self.saved(CLASH + ADDITION + nets)
        self.assertEqual((text.count("rule add_"), text.count("=>")), (2, 2))

    def test_a_square_keeps_its_maps_and_no_other_claim(self) -> None:
        squares = (CASES / "claims/pushouts.inet").read_text(encoding="utf-8")
        text = self.saved(squares.replace("not pushout f g h_spare", "pushout f g h_spare"))
        self.assertEqual((text.count("\nmap "), text.count("\nassert ")), (4, 1))

    def test_files_of_one_name_do_not_collide_and_a_proof_saves_nothing(self) -> None:
        names = [
            self.write("x/a.inet", CLASH),
            self.write("y/a.inet", CLASH),
            self.write("b.inet", ADDITION),
        ]
        self.joinable(1, "check", *names, "--counterexamples", "out/new")
        self.assertEqual(len(os.listdir(self.folder / "out/new")), 4)

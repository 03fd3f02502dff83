"""The reports for programs, read back with parsers that are not ours."""

import os
import re
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree

from harness import ADDITION, BID, CASES, CLASH, FAR, GIVE_UP, HOSTILE_NAME, ProgramTest


class Json(ProgramTest):
    def test_the_witness_reads_back_and_is_one(self) -> None:
        report = self.json(1, "check", self.write("bid.inet", BID))
        self.assertEqual(report["format"], 1)
        (result,) = report["results"]
        expected = {"file": "bid.inet", "line": 2, "claim": "confluent", "verdict": "refuted"}
        self.assertEqual({key: result[key] for key in expected}, expected)
        self.assertEqual(result["reason"], "two normal forms")
        witness = result["witness"]
        nets = "".join(f"net {name} = {witness[name]};" for name in ["start", "left", "right"])
        claims = (
            "assert reduces start left; assert reduces start right; assert not joinable left right;"
        )
        self.joinable(0, "check", self.write("again.inet", BID + nets + claims))
        self.assertEqual(witness["left_steps"][-1]["net"], witness["left"])

    def test_any_file_name_gives_valid_json(self) -> None:
        names = [self.write(HOSTILE_NAME, CLASH), self.write(os.fsdecode(b"\xff.inet"), CLASH)]
        files = [result["file"] for result in self.json(1, "check", *names)["results"]]
        self.assertEqual(files, [HOSTILE_NAME, "\ufffd.inet"])

    def test_output_is_the_same_for_any_jobs_and_with_or_without_a_page(self) -> None:
        words = ["check", *(str(path) for path in sorted(CASES.glob("plain/*-two-*.inet")))]
        words.append(str(CASES / "plain/yes-double-negation.inet"))
        alone = self.json(1, *words, "--jobs", "1")
        self.assertEqual(alone, self.json(1, *words, "--jobs", "4"))
        self.assertEqual(alone, self.json(1, *words, "--report", "page.html"))


class Sarif(ProgramTest):
    def run_of(self, code: int, *words: str) -> Any:
        log = self.json(code, "check", *words, form="sarif")
        self.assertEqual(log["version"], "2.1.0")
        return log["runs"][0]

    def test_a_refutation_has_a_described_rule_a_region_and_the_other_rule(self) -> None:
        run = self.run_of(1, str(self.folder / self.write("rules/a.inet", CLASH)))
        (result,) = run["results"]
        rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
        self.assertEqual(
            (rule["id"], result["ruleId"], result["level"]), ("confluent", "confluent", "error")
        )
        self.assertTrue(
            all(rule[key]["text"] for key in ["shortDescription", "fullDescription", "help"])
        )
        place = result["locations"][0]["physicalLocation"]
        self.assertEqual(place["artifactLocation"]["uri"], "rules/a.inet")
        self.assertEqual(
            [place["region"][key] for key in ["startLine", "startColumn", "endLine"]], [3, 1, 3]
        )
        self.assertGreater(place["region"]["endColumn"], 1)
        (other,) = result["relatedLocations"]
        self.assertEqual(other["physicalLocation"]["region"]["startLine"], 2)

    def test_a_proof_is_no_alert_and_all_else_is(self) -> None:
        self.assertEqual(self.run_of(0, self.write("a.inet", ADDITION))["results"], [])
        run = self.run_of(2, "gone.inet", self.write("far.inet", FAR), *GIVE_UP)
        errors, undecided = run["results"][0], run["results"][-1]
        self.assertEqual([errors["ruleId"], undecided["ruleId"]], ["bad-input", "undecided"])
        self.assertFalse(run["invocations"][0]["executionSuccessful"])

    def test_fingerprints_follow_the_fault_and_not_its_line(self) -> None:
        def fingerprint(text: str) -> Any:
            return self.run_of(1, self.write("a.inet", text))["results"][0]["partialFingerprints"]

        self.assertEqual(fingerprint(CLASH), fingerprint("// moved\n\n" + CLASH))
        self.assertNotEqual(fingerprint(CLASH), fingerprint(CLASH.replace("Yes", "Perhaps")))

    def test_github_is_left_its_own_fingerprint_and_finds_each_related_place_linked(self) -> None:
        (result,) = self.run_of(1, self.write("a.inet", CLASH + "assert confluent;"))["results"]
        self.assertNotIn("primaryLocationLineHash", result["partialFingerprints"])
        links = re.findall(r"(?<!\\)\[(\w+) \(line (\d)\)\]\((\d)\)", result["message"]["text"])
        self.assertEqual(sorted(name for name, _, _ in links), ["no", "yes"])
        lines = {
            str(p["id"]): p["physicalLocation"]["region"]["startLine"]
            for p in result["relatedLocations"]
        }
        self.assertEqual({target: int(line) for _, line, target in links}, lines)

    def test_a_fault_in_a_file_that_others_include_is_one_alert(self) -> None:
        self.write("rules/parts.inet", CLASH + "net circle = x ~ S(x);")
        self.write("rules/a.inet", 'include "parts.inet";')
        self.write("rules/b.inet", 'include "parts.inet";' + ADDITION)
        self.write("rules/deep/c.inet", 'include "../parts.inet";')
        self.write("rules/own.inet", CLASH)
        alerts = [
            (
                result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
                result["ruleId"],
            )
            for result in self.run_of(1, "rules")["results"]
        ]
        parts = [("rules/parts.inet", "confluent"), ("rules/parts.inet", "vicious-circle")]
        self.assertEqual(sorted(alerts), [("rules/own.inet", "confluent"), *parts])

    def test_names_and_nets_are_no_markup(self) -> None:
        (result,) = self.run_of(1, self.write(HOSTILE_NAME, BID))["results"]
        uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
        self.assertRegex(uri, r"\A[A-Za-z0-9%._-]+\Z")
        self.assertEqual(unquote(uri), HOSTILE_NAME)
        self.assertIn(r"Bid\[0\](", result["message"]["text"])

    def test_paths_start_at_the_workspace(self) -> None:
        self.environment["GITHUB_WORKSPACE"] = str(self.folder.parent)
        (result,) = self.run_of(1, self.write("a.inet", CLASH))["results"]
        uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
        self.assertEqual(uri, f"{self.folder.name}/a.inet")

    def test_links_are_resolved_unless_they_lead_out_of_the_workspace(self) -> None:
        self.write("real/rules/a.inet", CLASH)
        self.write("outside/b.inet", CLASH)
        for link, target in {
            "ws": "real",
            "real/alias": "rules",
            "real/c.inet": "rules/a.inet",
            "real/far": "../outside",
        }.items():
            (self.folder / link).symlink_to(target)
        self.environment["GITHUB_WORKSPACE"] = str(self.folder / "ws")
        inside = dict.fromkeys(
            ["ws/rules/a.inet", "real/alias/a.inet", "ws/c.inet"], "rules/a.inet"
        )
        for path, uri in (inside | {"ws/far/b.inet": "far/b.inet"}).items():
            (result,) = self.run_of(1, path)["results"]
            self.assertEqual(
                result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], uri
            )

    def test_a_fix_has_the_line_ends_of_its_file(self) -> None:
        for end, encoding in [
            ("\n", "utf-8"),
            ("\r\n", "utf-8"),
            ("\r", "utf-8"),
            ("\r\n", "utf-16"),
        ]:
            (self.folder / "a.inet").write_bytes(CLASH.replace("\n", end).encode(encoding))
            (fix,) = self.run_of(1, "a.inet")["results"][0]["fixes"]
            text = fix["artifactChanges"][0]["replacements"][0]["insertedContent"]["text"]
            self.assertEqual(re.findall(r"[\r\n]+", text), [end])

    def test_beyond_githubs_limit_errors_stay_and_the_rest_is_counted(self) -> None:
        self.write("circles.inet", ADDITION + "".join(f"net c{i} = x ~ S(x);\n" for i in range(5)))
        self.write("z.inet", CLASH)
        self.assertNotIn("toolExecutionNotifications", self.run_of(1, ".")["invocations"][0])
        for i in range(500):
            self.write(f"bad{i}.ari", "(format TRS)" + "(x)\n" * 50)
        run = self.run_of(2, ".")
        self.assertEqual([result["level"] for result in run["results"]], ["error"] * 25000)
        self.assertEqual(run["results"][0]["ruleId"], "confluent")
        (note,) = run["invocations"][0]["toolExecutionNotifications"]
        self.assertIn("leaves out 1 error and 5 warnings", note["message"]["text"])


class Columns(ProgramTest):
    # An accent and a Hangul syllable, each of which composes into one code point.
    BEFORE = "/* e\u0301 \u1112\u1161\u11ab */ "

    def test_they_count_the_code_points_of_the_file_as_it_is(self) -> None:
        rule = "A(x) >< B => x ~ Cafe\u0301;"
        self.write("a.inet", f"{self.BEFORE}A(x) >< B => x ~ No;\n{self.BEFORE}{rule}")
        start = len(self.BEFORE) + 1
        (result,) = self.json(1, "check", "a.inet", form="sarif")["runs"][0]["results"]
        region = result["locations"][0]["physicalLocation"]["region"]
        self.assertEqual((region["startColumn"], region["endColumn"]), (start, start + len(rule)))
        self.assertIn(
            f",col={start},", self.joinable(1, "check", "a.inet", "--format", "github").stdout
        )
        for words in ["check a.inet --certificate c.json", "replay c.json"]:
            self.assertEqual(self.json(1, *words.split())["results"][0]["column"], start)

    def test_every_reader_counts_so(self) -> None:
        for name, line in [
            ("a.in", f"{self.BEFORE}r ~ Z; $"),
            ("a.ari", "(format TRS) (fun e\u0301 0) $"),
        ]:
            error = self.json(2, "check", self.write(name, line))["errors"][0]
            self.assertEqual(error["column"], len(line))

    def test_the_caret_stands_under_the_place_on_a_terminal(self) -> None:
        line = "/* e\u0301\u0301 加算 */ $"
        done = self.joinable(2, "check", self.write("a.inet", line))
        self.assertEqual(
            done.stderr.splitlines()[1:3], ["  " + line, "  " + " " * len("/* e 1234 */ ") + "^"]
        )


class Junit(ProgramTest):
    def test_only_a_proof_passes(self) -> None:
        texts = {"a.inet": ADDITION, HOSTILE_NAME: CLASH, "far.inet": FAR, "bad.inet": "<\x01]]>"}
        names = [self.write(name, text) for name, text in texts.items()]
        done = self.joinable(2, "check", *names, "--format", "junit", *GIVE_UP)
        root = ElementTree.fromstring(done.stdout)
        self.assertEqual(
            [suite[0][0].tag for suite in root], ["system-out", "failure", "error", "error"]
        )
        for count, element in [("tests", "testcase"), ("failures", "failure"), ("errors", "error")]:
            self.assertEqual(int(root.attrib[count]), len(root.findall(f".//{element}")))
        self.assertIn("<script>&\"'", root[1].attrib["name"])
        self.assertIn("x ~ Yes", root[1][0][0].text)

    def test_warnings_are_a_skipped_case_since_gitlab_shows_only_cases(self) -> None:
        names = [
            self.write("a.inet", ADDITION + "net circle = x ~ S(x);"),
            self.write("b.inet", ADDITION),
        ]
        root = ElementTree.fromstring(self.joinable(0, "check", *names, "--format", "junit").stdout)
        self.assertEqual(
            [(suite.attrib["tests"], suite.attrib["skipped"]) for suite in root],
            [("2", "1"), ("1", "0")],
        )
        (skipped,) = root.findall(".//testcase[@name='warnings']/skipped")
        self.assertRegex(skipped.text, r"^a.inet:3:\d+: warning: ")

    def test_jenkins_finds_the_file_as_the_class_and_its_folders_as_the_package(self) -> None:
        names = [
            self.write(name, ADDITION)
            for name in ["v1.2/core/a.b.inet", "v1.2/core/a_b.inet", "top.inet"]
        ]
        root = ElementTree.fromstring(self.joinable(0, "check", *names, "--format", "junit").stdout)
        cases = [
            (*case.attrib["classname"].rpartition(".")[::2], case.attrib["name"])
            for case in root.iter("testcase")
        ]
        self.assertEqual(cases[0], ("v1_2.core", "a_b_inet", "confluent"))
        self.assertEqual(cases[2], ("", "top_inet", "confluent"))
        self.assertEqual(len(set(cases)), 3)


class Github(ProgramTest):
    def test_an_annotation_is_one_line_that_decodes_to_the_report(self) -> None:
        done = self.joinable(1, "check", self.write(HOSTILE_NAME, CLASH), "--format", "github")
        error, notice, totals = done.stdout.splitlines()
        properties, message = re.fullmatch(r"::error ([^:]*)::(.*)", error).groups()
        values = dict(entry.split("=", 1) for entry in properties.split(","))
        self.assertEqual(
            (unquote(values["file"]), values["line"], values["col"]), (HOSTILE_NAME, "3", "1")
        )
        self.assertRegex(unquote(message), r"\Anot confluent: .*\n\n  start ")
        self.assertRegex(notice, r"^::notice [^:]*,line=2,")
        self.assertEqual(totals, "1 claim in 1 file: 1 refuted")

    def test_an_undecided_claim_comes_before_the_warnings_that_would_crowd_it_out(self) -> None:
        circles = "".join(f"net circle{i} = x ~ S(x);\n" for i in range(12))
        names = [self.write("a.inet", ADDITION + circles), self.write("far.inet", FAR)]
        lines = self.joinable(
            3, "check", *names, "--format", "github", *GIVE_UP
        ).stdout.splitlines()
        self.assertGreater(len(lines), 13)
        self.assertRegex(lines[0], r"^::warning file=far.inet,.*undecided")

    def test_no_text_of_the_user_starts_a_command(self) -> None:
        lines = [
            "::error::planted",
            "\t ::add-mask::x",
            "\u3000:\u200b:stop-commands::x",
            "A >< ; // ##[error]x",
        ]
        names = [self.write(f"{i}.inet", ADDITION + line) for i, line in enumerate(lines)]
        names += [
            self.write(name, CLASH)
            for name in ["::error::a.inet", "##[error]b.inet", "##vso[task]c.inet"]
        ]
        for form in ["text", "json", "junit", "sarif", "github"]:
            done = self.joinable(2, "check", *names, "--format", form)
            self.assertIn("::error::planted", done.stderr)
            log = done.stderr + ("" if form == "github" else done.stdout)
            self.assertNotRegex(log.replace("\u200b", ""), r"(?m)^\s*::|##\w*\[")
        self.assertEqual(self.json(2, "check", *names)["results"][1]["file"], "##[error]b.inet")

    def test_a_proof_has_no_annotation(self) -> None:
        done = self.joinable(0, "check", self.write("a.inet", ADDITION), "--format", "github")
        self.assertNotIn("::", done.stdout)

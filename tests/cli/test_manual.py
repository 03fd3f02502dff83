"""Each `console` block of the README and the manual prints what it shows."""

import os
import re
import shutil
import subprocess

from harness import PROGRAM, ROOT, ProgramTest

BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n", re.MULTILINE)
SEPARATOR = "=== next command ===\n"


class ManualTest(ProgramTest):
    def run_page(self, page):
        """Runs its commands in one shell, in a copy of the examples, and gives their number."""
        commands, shown = [], []
        for block in BLOCK.findall(page.read_text(encoding="utf-8")):
            parts = COMMAND.split(block)
            commands += parts[1::2]
            shown += parts[2::2]
        clone = self.folder / page.stem
        shutil.copytree(ROOT / "examples", clone / "examples")
        (clone / "dev").write_text('#!/bin/sh\nshift\nexec joinable "$@"\n')
        (clone / "dev").chmod(0o755)
        # The separator keeps the exit code for an `echo $?` that follows.
        script = "".join(f"{c}\n(code=$?; printf '{SEPARATOR}'; exit $code)\n" for c in commands)
        path = os.path.dirname(PROGRAM) + os.pathsep + os.environ["PATH"]
        printed = subprocess.run(
            ["bash", "-c", script],
            cwd=clone,
            env={**os.environ, "PATH": path, "GITHUB_WORKSPACE": ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ).stdout.split(SEPARATOR)
        self.assertEqual(len(printed), len(commands) + 1)
        for command, expected, got in zip(commands, shown, printed):
            with self.subTest(page=page.name, command=command):
                self.assertEqual(got.rstrip(), expected.rstrip())
        return len(commands)

    def test_the_commands_print_what_the_pages_show(self):
        self.maxDiff = None
        pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
        counts = {page.name: self.run_page(page) for page in pages}
        self.assertGreater(counts["README.md"], 0)
        self.assertGreater(counts["tutorial.md"], 5)

    def test_links_lead_to_files_and_headings(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
                with self.subTest(page=page.name, link=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                        slugs = [
                            re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
                        ]
                        self.assertIn(anchor, slugs)

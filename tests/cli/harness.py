"""Runs the real program, which $JOINABLE names, in a fresh folder for each test."""

import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

PROGRAM = os.path.abspath(os.environ["JOINABLE"])
ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"

ADDITION = """\
rule add_z: Add(r, y) >< Z => r ~ y;
rule add_s: Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;
"""
BID = """\
// The higher bid wins.
rule bid: Bid[i](x) >< Bid[j](y) | i >= j => x ~ Won, y ~ Lost | _ => x ~ Lost, y ~ Won;
"""
CLASH = """\
rule bystander: C(x) >< D => x ~ D;
rule yes: A(x) >< B => x ~ Yes;
rule no: A(x) >< B => x ~ No;
"""
# True of a net that grows for ever, and out of reach in the time that `GIVE_UP` allows.
FAR = """\
rule up: x ~ N[i] => x ~ N[i + 1];
net first = x ~ N[0];
net last = x ~ N[1000000000000];
assert reduces first last;
"""
GIVE_UP = ("--timeout", "0.2")
HOSTILE_NAME = "a <script>&\"'%0A,b::c$(x)\\N\x1b[31m\n::error é.inet"


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if name not in ("NO_COLOR", "GITHUB_WORKSPACE")
        } | {"TERM": "xterm"}

    def write(self, name: str, text: str) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return name

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def joinable(self, code: int, *words: str, **more: Any) -> subprocess.CompletedProcess[str]:
        """Runs the program and requires its exit code. `more` goes to subprocess.run."""
        settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": self.folder}
        done = subprocess.run(
            [PROGRAM, *words],
            env=self.environment,
            encoding="utf-8",
            timeout=120,
            **settings | more,
        )
        self.assertEqual(done.returncode, code, f"{words}\n{done.stdout}\n{done.stderr}")
        return done

    def json(self, code: int, *words: str, form: str = "json") -> Any:
        return json.loads(self.joinable(code, *words, "--format", form).stdout)

    def on_terminal(self, code: int, stream: str, *words: str) -> str:
        """What the program writes to `stream` when that is a terminal. It must fit the buffer."""
        reader, writer = pty.openpty()
        try:
            self.joinable(code, *words, **{stream: writer})
            os.write(writer, b"\0")
            text = b""
            while not text.endswith(b"\0"):
                text += os.read(reader, 4096)
            return text[:-1].decode()
        finally:
            os.close(reader)
            os.close(writer)

"""What is left running when the program ends."""

import os
import select
import subprocess
import time
from pathlib import Path

from harness import PROGRAM, ProgramTest

PRODUCT = "*".join(f"(a + b + {n})" for n in range(60))


class Z3Process(ProgramTest):
    def test_it_ends_with_a_program_that_is_killed(self) -> None:
        name = self.write("a.inet", f"A[a] >< B[b] | {PRODUCT} == 7 => ;")
        command = [PROGRAM, "table", name, "--timeout", "600"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL) as program:
            children = Path(f"/proc/{program.pid}/task/{program.pid}/children")
            while not children.read_text() and program.poll() is None:
                time.sleep(0.01)
            worker = os.pidfd_open(int(children.read_text()))
            self.addCleanup(os.close, worker)
            time.sleep(0.1)
            program.kill()
        self.assertEqual(select.select([worker], [], [], 60)[0], [worker])

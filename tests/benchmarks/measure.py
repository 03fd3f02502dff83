"""Times a whole process, for the benchmarks beside this file."""

import os
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence, Union


@dataclass(frozen=True)
class Measurement:
    wall_seconds: float
    cpu_seconds: float
    peak_mib: float
    exit_code: int
    output: str


Command = Sequence[Union[str, Path]]


def run_once(command: Command, timeout: Optional[float], cwd: Optional[Path]) -> Measurement:
    """A process that is still running at the timeout is killed, and has a negative exit code."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL, cwd=cwd
        )
        killer = threading.Timer(timeout or 0, process.kill)
        if timeout is not None:
            killer.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        killer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    cpu = usage.ru_utime + usage.ru_stime
    return Measurement(wall, cpu, usage.ru_maxrss / 1024, process.returncode, text)


def measure(
    command: Command, runs: int = 5, timeout: Optional[float] = None, cwd: Optional[Path] = None
) -> Measurement:
    """The median times and peak memory over the runs, with the output of the last one.

    Linux counts the memory of this script at the start of the child into the peak, so keep large
    inputs out of the process that calls this.
    """
    results = [run_once(command, timeout, cwd) for _ in range(runs)]
    return Measurement(
        statistics.median(result.wall_seconds for result in results),
        statistics.median(result.cpu_seconds for result in results),
        statistics.median(result.peak_mib for result in results),
        results[-1].exit_code,
        results[-1].output,
    )

"""Running a program until a deadline, timing its output, and ending all that it started.

It runs in a worker process, which has no other children.
"""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from array import array
from bisect import bisect_right
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

import psutil

from .guardian import start_guardian

OUTER_PYTHONPATH = "FDPBENCH_OUTER_PYTHONPATH"
"""The variable in which a worker keeps the user's own PYTHONPATH."""

_PIPE_BYTES = 2**20
_TAIL_BYTES = 600
_PR_SET_CHILD_SUBREAPER = 36


class Deadlines(NamedTuple):
    """In seconds from the start."""

    terminate: float
    kill: float


class Stream:
    """Drains a pipe, and notes when each part arrived. It does no more, so the program never waits.

    It keeps up to `most` bytes, and beyond that only the tail.
    """

    def __init__(self, pipe: IO[bytes], began: float, most: int, wake: threading.Event) -> None:
        self.data, self.tail, self.is_flooded = bytearray(), b"", False
        self._ends, self._times = array("q"), array("d")
        self._pipe, self._began, self._most, self._wake = pipe, began, most, wake
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()

    def arrival(self, place: int) -> float:
        """The second at which the byte at this place arrived."""
        return self._times[min(bisect_right(self._ends, place), len(self._times) - 1)]

    def _read(self) -> None:
        next_entry = 0.0
        with self._pipe:
            while chunk := os.read(self._pipe.fileno(), _PIPE_BYTES):
                now = time.perf_counter() - self._began
                self.tail = (self.tail + chunk[-_TAIL_BYTES:])[-_TAIL_BYTES:]
                if self._most and len(self.data) + len(chunk) > self._most:
                    self.is_flooded, self._most = True, 0
                    self._wake.set()
                if self._most:
                    self.data += chunk
                    if now >= next_entry:  # parts that come close together share one entry
                        next_entry = 1.0001 * now + 2e-4
                        self._ends.append(0)
                        self._times.append(0)
                    self._ends[-1], self._times[-1] = len(self.data), now


class Ending(NamedTuple):
    code: int
    was_stopped: bool
    seconds: float
    cpu_seconds: float
    output: Stream
    errors: Stream


def run_process(command: list[str], folder: Path, deadlines: Deadlines, most_bytes: int) -> Ending:
    """`most_bytes` of standard output are kept. With 0 none is, and no amount is a flood."""
    _adopt_orphans()
    variables = dict(os.environ)
    if (outer := variables.pop(OUTER_PYTHONPATH, None)) is not None:
        variables.pop("PYTHONPATH", None)
        variables |= {"PYTHONPATH": outer} if outer else {}
    cpu_before, began, wake = children_cpu_seconds(), time.perf_counter(), threading.Event()
    process = subprocess.Popen(
        command,
        cwd=folder,
        env=variables | {"PWD": str(folder)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )
    assert process.stdout
    assert process.stderr
    output = Stream(process.stdout, began, most_bytes, wake)
    errors = Stream(process.stderr, began, 0, wake)
    guardian = start_guardian(process.pid)

    def await_exit() -> None:
        process.wait()
        wake.set()

    waiter = threading.Thread(target=await_exit, daemon=True)
    waiter.start()
    wake.wait(min(began + deadlines.terminate - time.perf_counter(), threading.TIMEOUT_MAX))
    if was_stopped := process.returncode is None:
        _terminate(process)
        waiter.join(0 if output.is_flooded else deadlines.kill - deadlines.terminate)
    seconds = time.perf_counter() - began
    process.kill()
    waiter.join()
    if guardian:
        guardian.communicate()
    _end_descendants()
    for stream in (output, errors):
        stream.reader.join(5)
    cpu_seconds = children_cpu_seconds() - cpu_before
    return Ending(process.wait(), was_stopped, seconds, cpu_seconds, output, errors)


def children_cpu_seconds() -> float:
    """Of all the processes that this one has started, and that have ended."""
    times = os.times()
    return times.children_user + times.children_system


def _terminate(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.terminate()
        else:
            os.killpg(process.pid, signal.SIGTERM)


def _adopt_orphans() -> None:
    """So that even a daemon that the program starts stays among our descendants."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _end_descendants() -> None:
    with suppress(ChildProcessError):  # none is left
        while sys.platform != "win32":
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                for process in psutil.Process().children(recursive=True):
                    with suppress(psutil.Error):
                        process.kill()
                time.sleep(0.001)

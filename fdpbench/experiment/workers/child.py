"""A worker process seen from outside: its pipes, its memory, and ending it with all it started."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

import psutil

from ...outside.guardian import start_guardian
from ...outside.process import OUTER_PYTHONPATH
from ...outside.program_run import SCRATCH

ENDED = "ended"

_ONE_THREAD = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR", "RAYON")
_TAIL_BYTES = 4_000


class Child:
    def __init__(self, echo: bool) -> None:
        """With `echo`, what the solver prints goes to standard error. Else only its end is kept."""
        variables = os.environ | {f"{name}_NUM_THREADS": "1" for name in _ONE_THREAD}
        variables[OUTER_PYTHONPATH] = os.environ.get("PYTHONPATH", "")
        variables[SCRATCH] = str(Path(tempfile.gettempdir(), f"fdpbench-{uuid.uuid4().hex}"))
        folders = (folder or os.curdir for folder in sys.path if isinstance(folder, str))
        variables["PYTHONPATH"] = os.pathsep.join(folders)  # Python passes over all but text too
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", f"{__package__}.worker_main"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if echo else subprocess.PIPE,
            env=variables,
            start_new_session=True,
        )
        self._launched = self._watched = psutil.Process(self._process.pid)
        self._guardian = start_guardian(self._process.pid, variables[SCRATCH])
        self._requests = cast(IO[bytes], self._process.stdin)
        self._tail, self._killed, self._lock = b"", False, threading.Lock()
        self.replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._listener = threading.Thread(target=self._keep_tail, daemon=True)
        self._listener.start()
        threading.Thread(target=self._read_replies, daemon=True).start()

    def send(self, request: object) -> None:
        """A process that has died says so through `replies`."""
        with suppress(OSError, ValueError):
            pickle.dump(request, self._requests, protocol=5)
            self._requests.flush()

    def alive(self) -> bool:
        return not self._killed and self._process.poll() is None

    def descendants(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return self._watched.children(recursive=True)
        return []

    def memory(self, with_descendants: bool = False) -> int:
        total = 0
        for process in [self._watched, *(self.descendants() if with_descendants else ())]:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def kill(self) -> None:
        with self._lock:
            if self._killed:
                return
            self._killed = True
            for process in [*self.descendants(), self._watched, self._launched]:
                with suppress(psutil.Error):
                    process.kill()
            if self._guardian:
                self._guardian.communicate()
            self._process.wait()
            with suppress(OSError):
                self._requests.close()

    def cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self.kill()
        self._listener.join(1)
        code = self._process.returncode
        how = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit status {code}"
        printed = self._tail.decode(errors="replace").split("Fatal Python error")[0].strip()
        last = f"; it last printed: {printed.splitlines()[-1][-300:]}" if printed else ""
        return f"its process died with {how}{last}"

    def _read_replies(self) -> None:
        with suppress(Exception), cast(IO[bytes], self._process.stdout) as stream:
            # In a venv on Windows, the process that we started only launches the real one.
            self._watched = psutil.Process(pickle.load(stream))
            while True:
                self.replies.put(pickle.load(stream))
        self.replies.put(ENDED)

    def _keep_tail(self) -> None:
        if self._process.stderr:
            with self._process.stderr as stream:
                while chunk := os.read(stream.fileno(), 65_536):
                    self._tail = (self._tail + chunk)[-_TAIL_BYTES:]

"""Runs tasks in a reused child process, so that a solver's failure costs one run."""

import math
import queue
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...errors import InputError
from ...messages.notices import notice
from ...model.instance import Instance
from ...outside.program import Program
from ...outside.program_run import UNTIMED_SECONDS
from ..machine import usable_memory
from ..unchecked_run import UncheckedRun, ended
from .child import ENDED, Child
from .worker_main import STARTED

if TYPE_CHECKING:  # so that a worker is on its way before the bench imports the rest
    from ..task import Task

_WARM_UP_SECONDS = 600.0
_QUIET_SECONDS = 8.0
_CHECKING_SECONDS = 600.0
_POLL_SECONDS = 0.05
_POLLS_PER_SCAN = 10


@dataclass(frozen=True)
class Limits:
    """When a run is stopped from outside."""

    timeout: float | None = None
    """Seconds. By default a little more than the time limit, or an hour without one."""
    memory: float | None = None
    """Gigabytes for each worker. By default the workers share 80% of what may be used."""

    def __post_init__(self) -> None:
        for option, value in (("--timeout", self.timeout), ("--memory-limit", self.memory)):
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"{option} is {value}; it must be finite and above 0")

    def seconds(self, task: "Task") -> float:
        if isinstance(task.spec.source, Program):  # the worker stops it, and then checks its plans
            return (self.timeout or task.budget.time_limit or UNTIMED_SECONDS) + _CHECKING_SECONDS
        if self.timeout or task.budget.time_limit is None:
            return self.timeout or UNTIMED_SECONDS
        # Building a model takes time in proportion to the leg matrix, whatever the limit.
        return 1.25 * task.budget.time_limit + 3 + len(task.instance.stations) ** 2 / 1e6

    def bytes(self, workers: float, cores: int = 1) -> float:
        """For a run on `cores` cores, which takes the place of as many of the `workers`."""
        total = 0.8 * usable_memory()
        share = max(min(2.0**31, total), total / workers)
        return cores * self.memory * 2**30 if self.memory else min(total, cores * share)


class Worker:
    def __init__(self, limits: Limits, workers: float = 1, echo: bool = False) -> None:
        self._limits, self._workers, self._echo = limits, workers, echo
        self._child: Child | None = None
        self._loaded: Instance | None = None
        self._closed, self._lock = False, threading.Lock()

    def start(self, solver: str) -> None:
        """Let the process start and load the solver now, so that the first run need not wait."""
        self._child = Child(self._echo)
        self._child.send(solver)

    def run(self, task: "Task") -> UncheckedRun:
        with self._lock:
            if self._closed:
                return ended("error", "the experiment was stopped")
            if self._child is None or not self._child.alive():
                self._replace_child()
            child = self._child
        assert child is not None
        instance = None if task.instance is self._loaded else task.instance
        self._loaded = task.instance
        timeout, most_bytes = self._limits.timeout, self._limits.bytes(self._workers, task.cores)
        child.send((instance, task.spec, task.seed, task.budget, task.start, timeout, task.cores))
        outcome = self._wait(child, task, most_bytes)
        leaks = child.memory() > most_bytes / 2 and outcome.status != "skipped"
        if leaks or child.descendants():
            child.kill()  # what this solver left behind must not burden the next
        return outcome

    def close(self) -> None:
        """End the process. It may be called from another thread, during a run."""
        with self._lock:
            self._closed = True
            if self._child:
                self._child.kill()

    def _replace_child(self) -> None:
        if self._child:
            self._child.kill()
        self._child, self._loaded = Child(self._echo), None

    def _wait(self, child: Child, task: "Task", most_bytes: float) -> UncheckedRun:
        began, allowed, polls = time.monotonic(), _WARM_UP_SECONDS, 0
        quiet_until = _QUIET_SECONDS
        while True:
            reply, polls = None, polls + 1
            with suppress(queue.Empty):
                reply = child.replies.get(timeout=_POLL_SECONDS)
            seconds = time.monotonic() - began
            if isinstance(reply, UncheckedRun):
                return reply
            if seconds > quiet_until:
                quiet_until = math.inf
                notice(
                    "warming up: a solver's first run compiles its code, for up to half a minute"
                )
            if reply == STARTED:
                began, allowed, quiet_until = time.monotonic(), self._limits.seconds(task), math.inf
            elif reply == ENDED or not child.alive():
                return ended("error", child.cause_of_death(), seconds)
            elif seconds > allowed:
                child.kill()
                return ended("timeout", f"it was stopped after {seconds:.1f} s", seconds)
            elif child.memory(polls % _POLLS_PER_SCAN == 0) > most_bytes:
                child.kill()
                limit = f"{most_bytes / 2**30:.3g} GB"
                return ended("error", f"it used more than the memory limit of {limit}", seconds)


@contextmanager
def started_workers(limits: Limits, jobs: int, solver: object) -> Iterator[list[Worker]]:
    """What the solver prints goes to standard error."""
    require_jobs(jobs)
    workers = [Worker(limits, jobs, echo=True) for _ in range(jobs)]
    try:
        for worker in workers:
            worker.start(solver if isinstance(solver, str) else "")
        yield workers
    finally:
        for worker in workers:
            worker.close()


def require_jobs(jobs: int) -> None:
    if not 1 <= jobs <= 1024:
        raise InputError(f"--jobs is {jobs}; it must be from 1 to 1024")

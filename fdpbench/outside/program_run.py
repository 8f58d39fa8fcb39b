"""One run of a program: its scratch folder, its deadlines, and what its output comes to."""

import glob
import os
import re
import shutil
import signal
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from ..contract.problem import Problem
from ..contract.solver import Result, Run
from ..formats.native.instance_json import dump_instance
from ..formats.vrplib.writing import dump_vrp
from ..model.instance import Instance
from .attempt import Attempt, Judge
from .printed_plans import printed_json, printed_sols
from .process import Deadlines, Ending, run_process
from .program_file import ProgramFile, filled

SCRATCH = "FDPBENCH_SCRATCH"
"""The variable that names a worker's scratch folder, which is removed even if the worker dies."""
UNTIMED_SECONDS = 3600.0
PAST_THE_LIMIT = "it ran more than 10% past its time limit"

_NO_LIMIT_ON_EVALUATIONS = 2**31 - 1
_MOST_PLANS, _MOST_FILES = 100_000, 1_000
_LATE = 1.1


def deadlines(file: ProgramFile, run: Run, stations: int, timeout: float | None) -> Deadlines:
    """A program that is told when to end gets the grace before the signal, and others after it."""
    grace = 3 + stations / 500
    if run.time_limit is None or file.uses("time_limit") or file.uses("max_evals"):
        last = timeout or (run.time_limit + grace if run.time_limit else UNTIMED_SECONDS)
        return Deadlines(last, last + 1)
    last = min(run.time_limit, timeout or run.time_limit)
    return Deadlines(last, last + grace)


def run_program(
    file: ProgramFile,
    parameters: Mapping[str, Any],
    problem: Problem,
    run: Run,
    timeout: float | None,
) -> Attempt:
    limits = deadlines(file, run, problem.stations, timeout)
    most_bytes = int(2**26 + 20_000 * problem.stations + 2_000 * min(limits.kill, 1e5))
    with _scratch() as scratch:
        (folder := scratch / "run").mkdir()
        values = {
            **parameters,
            "folder": str(folder),
            "instance": str(_write_instance(scratch / "instance", problem.instance, file.instance)),
            "plan": str(folder / ("plan.sol" if file.instance == "vrp" else "plan.json")),
            "time_limit": float(run.time_limit or limits.terminate),
            "max_evals": run.max_evals or _NO_LIMIT_ON_EVALUATIONS,
            "seed": run.seed,
            "vehicles": problem.vehicles,
        }
        pattern = "{plan}" if file.uses("plan") else file.plan
        command = [filled(word, values) for word in file.command]
        try:
            ending = run_process(command, folder, limits, 0 if pattern else most_bytes)
        except OSError as error:
            return Attempt(Result(message=f"it cannot be started: {error.strerror}"), "error", 0.0)
        reading = _Reading(problem, file.instance == "json", ending, run.time_limit)
        if pattern:
            literal = {k: glob.escape(v) if isinstance(v, str) else v for k, v in values.items()}
            found = glob.iglob(filled(pattern, literal), root_dir=folder, recursive=True)  # noqa: PTH207
            reading.read_files([folder / name for name in islice(found, _MOST_FILES)], most_bytes)
        else:
            reading.read_output()
        return reading.attempt("wrote" if pattern else "printed")


@contextmanager
def _scratch() -> Iterator[Path]:
    if name := os.environ.get(SCRATCH):
        Path(name).mkdir(0o700, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="fdpbench-", dir=name) as folder:
        yield Path(folder)
    if name:
        shutil.rmtree(name, ignore_errors=True)


def _write_instance(folder: Path, instance: Instance, kind: str) -> Path:
    """Under its own name, as far as a file can have it."""
    name = re.sub(r"[/\\\x00-\x1f]", "_", instance.name).encode(errors="replace")[:150]
    path = folder / f"{name.decode(errors='ignore').lstrip('.') or '_'}.{kind}"
    folder.mkdir()
    path.write_bytes(_instance_file(instance, kind))
    return path


@lru_cache(maxsize=2)
def _instance_file(instance: Instance, kind: str) -> bytes:
    if kind == "json":
        return dump_instance(instance).encode()
    return instance.vrplib_file or dump_vrp(instance).encode()


class _Reading:
    """The plans are checked after the program has ended, so that checking cannot slow it."""

    def __init__(
        self, problem: Problem, is_json: bool, ending: Ending, limit: float | None
    ) -> None:
        self._judge, self._is_json, self._ending = Judge(problem), is_json, ending
        self._limit = limit or float("inf")
        self._plans_in = printed_json if is_json else printed_sols
        self._is_flooded, self._shows_progress = ending.output.is_flooded, False
        self._remarks: dict[str, None] = {}

    def read_output(self) -> None:
        """A plan that comes after the limit counts only if none came before it."""
        output, judge, seen = self._ending.output, self._judge, set[int]()
        last_resort, count = False, 0
        for plan in () if self._is_flooded else self._plans_in(bytes(output.data)):
            seconds, count = output.arrival(plan.end), count + 1
            if count > _MOST_PLANS:
                self._is_flooded = True
                return
            last_resort = last_resort or (seconds > self._limit and judge.best is None)
            if not plan.is_whole:
                judge.fault = "its plan is cut off" + ("" if self._is_json else " before its Cost")
            elif seconds > self._limit and not last_resort:
                self._remarks["plans that came after the time limit do not count"] = None
            elif hash(plan.text) not in seen:
                seen.add(hash(plan.text))
                judge.weigh(plan.text, self._is_json, seconds)
        if last_resort:
            self._remarks["its first plan came after the time limit"] = None
        elif judge.improvements:
            first = judge.improvements[0].seconds
            self._shows_progress = count > 1 or self._ending.seconds > _LATE * first + 0.1

    def read_files(self, paths: list[Path], most_bytes: int) -> None:
        for path in sorted(filter(Path.is_file, paths)):
            if (most_bytes := most_bytes - path.stat().st_size) < 0:
                self._is_flooded = True
                return
            data = path.read_bytes()
            if self._is_json:
                self._judge.weigh(data.decode("utf-8-sig", "replace"), True)
                continue
            for plan in islice(printed_sols(data), _MOST_PLANS):
                if plan.is_whole or self._ending.code == 0:
                    self._judge.weigh(plan.text, False)
                else:
                    self._judge.fault = "its plan is cut off before its Cost"
        if self._ending.seconds > _LATE * self._limit:
            self._remarks[PAST_THE_LIMIT] = None

    def attempt(self, verb: str) -> Attempt:
        ending, judge = self._ending, self._judge
        crash = _crash(ending)
        if judge.best and not self._is_flooded:
            remarks = [*self._remarks, *([crash + _last_words(ending)] if crash else [])]
            progress = tuple(judge.improvements) if self._shows_progress else ()
            result = judge.result(*remarks)
            return Attempt(result, None, ending.seconds, ending.cpu_seconds, progress)
        if self._is_flooded:
            status, cause = "error", "it flooded its output"
        elif crash:
            status, cause = "error", crash
        elif judge.fault:
            status, cause = "invalid", judge.fault
        elif ending.was_stopped:
            status, cause = "timeout", f"it {verb} no plan in {ending.seconds:.1f} s"
        else:
            status, cause = "error", f"it {verb} no plan"
        message = cause + _last_words(ending, with_output=status != "invalid")
        return Attempt(Result(message=message), status, ending.seconds, ending.cpu_seconds)


def _crash(ending: Ending) -> str:
    if ending.was_stopped or ending.code == 0:
        return ""
    if ending.code > 0:
        return f"it ended with exit status {ending.code}"
    return f"it died of signal {-ending.code} ({signal.strsignal(-ending.code)})"


def _last_words(ending: Ending, with_output: bool = False) -> str:
    """The end of its error output. Some programs print their errors on standard output."""
    tail = ending.errors.tail.strip() or (ending.output.tail.strip() if with_output else b"")
    words = " ".join(tail.decode(errors="replace").split())
    return f"; it last printed: {words}" if words else ""

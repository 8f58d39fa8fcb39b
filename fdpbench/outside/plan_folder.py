"""A folder of plans that were computed elsewhere, as a solver. Each file is one run."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple, Self

from ..catalogue.sources import natural_order
from ..contract.local_modules import digest_of
from ..contract.origin import Origin
from ..contract.parameters import Parameter
from ..contract.problem import Problem
from ..contract.solver import Result, Run, Solver
from ..errors import InputError, located
from ..formats.plumbing.files import kind_of, read_text
from ..messages.notices import notice
from ..messages.wording import listed, quoted
from ..model.rules import ALL_RULES
from .attempt import Attempt, Judge, OutsideSolver
from .printed_plans import printed_sols

TIMES = "times.csv"
_SEED = re.compile(r"(?i)seed[-_=]?(\d{1,9})(?!\d)|^\W*_?(\d{1,9})(?:\.[a-z]+)+$")


class PlanFile(NamedTuple):
    name: str
    """Its path within the folder."""
    text: str
    fault: str
    """Why it cannot be read."""
    seconds: float | None = None

    @property
    def facts(self) -> dict[str, str]:
        return {"file": self.name, "hash": digest_of(self.text.encode())}


@dataclass(frozen=True)
class PlanFolder(Origin):
    label: str
    files: tuple[PlanFile, ...]
    digest: str
    has_repeats: bool = False
    """Whether some instance has several files."""

    @classmethod
    def read(cls, folder: Path, label: str) -> Self:
        visible = [path.relative_to(folder) for path in _files_below(folder, set())]
        found = {n: _plan_file(folder, n) for n in sorted(visible, key=natural_order)}
        others = (n for n, file in found.items() if not file and kind_of(n) != ".vrp")
        if passed := [name.as_posix() for name in others if name.name != TIMES]:
            notice(f"{label}: not plans, and passed over: {listed(passed)}")
        if not (files := [file for file in found.values() if file]):
            raise InputError("the folder holds no plan (.sol or .json)")
        if (folder / TIMES).is_file():
            with located(TIMES):
                files = _timed(files, read_text(folder / TIMES, has_names=True), label)
        return cls(label, tuple(files), digest_of(repr(sorted(files)).encode()))

    @property
    def version(self) -> str:
        return self.digest

    def parameters(self) -> dict[str, Parameter]:
        return {}

    def solver_class(self) -> type[Solver]:
        return _class_with(self.has_repeats)

    def build(self, values: Mapping[str, Any]) -> Solver:
        return self.solver_class()(file=self.files[0] if self.files else None)  # type: ignore[call-arg]

    def runs(self, instances: Iterable[str]) -> dict[str, dict[int, "PlanFolder"]]:
        """For each instance's name and each seed, the folder cut down to that run's file."""
        own: dict[str, list[PlanFile]] = {name: [] for name in instances}
        strays = []
        for file in self.files:
            if owners := [name for name in own if _belongs(file, name)]:
                own[max(owners, key=len)].append(file)
            else:
                strays.append(file.name)
        if not any(own.values()):
            raise InputError(
                f"{self.label}: no file's name begins with that of an instance, such as "
                f"{next(iter(own))}; it has {listed(strays, 3)}"
            )
        if strays:
            notice(f"{self.label}: these belong to no instance here: {listed(strays)}")
        blank = replace(self, files=(), has_repeats=any(len(files) > 1 for files in own.values()))
        return {
            name: {seed: replace(blank, files=(file,)) for seed, file in _seeded(name, files)}
            or {0: blank}
            for name, files in own.items()
        }


class _FileSolver(OutsideSolver):
    tanker_rules = ALL_RULES
    uses_its_time = False

    file: PlanFile | None

    def skip(self, problem: Problem) -> str | None:
        return None if self.file else "the folder has no plan for it"

    def attempt(self, problem: Problem, run: Run, timeout: float | None) -> Attempt:
        assert self.file
        judge, text = Judge(problem), self.file.text
        if kind_of(Path(self.file.name)) == ".json":
            judge.weigh(text, True)
        else:
            for plan in printed_sols(text.encode()):
                judge.weigh(plan.text, False)
                if not (plan.is_whole or (judge.best and judge.best.complete)):
                    judge.remarks["a short plan has no Cost line, and may be cut off"] = None
        if judge.best:
            return Attempt(judge.result(), None, self.file.seconds)
        fault = self.file.fault or judge.fault or "it has no line like 'Route #1: 4 2 7'"
        return Attempt(Result(message=f"{self.file.name}: {fault}"), "invalid", self.file.seconds)


@cache
def _class_with(seeded: bool) -> type[Solver]:
    return type("PlanFolder", (_FileSolver,), {"seeded": seeded})


def _files_below(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Links are followed, and a broken one counts as a file."""
    seen.add(folder.resolve())
    for path in sorted(path for path in folder.iterdir() if not path.name.startswith(".")):
        if path.is_file() or not path.exists():
            yield path
        elif path.is_dir() and path.resolve() not in seen:
            yield from _files_below(path, seen)


def _plan_file(folder: Path, name: Path) -> PlanFile | None:
    """None if the file is something else. A damaged plan is a run that has failed."""
    if (kind := kind_of(name)) not in (".sol", ".json", ".txt"):
        return None
    shown = name.as_posix().encode(errors="replace").decode()
    try:
        text = read_text(folder / name)
    except (InputError, OSError) as error:
        cause = getattr(error, "strerror", error)
        return None if kind == ".txt" else PlanFile(shown, "", str(cause))
    if kind == ".txt" and next(printed_sols(text.encode()), None) is None:
        return None
    if kind == ".json" and not re.search(r'"routes"|"fdp-plan"', text):
        return None
    return PlanFile(shown, text, "")


def _belongs(file: PlanFile, instance: str) -> bool:
    """CMT10.sol is no plan for CMT1."""
    name = PurePosixPath(file.name).name
    meeting = name[len(instance) - 1 : len(instance) + 1]
    return name.startswith(instance) and not (len(meeting) == 2 and meeting.isdigit())


def _seeded(instance: str, files: list[PlanFile]) -> Iterator[tuple[int, PlanFile]]:
    """With the seeds in their names if each has its own, and else numbered from 0."""
    endings = (PurePosixPath(file.name).name.removeprefix(instance) for file in files)
    seeds = [int(found[1] or found[2]) for found in map(_SEED.search, endings) if found]
    return zip(seeds, files, strict=True) if len({*seeds}) == len(files) else enumerate(files)


def _timed(files: list[PlanFile], text: str, label: str) -> list[PlanFile]:
    lines = text.split("\n")
    for start, delimiter in ((n, mark) for n in range(min(10, len(lines))) for mark in ",;\t"):
        rows = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True)
        titles = [title.strip().casefold() for title in next(rows, [])]
        if {"file", "seconds"} <= {*titles}:
            break
    else:
        raise InputError("it needs the columns file and seconds")
    seconds: dict[str, float | None] = {}
    decimal_marks: set[str] = set()
    for number, cells in enumerate(rows, start + 2):
        row = dict(zip(titles, map(str.strip, cells), strict=False))
        if any(row.values()):
            with located(f"line {number}"):
                name = row.get("file", "").replace("\\", "/").removeprefix("./")
                if name in seconds:
                    raise InputError(f"{quoted(name)} stands twice")
                if any(cell.strip() for cell in cells[len(titles) :]):
                    raise InputError("it has more cells than the header")
                seconds[name] = _seconds(cell := row.get("seconds", ""), delimiter)
                decimal_marks |= {*cell} & {".", ","}
                if len(decimal_marks) > 1:
                    raise InputError(
                        f"seconds is {quoted(cell)}, and the column has both points and commas; "
                        "write it without marks between thousands"
                    )
    if unknown := [*seconds.keys() - {file.name for file in files}]:
        notice(f"{label}: {TIMES} names files that are not there: {listed(sorted(unknown))}")
    if untimed := [file.name for file in files if file.name not in seconds]:
        notice(f"{label}: {TIMES} has no row for {listed(untimed)}")
    return [file._replace(seconds=seconds.get(file.name)) for file in files]


def _seconds(cell: str, delimiter: str) -> float | None:
    """A comma is a decimal mark only where it does not part the cells."""
    if not cell:
        return None
    try:
        value = float(cell if delimiter == "," else cell.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise InputError(f"seconds is {quoted(cell)}; it must be a number from 0")
    return value

"""From the solvers that a user names to specs: files, programs, folders, classes and grids."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator
from os import PathLike, fspath
from pathlib import Path
from typing import TypeAlias

from ..contract.parameters import parameters_of, parse_settings
from ..contract.python_object import PythonObject
from ..contract.registry import (
    Spec,
    checked_spec,
    declared_parameters,
    is_registered,
    parse_spec,
    split_spec,
)
from ..contract.solver import Solver, is_solver
from ..errors import InputError, located
from ..messages.wording import quoted
from ..outside.plan_folder import PlanFolder
from ..outside.program import Program

NamedSolver: TypeAlias = str | PathLike[str] | type[Solver] | Solver
NamedSolvers: TypeAlias = NamedSolver | Iterable[NamedSolver]

_MOST_COLUMNS = 1_000
_SPEC_IN_A_LIST = re.compile(r"(?:=\s*\[[^\]=]*\]|[^,])+")


def parse_specs(solvers: NamedSolvers) -> list[Spec]:
    """Read a list of solvers, or one text with commas between them."""
    specs: dict[tuple[str, str], Spec] = {}
    for solver in each_solver(solvers):
        spec = _of_text(solver) if isinstance(solver, str) else _of_object(solver)
        specs.setdefault((spec.label, spec.version), spec)
    if not specs:
        raise InputError("the list of solvers is empty")
    return list(specs.values())


def each_solver(solvers: NamedSolvers) -> Iterator[str | type[Solver] | Solver]:
    """With each grid expanded."""
    in_one_text = isinstance(solvers, str)
    if isinstance(solvers, str):
        solvers = _SPEC_IN_A_LIST.findall(solvers)
    for solver in solvers if isinstance(solvers, Iterable) else [solvers]:
        if not isinstance(solver, str | PathLike):
            yield solver
        elif text := fspath(solver).strip():
            with located(f"solver {quoted(text)}"):
                labels = _grid(text, in_one_text)
            yield from labels


def _grid(text: str, in_one_text: bool) -> list[str]:
    """A spec for each combination of the values in brackets."""
    if not re.search(r"=\s*\[", text):
        return [text]
    name, settings = split_spec(text)
    is_program = name.lower().endswith(".toml")
    declared = {} if is_program else declared_parameters(name)
    choices = []
    for setting in settings:
        key, _, value = (part.strip() for part in setting.partition("="))
        # A Python solver's own text may have brackets. Only a comma within one text makes a grid.
        is_text = key in declared and declared[key].kind is str
        is_literal = is_text and not (in_one_text and "," in value)
        if is_literal or not (value.startswith("[") and value.endswith("]")):
            choices.append([setting])
            continue
        values = [part.strip() for part in value[1:-1].split(",")]
        if not all(values):
            raise InputError(f"the grid of {key} has an empty value; write it like {key}=[1,5]")
        choices.append([f"{key}={part}" for part in values])
    if math.prod(map(len, choices)) > _MOST_COLUMNS:
        raise InputError(
            f"its grid has more than {_MOST_COLUMNS:,} combinations; try fdpbench tune"
        )
    return [":".join([name, *chosen]) for chosen in itertools.product(*choices)]


def _of_text(label: str) -> Spec:
    name, settings = split_spec(label)
    with located(f"solver {quoted(label)}"):
        if name.lower().endswith(".toml"):
            path = Path(name).expanduser().absolute()
            program = Program.read(path, settings)
            return checked_spec(label, str(path), program, dict(program.values))
        if not is_registered(name) and (folder := Path(label).expanduser()).is_dir():
            return checked_spec(label, label, PlanFolder.read(folder, label), {})
    return parse_spec(label)


def _of_object(given: type[Solver] | Solver) -> Spec:
    solver_class = given if isinstance(given, type) else type(given)
    if not is_solver(solver_class):
        raise InputError(
            f"the solver {quoted(given)} is no name, no path, and no fdpbench.Solver with a solve "
            "method"
        )
    name, declared = solver_class.__name__, parameters_of(solver_class)
    with located(f"solver {name}"):
        solver = given if isinstance(given, Solver) else given(**parse_settings(declared, []))
        values = {key: getattr(solver, key) for key in declared}
        plain = {k: v if type(v) in (int, float, bool, str) else repr(v) for k, v in values.items()}
        changed = (
            f"{k}={v}" for k, v in plain.items() if repr(values[k]) != repr(declared[k].default)
        )
        return checked_spec(":".join([name, *changed]), name, PythonObject(solver), plain)

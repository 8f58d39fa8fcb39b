"""Running a solver once, and reducing whatever it returns to plain data."""

import math
import operator
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..contract.problem import Problem
from ..contract.registry import Spec, installed_version
from ..contract.solver import Improvement, Result, Run
from ..messages.wording import listed, quoted
from ..model.plan import Plan
from ..outside.attempt import Attempt, OutsideSolver
from ..outside.process import children_cpu_seconds
from .protocol import Budget
from .provenance import environment

_LONGEST_MESSAGE = 2_000
_warm: set[type] = set()


@dataclass(frozen=True)
class UncheckedRun:
    """What a solver claims. Nothing in it has been scored."""

    result: Result = field(default_factory=Result)
    status: str | None = None
    """skipped, invalid, timeout or error; None if the checker is to decide."""
    seconds: float | None = 0.0
    improvements: tuple[Improvement, ...] = ()
    environment: dict[str, Any] = field(default_factory=environment)
    version: str | None = None
    """The version of the solver that made the result."""
    cpu_seconds: float | None = None


def ended(status: str, message: object, seconds: float | None = 0.0) -> UncheckedRun:
    return UncheckedRun(Result(message=_plain_text(message)), status, seconds)


def run_solver(
    problem: Problem,
    spec: Spec,
    seed: int,
    budget: Budget,
    started: Callable[[], None],
    start: Plan | None = None,
    timeout: float | None = None,
    cores: int = 1,
) -> UncheckedRun:
    """Run the solver in this process. `started` is called when warming up is over."""
    run = None
    try:
        solver = spec.build()
        if foreign := [rule for rule in problem.rules if rule not in solver.tanker_rules]:
            return ended("skipped", f"it does not handle {listed(foreign)}")
        if reason := solver.skip(problem):
            return ended("skipped", reason)
        if type(solver) not in _warm:
            solver.warm_up()
            _warm.add(type(solver))
        solver.warm_up_for(problem)
        started()
        routes = problem.routes(start) if start and solver.takes_a_start else None
        run = Run(seed, *budget, routes, cores=cores)
        if isinstance(solver, OutsideSolver):
            return _of_attempt(solver.attempt(problem, run, timeout))
        cpu_before = _cpu_seconds()
        result = solver.solve(problem, run)
        cpu_seconds, seconds = _cpu_seconds() - cpu_before, run.elapsed()
    except (Exception, SystemExit) as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}, line {place.lineno}"
        return ended(
            "error", f"{type(error).__name__}: {error} ({where})", run.elapsed() if run else 0
        )
    try:
        curve = tuple(_plain_improvement(problem, step) for step in run.improvements)
        plain = _plain_result(problem, result)
    except Exception as error:
        return ended("invalid", f"the solver's answer makes no sense: {error}", seconds)
    version = installed_version(spec.name, spec.source)
    return UncheckedRun(plain, None, seconds, curve, version=version, cpu_seconds=cpu_seconds)


def _of_attempt(attempt: Attempt) -> UncheckedRun:
    result = replace(attempt.result, message=_plain_text(attempt.result.message))
    return UncheckedRun(
        result,
        attempt.status,
        attempt.seconds,
        attempt.improvements,
        cpu_seconds=attempt.cpu_seconds,
    )


def _cpu_seconds() -> float:
    return time.process_time() + children_cpu_seconds()


def _plain_result(problem: Problem, result: object) -> Result:
    if not isinstance(result, Result):
        raise TypeError(f"it is {quoted(result)}, not a fdpbench.Result")
    if result.optimal not in (True, False):
        raise TypeError(f"optimal is {quoted(result.optimal)}")
    return Result(
        None if result.routes is None else _plain_routes(problem, result.routes),
        bool(result.optimal),
        None if result.bound is None else _finite("the bound", result.bound),
        _plain_count(result.evaluations),
        _plain_text(result.message),
        {_plain_text(name): _finite(name, value) for name, value in result.counters.items()},
    )


def _plain_improvement(problem: Problem, step: Improvement) -> Improvement:
    counts = _plain_count(step.evaluations), _plain_count(step.iteration)
    return Improvement(float(step.seconds), *counts, _plain_routes(problem, step.routes))


def _plain_routes(problem: Problem, routes: Any) -> list[list[int]]:
    plain = [[*map(operator.index, route)] for route in routes]
    if any(plain[problem.vehicles :]):
        raise ValueError(f"it has {len(plain)} routes for {problem.vehicles} vehicles")
    with_terminals = "reloads" in problem.rules or problem.starts_empty.any()
    points = len(problem.legs) - 1 if with_terminals else problem.stations
    for route in filter(None, plain):
        for stop in (min(route), max(route)):
            if not 0 <= stop < points:
                raise ValueError(f"stop {stop} is not between 0 and {points - 1}")
    return plain


def _plain_count(count: Any) -> int | None:
    if count is not None and not 0 <= operator.index(count) < 2**63:
        raise ValueError(f"it counts {quoted(count)} evaluations or iterations")
    return None if count is None else int(count)


def _finite(what: str, value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{what} is {value}")
    return float(value)


def _plain_text(text: object) -> str:
    return str(text)[:_LONGEST_MESSAGE].encode(errors="replace").decode()

"""A finished run, as the checker judged it and as the store keeps it."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..contract.problem import Problem
from ..messages.wording import listed
from ..model.checker import Score, check
from ..model.plan import Plan
from ..model.ranking import Standing, exceeds
from ..outside.plan_folder import PlanFolder
from .task import ELSEWHERE, Task
from .unchecked_run import UncheckedRun

ACCEPTED = ("optimal", "feasible")
FAILED = ("invalid", "timeout", "error")


class TracePoint(NamedTuple):
    seconds: float | None
    evaluations: int | None
    iteration: int | None
    served: int
    travel: float
    cost: float
    high: int = 0
    low: int = 0

    def standing(self, stations: int) -> Standing:
        return Standing(stations, self.served, self.travel, self.cost, self.high, self.low)


@dataclass(frozen=True)
class CheckedRun:
    key: str
    instance: str
    fingerprint: str
    stations: int
    solver: str
    column: str
    version: str
    parameters: dict[str, Any]
    finds_plans: bool
    seeded: bool
    protocol: str
    time_limit: float | None
    max_evals: int | None
    seed: int
    status: str
    message: str
    seconds: float | None
    """None for a run that was made elsewhere, and whose time is not known."""
    evaluations: int | None
    counters: dict[str, float]
    environment: dict[str, Any]
    bound: float | None = None
    plan: Plan | None = None
    served: int | None = None
    travel: float | None = None
    service: float | None = None
    fitness: float | None = None
    trace: list[TracePoint] = field(default_factory=list)
    """Each plan that it reported, and last the one that it ended with."""
    routes: int | None = None
    cpu_seconds: float | None = None
    high: int = 0
    """How many of the served stations have a high priority."""
    low: int = 0

    @property
    def is_from_elsewhere(self) -> bool:
        return self.protocol == ELSEWHERE

    @property
    def standing(self) -> Standing | None:
        """None unless the checker accepted a plan."""
        if self.served is None or self.travel is None or self.service is None:
            return None
        cost = self.travel + self.service
        return Standing(self.stations, self.served, self.travel, cost, self.high, self.low)


def check_run(task: Task, problem: Problem, unchecked: UncheckedRun) -> CheckedRun:
    """Put the run's plan, and each plan on its way there, through the checker."""
    run, result = _unscored(task, unchecked), unchecked.result
    if unchecked.version not in (None, task.spec.version):
        changed = f"its version changed to {unchecked.version} after the command began"
        return replace(run, status="error", message=changed, bound=None)
    if unchecked.status or result.routes is None:
        return run
    plan = problem.plan(result.routes)
    score = check(task.instance, plan)
    faults = list(score.violations)
    if result.bound is not None and not score.unserved and exceeds(result.bound, score.travel):
        faults.append(f"its bound {result.bound:g} is above its own travel {score.travel:g}")
    if faults:
        return replace(run, status="invalid", message=listed(faults, 3), plan=plan, bound=None)
    last = _point(unchecked.seconds, result.evaluations, None, score)
    return replace(
        run,
        status="optimal" if result.optimal else "feasible",
        plan=plan,
        served=score.served,
        high=score.high,
        low=score.low,
        travel=score.travel,
        service=score.service,
        fitness=score.fitness,
        routes=len(plan.routes),
        trace=[*_trace(problem, unchecked), last],
    )


def _trace(problem: Problem, unchecked: UncheckedRun) -> list[TracePoint]:
    points = []
    for seconds, evaluations, iteration, routes in unchecked.improvements:
        score = check(problem.instance, problem.plan(routes))
        if score.feasible:
            points.append(_point(seconds, evaluations, iteration, score))
    return points


def _point(
    seconds: float | None, evaluations: int | None, iteration: int | None, score: Score
) -> TracePoint:
    figures = score.served, score.travel, score.cost, score.high, score.low
    return TracePoint(seconds, evaluations, iteration, *figures)


def _unscored(task: Task, unchecked: UncheckedRun) -> CheckedRun:
    solver, result = task.spec.solver_class, unchecked.result
    parameters, seconds = dict(task.spec.parameters), unchecked.seconds
    if isinstance(folder := task.spec.source, PlanFolder):
        parameters = folder.files[0].facts if folder.files else {}
        seconds = folder.files[0].seconds if folder.files else None
    return CheckedRun(
        key=task.key,
        instance=task.instance.name,
        fingerprint=task.instance.fingerprint,
        stations=len(task.instance.stations),
        solver=task.spec.label,
        column=task.column,
        version=task.spec.version,
        parameters=parameters,
        finds_plans=solver.finds_plans,
        seeded=solver.seeded,
        protocol=task.protocol,
        time_limit=task.budget.time_limit,
        max_evals=task.budget.max_evals,
        seed=task.seed,
        status=unchecked.status or "no_plan",
        message=result.message,
        seconds=seconds,
        cpu_seconds=unchecked.cpu_seconds,
        evaluations=result.evaluations,
        counters=dict(result.counters),
        environment=unchecked.environment,
        bound=result.bound,
    )

"""One run of one solver on one instance."""

from dataclasses import dataclass

from ..contract.problem import Problem
from ..contract.registry import parse_specs
from ..errors import InputError
from ..experiment.checked_run import ACCEPTED, check_run
from ..experiment.protocol import Protocol
from ..experiment.task import Task, plan_tasks
from ..experiment.unchecked_run import run_solver
from ..experiment.workers.worker import Limits, Worker
from ..model.checker import Score, check
from ..model.instance import Instance
from ..model.plan import Plan

HEURISTIC_SECONDS, EXACT_SECONDS = 3.0, 60.0
_PAIRS_PER_SECOND = 4_000_000


@dataclass(frozen=True)
class Solution:
    """`plan` and `score` are None unless the status is "optimal" or "feasible"."""

    solver: str
    status: str
    plan: Plan | None
    score: Score | None
    seconds: float
    evaluations: int | None
    bound: float | None
    message: str


def single_task(
    instance: Instance, solver: str, seed: int, time_limit: float | None, max_evals: int | None
) -> Task:
    specs = parse_specs(solver)
    if len(specs) > 1:
        raise InputError("solve takes one solver; compare takes a list")
    seconds = max(HEURISTIC_SECONDS, len(instance.stations) ** 2 // _PAIRS_PER_SECOND)
    seconds = EXACT_SECONDS if specs[0].solver_class.exact else seconds
    protocol = Protocol(1, seed, time_limit, max_evals, default_seconds=seconds)
    return plan_tasks([instance], specs, protocol)[0]


def solve_task(task: Task, isolated: Limits | None = None) -> Solution:
    """Run it in this process or, with limits, in a worker that can be stopped."""
    problem = Problem.of(task.instance)
    if isolated is None:
        outcome = run_solver(problem, task.spec, task.seed, task.budget, lambda: None)
    else:
        worker = Worker(isolated, echo=True)
        try:
            outcome = worker.run(task)
        finally:
            worker.close()
    run = check_run(task, problem, outcome)
    plan = run.plan if run.status in ACCEPTED else None
    score = None if plan is None else check(task.instance, plan)
    return Solution(
        run.solver, run.status, plan, score, run.seconds, run.evaluations, run.bound, run.message
    )

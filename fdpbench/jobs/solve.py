"""One solver on one instance: one run, or the best of several side by side."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from ..analysis.refutation import RECORD, Refuter, Witness, witnesses
from ..contract.problem import Problem
from ..contract.registry import Spec
from ..contract.solver import Solver
from ..errors import InputError
from ..experiment.checked_run import ACCEPTED, FAILED, CheckedRun, check_run
from ..experiment.protocol import Protocol
from ..experiment.specs import NamedSolver, parse_specs
from ..experiment.task import Task, plan_tasks
from ..experiment.unchecked_run import UncheckedRun, run_solver
from ..experiment.workers.worker import Worker
from ..messages.notices import notice
from ..model.bracket import Bracket
from ..model.checker import Score, check
from ..model.instance import Instance
from ..model.plan import Plan
from ..model.timetables import with_timetables
from ..outside.plan_folder import PlanFolder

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
    changes: tuple[str, ...] = ()
    """After replanning: what was dropped or repaired, and what to tell each driver."""
    contradictions: tuple[str, ...] = ()
    """Each claim of an optimum or a bound that a checked plan refutes. It has been dropped."""
    changed: tuple[str, ...] = ()
    """After replanning: the vehicles whose drivers must be told."""


def solve_tasks(
    instance: Instance,
    solver: NamedSolver,
    seed: int,
    time_limit: float | None,
    max_evals: int | None,
    jobs: int = 1,
    in_a_hurry: bool = False,
) -> list[Task]:
    """A run for each core, with the seeds from `seed` on; or one run that shares the cores.

    `in_a_hurry`, as when drivers are waiting, a heuristic's default time is halved.
    """
    specs = parse_specs(solver)
    if len(specs) > 1:
        raise InputError("solve takes one solver; compare takes a list")
    if isinstance(specs[0].source, PlanFolder):
        raise InputError(
            f"{specs[0].label} is a folder of plans; compare takes it, and check a plan"
        )
    seconds = max(HEURISTIC_SECONDS, len(instance.stations) ** 2 // _PAIRS_PER_SECOND)
    seconds = seconds / 2 if in_a_hurry else seconds
    seconds = EXACT_SECONDS if specs[0].solver_class.exact else seconds
    protocol = Protocol(jobs, seed, time_limit, max_evals, default_seconds=seconds)
    tasks = plan_tasks([instance], specs, protocol)
    if jobs > 1 and _shares_cores(specs[0], instance):
        return [replace(tasks[0], cores=jobs)]
    if jobs > 1 and not specs[0].solver_class.seeded:
        notice(f"{specs[0].label} makes no random choices, so it runs on one core")
    return tasks


def _shares_cores(spec: Spec, instance: Instance) -> bool:
    if spec.solver_class.shares_cores is Solver.shares_cores:
        return False
    problem = Problem.of(instance)
    try:
        return bool(spec.build().shares_cores(problem))
    except (Exception, SystemExit) as error:
        reason = f"{type(error).__name__}: {error}"
        notice(f"{spec.label} could not say whether it shares cores, so it does not ({reason})")
        return False


def best_solution(
    tasks: list[Task], workers: Sequence[Worker], known: Callable[[], Bracket]
) -> Solution:
    problem = Problem.of(tasks[0].instance)
    solution = solution_of(problem, tasks, run_tasks(problem, tasks, workers), known)
    if solution.plan is None or not problem.rules:
        return solution
    return replace(solution, plan=with_timetables(problem.instance, solution.plan))


def run_tasks(problem: Problem, tasks: list[Task], workers: Sequence[Worker]) -> list[UncheckedRun]:
    """Side by side in the workers, which can be stopped; or else in this process."""
    if not workers:
        return [
            run_solver(problem, t.spec, t.seed, t.budget, lambda: None, t.start, cores=t.cores)
            for t in tasks
        ]
    for spare in workers[len(tasks) :]:
        spare.close()
    pool = ThreadPoolExecutor(len(tasks))
    pool_runs = pool.map(Worker.run, workers, tasks)
    pool.shutdown(wait=False)  # so that Ctrl-C ends the wait at once
    return list(pool_runs)


def solution_of(
    problem: Problem, tasks: list[Task], finished: list[UncheckedRun], known: Callable[[], Bracket]
) -> Solution:
    """`known` looks up the best-known plan, which is needed only if a run claims something."""
    runs = [check_run(task, problem, run) for task, run in zip(tasks, finished, strict=True)]
    runs, contradictions = _upheld(runs, tasks[0], known)
    run = min(runs, key=lambda run: run.standing.order if run.standing else (math.inf,))
    for failed in (other for other in runs if other.status in FAILED and other is not run):
        notice(f"the run with the seed {failed.seed} failed: {failed.message}")
    plan = run.plan if run.status in ACCEPTED else None
    score = None if plan is None else check(problem.instance, plan)
    evaluations = run.evaluations and sum(other.evaluations or 0 for other in runs)
    return Solution(
        run.solver,
        run.status,
        plan,
        score,
        run.seconds or 0.0,
        evaluations,
        run.bound,
        run.message,
        contradictions=tuple(contradictions),
    )


def _upheld(
    runs: list[CheckedRun], task: Task, known: Callable[[], Bracket]
) -> tuple[list[CheckedRun], list[str]]:
    """The runs without their refuted claims, and a sentence on each such claim."""
    if all(run.status != "optimal" and run.bound is None for run in runs):
        return runs, []
    plans = [*witnesses(runs, prior := known())]
    if task.start is not None:
        plans.append(Witness("the start", check(task.instance, task.start).standing))
    refuter = Refuter(task.instance.name, task.instance, plans)
    refuter.weigh(RECORD, prior)
    return [*map(refuter.weigh_run, runs)], refuter.findings

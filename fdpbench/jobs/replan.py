"""Solving an instance from a plan for an earlier version of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..contract.problem import Problem
from ..dispatch.replanning.replanning import Replanning
from ..experiment.checked_run import FAILED
from ..experiment.protocol import Budget
from ..experiment.task import Task
from ..experiment.unchecked_run import UncheckedRun
from ..experiment.workers.worker import Worker
from ..messages.notices import notice
from ..messages.wording import listed
from ..model.bracket import Bracket
from ..model.checker import check
from ..model.instance import Instance
from ..model.plan import Plan
from .solve import Solution, run_tasks, solution_of

_ROUNDS, _SHARE_OF_A_ROUND = 6, 0.125
"""After its run on the whole fleet, a solver gets rounds on the few routes near the changes."""
_FEW_VEHICLES = 4


def replanned(
    instance: Instance,
    replanning: Replanning,
    tasks_for: Callable[[Instance], list[Task]],
    workers: Sequence[Worker],
    known: Callable[[], Bracket],
) -> Solution:
    spec = tasks_for(instance)[0].spec
    solver = spec.solver_class
    rest = replanning.whole(with_costs := "vehicle costs" in solver.tanker_rules)
    solution = Solution(
        spec.label, "feasible", None, None, 0.0, None, None, "nothing is left to plan"
    )
    is_whole = (
        rest.problem is not None and rest.problem.instance is instance and replanning.now is None
    )
    if problem := rest.problem:
        if not solver.takes_a_start:
            notice(
                f"{spec.label} starts afresh, so its plan counts only where it beats the old one"
            )
        is_calm = replanning.has_a_price and problem.vehicles > _FEW_VEHICLES
        rounds = _ROUNDS if is_calm and solver.takes_a_start and not solver.exact else 0
        tasks = [replace(task, start=rest.start) for task in tasks_for(problem.instance)]
        first = [_with_share(task, 1 - rounds * _SHARE_OF_A_ROUND) for task in tasks]
        finished = run_tasks(problem, first, workers)
        solution = solution_of(problem, first, finished, known if is_whole else Bracket)
        if solution.plan is None:
            return solution
        replanning.weigh(rest, _plans(problem, finished))
        for runs in _near_the_changes(replanning, tasks, workers, rounds, with_costs):
            solution = _with_effort(solution, runs)
    plan, changes, changed = replanning.outcome()
    if not (score := check(instance, plan)).feasible:
        message = listed(score.violations, 3)
        return replace(solution, status="invalid", plan=None, score=None, message=message)
    proved = is_whole and solution.score and not solution.score.standing.beats(score.standing)
    return replace(
        solution,
        status=solution.status if proved else "feasible",
        plan=plan,
        score=score,
        bound=solution.bound if is_whole else None,
        changes=changes,
        changed=changed,
    )


def _near_the_changes(
    replanning: Replanning,
    tasks: list[Task],
    workers: Sequence[Worker],
    rounds: int,
    with_costs: bool,
) -> Iterator[list[UncheckedRun]]:
    """Each round adds other drivers to those who are rung anyway; the last adds none."""
    tried = 0
    for number in reversed(range(rounds)):
        others = (2 if replanning.serves_all else 3) if number else 0
        rest, tried = replanning.part(tried, others, with_costs), tried + others
        if problem := rest.problem:
            own = [
                replace(
                    _with_share(task, _SHARE_OF_A_ROUND),
                    instance=problem.instance,
                    start=rest.start,
                    cores=1,
                )
                for task in tasks
            ]
            yield (finished := run_tasks(problem, own, workers))
            replanning.weigh(rest, _plans(problem, finished, only_the_last=True))
            for run in (run for run in finished if run.status in FAILED):
                notice(f"a run on a part of the day failed: {run.result.message}")
                return


def _with_share(task: Task, share: float) -> Task:
    seconds, evaluations = task.budget
    shared = Budget(seconds and seconds * share, evaluations and max(1, int(evaluations * share)))
    return task if share == 1 else replace(task, budget=shared)


def _plans(
    problem: Problem, runs: list[UncheckedRun], only_the_last: bool = False
) -> Iterator[Plan]:
    """Those that keep the rules. An early plan of a run may change fewer routes than its last."""
    for run in runs:
        found = [] if only_the_last else [step.routes for step in run.improvements]
        for routes in (*found, *filter(None, [run.result.routes])):
            if check(problem.instance, plan := problem.plan(routes)).feasible:
                yield plan


def _with_effort(solution: Solution, runs: list[UncheckedRun]) -> Solution:
    seconds = solution.seconds + max(run.seconds or 0.0 for run in runs)
    more = sum(run.result.evaluations or 0 for run in runs)
    return replace(
        solution, seconds=seconds, evaluations=solution.evaluations and solution.evaluations + more
    )

"""Solving an instance from a plan for an earlier version of it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..contract.problem import Problem
from ..dispatch.replanning.replanning import Replanning
from ..experiment.task import Task
from ..experiment.workers.worker import Worker
from ..messages.notices import notice
from ..messages.wording import listed
from ..model.bracket import Bracket
from ..model.checker import check
from ..model.instance import Instance
from ..model.plan import Plan
from .solve import Solution, run_tasks, solution_of


def replanned(
    instance: Instance,
    earlier: Plan,
    now: float | None,
    tasks_for: Callable[[Instance], list[Task]],
    workers: Sequence[Worker],
    known: Callable[[], Bracket],
) -> Solution:
    replanning, candidates = Replanning(instance, earlier, now), list[Plan]()
    tasks = [
        replace(task, start=replanning.start) for task in tasks_for(replanning.rest or instance)
    ]
    label = tasks[0].spec.label
    solution = Solution(label, "feasible", None, None, 0.0, None, None, "nothing is left to plan")
    if replanning.rest:
        if not tasks[0].spec.solver_class.takes_a_start:
            notice(f"{label} starts afresh, so its plan counts only where it beats the earlier one")
        finished = run_tasks(problem := Problem.of(replanning.rest), tasks, workers)
        solution = solution_of(problem, tasks, finished, known if now is None else Bracket)
        if solution.plan is None:
            return solution
        steps = (step.routes for run in finished for step in run.improvements)
        candidates = [solution.plan, *map(problem.plan, steps)]
    score = check(instance, plan := replanning.finished(candidates))
    if not score.feasible:
        return replace(
            solution, status="invalid", plan=None, score=None, message=listed(score.violations, 3)
        )
    proved = now is None and solution.score and not solution.score.standing.beats(score.standing)
    return replace(
        solution,
        status=solution.status if proved else "feasible",
        plan=plan,
        score=score,
        bound=solution.bound if now is None else None,
        changes=replanning.changes(plan),
    )

"""How long a list of runs will take."""

from ..messages.wording import counted, duration
from .task import Task

_LONG_SECONDS = 60
_MANY_UNTIMED_RUNS = 20


def estimated_time(tasks: list[Task], jobs: int | None) -> str | None:
    """A sentence, or None if they will soon be done. A cluster has an unknown number of `jobs`."""
    solvers = {task.column: task.spec.solver_class for task in tasks}
    searches = [
        task
        for task in tasks
        if solvers[task.column].uses_its_time
        and all(rule in solvers[task.column].tanker_rules for rule in task.instance.rules)
    ]
    limits = [task.budget.time_limit for task in searches if task.budget.time_limit]
    seconds = max([sum(limits) / (jobs or 1), *limits])
    untimed, parts = len(searches) - len(limits), []
    if seconds >= _LONG_SECONDS:
        where = f"on {counted(jobs, 'core')}" if jobs else "of one core's time"
        parts.append(
            f"{counted(len(limits), 'run')} will take about {duration(seconds)} {where}, "
            "or less where a solver declines or ends early"
        )
    if untimed >= _MANY_UNTIMED_RUNS or (untimed and parts):
        parts.append(
            f"{counted(untimed, 'run')} have no time limit, so the time that is left shows once "
            "some have ended"
        )
    return "; ".join(parts) or None

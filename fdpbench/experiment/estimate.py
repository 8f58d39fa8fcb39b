"""How long a list of runs will take."""

from bisect import bisect_right
from collections.abc import Callable

from ..messages.wording import counted, duration
from .task import Task

Progress = Callable[[int, int, float], None]
"""It takes how many are done, how many there are, and the share of the time that is behind."""

_LONG_SECONDS = 60
_MANY_UNTIMED_RUNS = 20


def estimated_time(tasks: list[Task], jobs: int | None) -> str | None:
    """A sentence, or None if they will soon be done. A cluster has an unknown number of `jobs`."""
    searches = _searches(tasks)
    limits = [task.budget.time_limit for task in searches if task.budget.time_limit]
    seconds = max([sum(limits) / (jobs or 1), *limits])
    untimed, parts = len(searches) - len(limits), []
    if seconds >= _LONG_SECONDS:
        where = f"on {counted(jobs, 'core')}" if jobs else "of one core's time"
        parts.append(
            f"{counted(len(tasks) - untimed, 'run')} will take about {duration(seconds)} {where}, "
            "or less where a solver declines or ends early"
        )
    if untimed >= _MANY_UNTIMED_RUNS or (untimed and parts):
        parts.append(
            f"{counted(untimed, 'further run' if parts else 'run')} have no time limit, so the "
            "time that is left shows after a minute"
        )
    return "; ".join(parts) or None


class Pace:
    """Judges the time that is left by the later half of the time so far.

    The first runs wait for their solvers to compile, so they say little about the others.
    """

    def __init__(self) -> None:
        self._seconds, self._shares = [0.0], [0.0]

    def seconds_left(self, seconds: float, share: float) -> float | None:
        """`share` of the work is done after `seconds`. None while it is too early to tell."""
        halfway = bisect_right(self._seconds, seconds / 2) - 1
        self._seconds.append(seconds)
        self._shares.append(share)
        gained = share - self._shares[halfway]
        if seconds < _LONG_SECONDS or gained <= 0:
            return None
        return max(0.0, 1 - share) * (seconds - self._seconds[halfway]) / gained


def shares_of_time(tasks: list[Task]) -> dict[object, float]:
    """By each task's key: in proportion to the time limits, or equal where a search has none."""
    limits: dict[object, float] = {t.key: t.budget.time_limit or 0.0 for t in _searches(tasks)}
    if not limits or not all(limits.values()):
        return {task.key: 1 / len(tasks) for task in tasks}
    total = sum(limits.values())
    return {task.key: limits.get(task.key, 0.0) / total for task in tasks}


def _searches(tasks: list[Task]) -> list[Task]:
    """The tasks that are expected to use up their budget."""
    solvers = {task.column: task.spec.solver_class for task in tasks}
    return [
        task
        for task in tasks
        if solvers[task.column].uses_its_time
        and all(rule in solvers[task.column].tanker_rules for rule in task.instance.rules)
    ]

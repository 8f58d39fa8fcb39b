"""Minutes as small whole numbers, in which HiGHS can be trusted with a timetable."""

import math

import numpy as np

from fdpbench.contract.problem import Problem

_TICKS = 2**16
_SLACK = 1e-4
"""Minutes added to each limit: more than the checker's tolerance and any rounding."""
_WEEK = 7 * 24 * 60


class Ticks:
    """Each time is rounded in favour of the plan, so a route that is in time stays so.

    A lull in which nothing opens or closes is cut short. It remains longer than any route's work,
    so what could be done before a limit still can, and too long to wait through within a
    `max_duration` of up to a week.
    """

    def __init__(self, problem: Problem, work: float) -> None:
        """No route drives, loads and unloads for more than `work` minutes."""
        openings = np.r_[problem.window[:, 0], problem.shift[:, 0], problem.ready]
        moments = np.unique(np.r_[0, openings, problem.window[:, 1], problem.shift[:, 1]])
        moments = moments[moments < np.inf]
        longest = np.max(problem.max_duration, initial=0, where=problem.max_duration <= _WEEK)
        lulls = np.minimum(np.diff(moments), work + longest + 1)
        self._shifted = dict(zip(moments.tolist(), np.cumsum(np.r_[0, lulls]), strict=True))
        # No route need begin after everything is open.
        self._horizon = self._shifted[openings.max()] + work + 1
        self._tick = 2.0 ** math.ceil(math.log2(self._horizon / _TICKS))

    def opening(self, minute: float) -> int:
        return self.at_least(self._shifted[minute])

    def closing(self, minute: float) -> int:
        return self.at_least(min(self._shifted.get(minute, math.inf) + _SLACK, self._horizon))

    def at_least(self, minutes: float) -> int:
        """The fewest ticks between two events that are this far apart."""
        return math.floor(minutes / self._tick)

    def at_most(self, minutes: float) -> int:
        return math.ceil(min(minutes + _SLACK, self._horizon) / self._tick)

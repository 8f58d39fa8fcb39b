"""Serving the stations of higher priority first.

Where the fleet is short, stations of lower priority stand in the way of those that matter more. So
a cooling begins with stages. In each, a station below some priority costs nothing to leave out,
and soon drops out of the plan. A stage ends once all stations of its priority are served.
"""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats

from .state import NOBODY, State

_LONGEST = 0.2
"""The share of a cooling that a stage may take."""


class Stages:
    def __init__(self, problem: Problem, state: State, wanted: bool) -> None:
        self._priority, self._state, self._began = problem.priority, state, 0.0
        present = np.unique(self._priority[state.servable]).tolist()
        self._to_come: list[int] = present[1:] if wanted else []
        """The priorities that have a stage. The last is the one in hand."""
        self.advance(0.0)

    @property
    def weights(self) -> Floats:
        """The factor of each station's penalty for being unassigned."""
        least = self._to_come[-1] if self._to_come else 0
        return np.where(self._priority >= least, self._state.weights, 0.0)

    def advance(self, progress: float) -> bool:
        """Whether a stage has ended."""
        before = len(self._to_come)
        while self._to_come and (progress > self._began + _LONGEST or self._all_are_served()):
            self._to_come.pop()
            self._began = progress
        return len(self._to_come) < before

    def _all_are_served(self) -> bool:
        servable = self._state.servable
        own = servable[self._priority[servable] == self._to_come[-1]]
        return bool((self._state.stops["vehicle"][own] != NOBODY).all())

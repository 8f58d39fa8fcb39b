"""Cooling within a budget, and reporting each new incumbent on the way."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Protocol

from fdpbench.contract.solver import Run

from .settings import Settings

_FIRST_SLICE = 50
_LEAST_SLICES = 40
_STEPS_BEFORE_RETURN = 400
"""For each station."""
QUENCH_FROM, QUENCH = 0.92, 0.4
"""The incumbent was met in passing. So a cooling ends by polishing it, this much colder."""


class Counts(Protocol):
    """What the schedule reads of a search's totals."""

    steps: int
    best_served: int
    best_step: int


class Annealer(ABC):
    """What both searches share. `totals` is the record in which their kernels count."""

    totals: Counts
    temperature_factor = 1.0
    """A further factor of the temperature."""
    seconds_per_slice = 0.004
    """How long the kernels run between two looks at the clock."""
    untimed_slice = 2_000
    """The steps of such a slice where there is no time limit."""
    scale: float
    """The cost that temperatures are multiples of."""

    def __init__(self, settings: Settings, run: Run, stations: int) -> None:
        self.settings, self.run, self._stations = settings, run, stations
        self._returned = 0
        self._reported, self._next_report, self._slice = -1, 0.0, float(_FIRST_SLICE)

    @property
    def steps(self) -> int:
        return int(self.totals.steps)

    @property
    def served(self) -> int:
        return int(self.totals.best_served)

    @abstractmethod
    def best_routes(self) -> list[list[int]]: ...

    @abstractmethod
    def search(self) -> None:
        """Use up the budget."""

    @abstractmethod
    def _anneal(self, temperature: float, steps: int) -> None: ...

    def cool(self, share: float = 1.0) -> Iterator[float]:
        """Fall from hot to cold within one cycle, and within `share` of the budget that is left.

        It gives the progress, from 0 to 1, after each slice of steps.
        """
        settings, run, progress = self.settings, self.run, 0.0
        first, began, seconds = self.steps, run.elapsed(), share * run.seconds_left()
        allowed = share * ((run.max_evals or math.inf) - first)
        steps = max(1.0, min(settings.cycle * self._stations**2, allowed))
        while progress < 1 and not run.exhausted(self.steps):
            temperature = settings.hot * (settings.cold / settings.hot) ** progress
            count = min(self._slice, steps / _LEAST_SLICES, first + steps - self.steps)
            self._timed(self.scale * self.temperature_factor * temperature, math.ceil(count))
            spent = (run.elapsed() - began) / (seconds or 1e-9)
            yield (progress := max((self.steps - first) / steps, spent))

    def _timed(self, temperature: float, steps: int) -> None:
        """Without a time limit slices have a fixed length, so that a run repeats exactly."""
        began = self.run.elapsed()
        self._anneal(temperature, steps)
        if self.run.time_limit is None:
            self._slice = self.untimed_slice
        else:
            fitting = steps * self.seconds_per_slice / (self.run.elapsed() - began + 1e-6)
            self._slice = max(1.0, min(2 * self._slice, fitting))
        self.report()

    def is_due_to_return(self) -> bool:
        """Whether many steps have passed since the last new incumbent, and the last return."""
        since = max(self._returned, int(self.totals.best_step))
        if due := self.steps - since > _STEPS_BEFORE_RETURN * self._stations:
            self._returned = self.steps
        return due

    def report(self) -> None:
        step = int(self.totals.best_step)
        if step > self._reported and self.run.elapsed() >= self._next_report:
            self._reported, self._next_report = step, 1.1 * self.run.elapsed()
            self.run.improved(self.best_routes(), step)

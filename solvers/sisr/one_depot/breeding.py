"""One child of two plans: their crossover, cooled briefly where it differs from both."""

import numpy as np

from fdpbench.contract.solver import Run

from ...common.records import copy_records
from .annealing import anneal
from .crossover import cross
from .plans import recount, return_to_incumbent
from .population import Member
from .settings import OneDepotSettings
from .state import Search, keep_if_best
from .weights import aim_weights, repair, reset_weights

_STEPS = 80
"""For each station of the new routes."""
_SLICES = 16
_HOT, _COLD = 7.0, 0.5
"""The first and the last temperature, as multiples of the last one of a whole cooling."""


class Breeder:
    """It has a search of its own, so that several can work side by side."""

    def __init__(
        self, search: Search, settings: OneDepotSettings, run: Run, cold: float, weight: float
    ) -> None:
        self._search, self._settings, self._run = search, settings, run
        self._cold, self._weight = cold, weight
        self._rng = np.random.default_rng(search.rng)

    def brood(self, parents: list[Member], enough: int, most: float) -> tuple[list[Member], int]:
        """Children, until `enough` steps are spent, but never more than `most`; and those steps."""
        totals, children = self._search.totals[0], []
        first = totals.steps
        while totals.steps - first < min(enough, most) and not self._run.exhausted():
            one, other = self._rng.choice(len(parents), 2, replace=False)
            if child := self._child(parents[one], parents[other], first + most):
                children.append(child)
        return children, int(totals.steps - first)

    def _child(self, host: Member, donor: Member, last_step: float) -> Member | None:
        """None if an overload remains."""
        search, totals = self._search, self._search.totals[0]
        copy_records(search.nodes, host.nodes)
        copy_records(search.routes, host.routes)
        search.routes["ruined_at"] = 0
        reset_weights(search, self._weight)
        seeds = cross(search, donor.nodes, self._rng)
        search.seeds[: len(seeds)], search.constants[0].seed_count = seeds, len(seeds)
        recount(search)
        totals.best_travel = np.inf
        self._cool(_STEPS * len(seeds), last_step)
        repair(search, _COLD * self._cold, last_step)
        anneal(search, _COLD * self._cold, int(min(len(seeds), last_step - totals.steps)), False)
        keep_if_best(search)
        if totals.best_travel == np.inf:
            return None
        return_to_incumbent(search)
        return Member.of(search)

    def _cool(self, steps: int, last_step: float) -> None:
        search, routes = self._search, int(np.count_nonzero(self._search.routes["stops"]))
        for number in range(_SLICES):
            if self._run.exhausted():
                return
            progress = number / _SLICES
            aim_weights(search, self._settings, routes, progress, steps)
            count = min(steps // _SLICES, last_step - search.totals[0].steps)
            anneal(search, self._cold * _HOT * (_COLD / _HOT) ** progress, int(count), False)

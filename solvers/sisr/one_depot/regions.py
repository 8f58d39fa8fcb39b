"""Several cores on one plan: each anneals its own region, a group of routes that lie together."""

from concurrent.futures import Executor

import numpy as np

from fdpbench.model.arrays import Ints

from ...common.records import copy_records
from .annealing import anneal
from .plans import recount
from .state import Search

_STEPS_PER_GROUPING = 20
"""For each station."""


class Regions:
    """`whole` is out of date from `anneal` until `merge`."""

    def __init__(self, whole: Search, parts: list[Search], pool: Executor, seed: int) -> None:
        self._whole, self._parts = whole, parts
        self._rng, self._pool = np.random.default_rng(seed), pool
        self._region_of_route: Ints | None = None
        self._region_of_node = np.zeros(len(whole.nodes), np.int64)
        self._grouped_at = 0

    def anneal(self, temperature: float, steps: int) -> None:
        totals = self._whole.totals[0]
        if totals.steps - self._grouped_at > _STEPS_PER_GROUPING * len(self._whole.seeds):
            self.merge()
        if self._region_of_route is None:
            self._split()
        busy = [part for part in self._parts if part.constants[0].seed_count]
        shares = [(steps + number) // len(busy) for number in range(len(busy))]
        for part in busy:
            own, common = part.constants[0], self._whole.constants[0]
            own.rise, own.fall = common.rise, common.fall
            own.period = max(1, common.period // len(busy))
        others = [
            self._pool.submit(anneal, part, temperature, share, False)
            for part, share in zip(busy[1:], shares[1:], strict=True)
        ]
        anneal(busy[0], temperature, shares[0], False)
        for other in others:
            other.result()
        totals.steps += steps

    def merge(self) -> None:
        if self._region_of_route is None:
            return
        nodes, routes = np.asarray(self._whole.nodes), np.asarray(self._whole.routes)
        for number, part in enumerate(self._parts):
            own = self._region_of_node == number
            nodes[own] = np.asarray(part.nodes)[own]
            own = np.flatnonzero(self._region_of_route == number)
            routes[own] = np.asarray(part.routes)[own]
        self._region_of_route = None
        recount(self._whole)

    def _split(self) -> None:
        whole = self._whole
        self._region_of_route, self._grouped_at = self._group_routes(), whole.totals[0].steps
        self._region_of_node = self._region_of_route[whole.nodes["route"]]
        for number, part in enumerate(self._parts):
            copy_records(part.nodes, whole.nodes)
            copy_records(part.routes, whole.routes)
            copy_records(part.constants, whole.constants)
            part.nodes["route"][self._region_of_node != number] = whole.constants[0].nowhere
            part.routes["stops"][:-1][self._region_of_route != number] = -1  # neither used nor idle
            part.routes["ruined_at"] = 0
            seeds = whole.seeds[self._region_of_node[whole.seeds] == number]
            part.seeds[: len(seeds)], part.constants[0].seed_count = seeds, len(seeds)
            part.totals[0].best_travel = -np.inf  # a part keeps no incumbent

    def _group_routes(self) -> Ints:
        """Slabs of equally many stations, across the way between two random stations."""
        whole, count = self._whole, len(self._parts)
        stations, stops = len(whole.seeds), whole.routes["stops"][:-1]
        one, other = self._rng.integers(stations, size=2)
        along = whole.legs[one, :stations] - whole.legs[other, :stations]
        sums = np.bincount(whole.nodes["route"][:stations], along, len(stops))
        used = np.flatnonzero(stops)
        used = used[np.argsort(sums[used] / stops[used], kind="stable")]
        regions = np.arange(len(stops)) % count
        middles = np.cumsum(stops[used]) - stops[used] / 2
        regions[used] = (middles * count / stations).astype(np.int64)
        return regions

"""The best route of one vehicle through each set of stations, under the tanker rules."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fdpbench.model.arrays import Floats

from ...common.reference import by_reference
from ...common.rules import Rules
from . import labels
from .labels import LABEL, NO_LABEL, TALLY, Tables

Fill = Callable[[Callable[[int, int], None]], None]
_MOST_LABELS = 8_000_000
_LINK = np.dtype([(name, np.int32) for name in ("earlier", "trip", "point")])


class TankerRoutes:
    def __init__(self, rules: Rules, vehicle: int, fill: Fill) -> None:
        """`fill` calls a kernel on all sets, slice by slice."""
        n, tanker = len(rules.sites), rules.tankers[vehicle]
        depots, pool = int(tanker["terminals"]) + 1, np.empty(_MOST_LABELS, LABEL)
        shapes = (depots, 2**n, n), (depots, 2**n, depots), (2**n, depots)
        buckets = [np.full(shape, NO_LABEL, np.int64) for shape in shapes]
        tally = np.array([(0, 0, vehicle)], TALLY)
        paths, trips, routes = buckets
        tables = Tables(
            rules, pool, tally, np.zeros(2**n, bool), paths, trips, routes, np.zeros(n, np.int64)
        )
        tables, self._best = by_reference(tables), np.empty(2**n, np.int64)
        fill(partial(labels.make_trips, tables))
        fill(partial(labels.make_routes, tables))
        if tally["overflow"][0]:
            raise MemoryError
        labels.cheapest_routes(tables, self._best)
        self._links = pool[: tally["labels"][0]][["earlier", "trip", "point"]].astype(_LINK)
        self.travel: Floats = np.full(2**n, np.inf)
        found = self._best != NO_LABEL
        self.travel[found] = tanker["fixed"] + tanker["factor"] * pool["cost"][self._best[found]]
        self.travel[0] = 0.0

    def order(self, subset: int) -> list[int]:
        """The route's stations and reloads."""
        backwards, route = [], int(self._best[subset])
        while route != NO_LABEL:
            route, place, _ = self._links[route].tolist()
            while place != NO_LABEL:
                place, _, point = self._links[place].tolist()
                backwards.append(point)
        return backwards[:0:-1]

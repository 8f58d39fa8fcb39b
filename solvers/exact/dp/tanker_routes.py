"""The best route of one vehicle through each set of stations, under the tanker rules."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fdpbench.model.arrays import Floats

from ...common.records import new_records
from ...common.reference import by_reference
from ...common.rules import Rules
from . import extension, labels
from .labels import NO_LABEL, Label, Tables, Tally

Fill = Callable[[Callable[[int, int], None]], None]
_MOST_LABELS = 8_000_000


class TankerRoutes:
    def __init__(self, rules: Rules, vehicle: int, fill: Fill) -> None:
        """`fill` calls a kernel on all sets, slice by slice."""
        n, tanker = len(rules.sites), rules.tankers[vehicle]
        depots, pool = int(tanker.terminals) + 1, new_records(Label, _MOST_LABELS)
        tally = new_records(Tally)
        tally[0].vehicle, tally[0].spare = vehicle, NO_LABEL
        tables = Tables(
            rules=rules,
            labels=pool,
            tally=tally,
            loadable=np.zeros(2**n, bool),
            paths=np.full((depots, 2**n, n), NO_LABEL, np.int64),
            trips=np.full((depots, 2**n, depots), NO_LABEL, np.int64),
            routes=np.full((2**n, depots), NO_LABEL, np.int64),
            members=np.zeros(n, np.int64),
        )
        tables, self._best = by_reference(tables), np.empty(2**n, np.int64)

        def extend(make: Callable[[Tables, int, int], None], begin: int, stop: int) -> None:
            make(tables, begin, stop)
            if tally[0].overflow:
                raise MemoryError

        if rules.further is not None:
            extension.make_first_drives(tables)
        fill(partial(extend, extension.make_trips))
        fill(partial(extend, extension.make_routes))
        labels.cheapest_routes(tables, self._best)
        used = pool[: tally[0].labels]
        self._earlier = used["earlier"].astype(np.int32)
        self._trip = used["trip"].astype(np.int32)
        self._point = used["point"].astype(np.int32)
        self.travel: Floats = np.full(2**n, np.inf)
        found = self._best != NO_LABEL
        self.travel[found] = tanker.fixed + tanker.factor * pool["cost"][self._best[found]]
        self.travel[0] = 0.0

    def order(self, subset: int) -> list[int]:
        """The route's stations and reloads."""
        backwards, route = [], int(self._best[subset])
        while route != NO_LABEL:
            if self._trip[route] == NO_LABEL:  # the first drive of a vehicle that starts empty
                backwards.append(int(self._point[route]))
            route, place = int(self._earlier[route]), int(self._trip[route])
            while place != NO_LABEL:
                backwards.append(int(self._point[place]))
                place = int(self._earlier[place])
        return backwards[:0:-1]

"""Where columns come from: labelling over the arcs that are left, or an enumerated pool."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.compiled import kernel
from ...common.reference import by_reference
from .bits import weight_of
from .labelling import Labelling, Pricer, TooManyLabelsError
from .routes import Routes
from .rows import AT_LEAST, Prices, Row, Rows

_NEW_COLUMNS = 80
_MOST_LISTED_LABELS = 500_000
_MOST_WORK_TO_NARROW = 3e8
_MARGIN = 1e-6
"""Added to a gap, for the rounding in prices."""


class Priced(NamedTuple):
    least: Floats
    """For each kind, the least reduced cost of a route, or 0 if none is lower."""
    routes: Routes


@dataclass(frozen=True)
class Network:
    arcs: Bools
    """`[kind, tail, head]`: those that a better plan may still use."""

    @property
    def nbytes(self) -> int:
        return self.arcs.nbytes

    def under(self, row: Row) -> "Source":
        """Without the arcs that a branching row rules out."""
        kinds, nodes, _ = self.arcs.shape
        banned = np.zeros((nodes + kinds, nodes), bool)
        banned.flat[row.features] = True
        if row.limit == 1 and row.sense == AT_LEAST and banned[nodes:, :-1].any():
            banned = banned.any(axis=0) & ~banned & (np.arange(nodes + kinds) >= nodes)[:, None]
        elif row.limit:
            return self
        entries = banned[nodes:]
        return Network(self.arcs & ~(banned[:nodes] | entries[:, None] | entries[:, :, None]))

    def price(self, pricer: Pricer, prices: Prices, margin: float) -> Priced:
        least, routes = np.zeros(len(self.arcs)), Routes.none(self.arcs.shape[1] - 1)
        for kind, arcs in enumerate(self.arcs):
            least[kind], found = Labelling(pricer, kind, arcs, prices).best_routes(
                margin, max(10, _NEW_COLUMNS // len(self.arcs))
            )
            routes += found
        return Priced(least, routes)

    def narrowed(self, pricer: Pricer, rows: Rows, prices: Prices, gap: float) -> "Source":
        """Reduced-cost fixing of the arcs, and then enumeration if the routes are few enough."""
        left, routes = self.arcs.copy(), Routes.none(rows.stations)
        listed, most_labels = 0, min(_MOST_LISTED_LABELS, pricer.memory // 4000)
        for kind, arcs in enumerate(self.arcs):
            with suppress(TooManyLabelsError):
                labelling = Labelling(pricer, kind, arcs, prices)
                left[kind] = labelling.useful_arcs(gap + _MARGIN, _MOST_WORK_TO_NARROW)
                if listed == kind and len(routes) < most_labels:
                    routes += labelling.all_routes(rows.marks(), most_labels)
                    listed += 1
        return Pool(routes) if listed == len(left) else Network(left)


@dataclass(frozen=True)
class Pool:
    routes: Routes
    """A best plan consists of these, if any plan beats the one in hand."""

    @property
    def nbytes(self) -> int:
        return self.routes.nbytes

    def under(self, row: Row) -> "Source":
        return self

    def price(self, pricer: Pricer, prices: Prices, margin: float) -> Priced:
        values, least = reduced_costs(self.routes, prices), np.zeros(len(pricer.fleet))
        negative = np.flatnonzero(values < 0)
        np.minimum.at(least, self.routes.kind[negative], values[negative])
        return Priced(least, self.routes[negative[np.argsort(values[negative])[:_NEW_COLUMNS]]])

    def narrowed(self, pricer: Pricer, rows: Rows, prices: Prices, gap: float) -> "Source":
        return Pool(self.routes[reduced_costs(self.routes, prices) <= gap + _MARGIN])


Source = Network | Pool


def reduced_costs(routes: Routes, prices: Prices) -> Floats:
    values = routes.cost.copy()
    _subtract_duals(by_reference(prices), routes.stops, routes.kind, values)
    return values


@kernel
def _subtract_duals(prices: Prices, stops: Ints, kinds: Ints, values: Floats) -> None:
    depot, words = prices.subsets.member.shape
    for route in range(len(stops)):
        here, count = depot, 0
        for stop in stops[route]:
            values[route] -= prices.arcs[here, stop] + prices.entries[kinds[route], stop]
            if stop == depot:
                break
            here, count = stop, count + 1
        for word in range(words):
            odd = 0
            for stop in stops[route, :count]:
                member = prices.subsets.member[stop, word]
                values[route] += weight_of(odd & member, word, prices.penalties)
                odd = (odd & prices.subsets.memory[stop, word]) ^ member

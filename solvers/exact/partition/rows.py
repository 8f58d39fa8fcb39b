"""The rows of the set-partitioning program, and what their duals make of a route's cost."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.compiled import kernel
from .bits import BITS, lowest, packed
from .routes import Routes

AT_MOST, EXACTLY, AT_LEAST = -1, 0, 1
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Row:
    """It counts a route's features, or for a subset row every second visit to its members."""

    role: Literal["model", "capacity", "subset", "branch"]
    sense: int
    limit: int
    features: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    members: tuple[int, ...] = ()
    memory: frozenset[int] = frozenset()
    """A subset row forgets an odd visit when the route leaves these stations."""


class Subsets(NamedTuple):
    """For each station, a bit for each subset row."""

    member: Ints
    """Whether the station is one of the row's members."""
    memory: Ints
    """Whether the row remembers an odd visit there."""


class Prices(NamedTuple):
    """The duals, summed as pricing needs them."""

    base: float
    """A plan costs at least this plus the reduced costs of its routes."""
    arcs: Floats
    """`[tail, head]`: what is taken off the arc's cost."""
    entries: Floats
    """`[kind, head]`: the same, for a kind of vehicle."""
    subsets: Subsets
    penalties: Floats
    """For each subset row, what every second visit adds to the reduced cost."""


class Rows:
    def __init__(self, rows: list[Row], stations: int, kinds: int) -> None:
        self.all, self.stations, self.kinds = rows, stations, kinds
        self.sense = np.array([row.sense for row in rows])
        self.limit = np.array([row.limit for row in rows], float)
        self._subset = np.flatnonzero(self.having("subset"))
        self._member, self._memory = np.zeros((2, stations, len(self._subset)), bool)
        for column, place in enumerate(self._subset):
            self._member[list(rows[place].members), column] = True
            self._memory[list(rows[place].memory), column] = True

    def __len__(self) -> int:
        return len(self.all)

    def like(self, rows: list[Row]) -> "Rows":
        return Rows(rows, self.stations, self.kinds)

    def having(self, *roles: str) -> Bools:
        return np.array([row.role in roles for row in self.all], bool)

    def ranges(self) -> tuple[Floats, Floats]:
        lower = np.where(self.sense == AT_MOST, -np.inf, self.limit)
        return lower, np.where(self.sense == AT_LEAST, np.inf, self.limit)

    @cached_property
    def by_feature(self) -> csr_array:
        features = np.concatenate([row.features for row in self.all])
        first = np.cumsum([0, *(len(row.features) for row in self.all)])
        shape = len(self), (self.stations + 1 + self.kinds) * (self.stations + 1)
        return csr_array((np.ones(len(features)), features, first), shape=shape).T.tocsr()

    @cached_property
    def _subsets(self) -> Subsets:
        return Subsets(packed(self._member), packed(self._memory))

    def coefficients(self, routes: Routes) -> Floats:
        """`[route, row]`"""
        table = (routes.features(self.kinds) @ self.by_feature).toarray()
        _count_second_visits(self._subsets, routes.stops, self._subset, table)
        return np.asarray(table)

    def prices(self, duals: Floats) -> Prices:
        """Any duals will do, because those of the wrong sign count as 0."""
        duals, nodes = np.where(duals * self.sense < 0, 0, duals), self.stations + 1
        gains = (self.by_feature @ duals).reshape(-1, nodes)
        penalties, terms = -duals[self._subset], duals * self.limit
        used = penalties > 0
        subsets = Subsets(packed(self._member[:, used]), packed(self._memory[:, used]))
        base = terms.sum() - _ROUNDING * np.abs(terms).sum()
        return Prices(float(base), gains[:nodes], gains[nodes:], subsets, penalties[used])

    def marks(self) -> Ints:
        """`[tail, head]`: numbers whose sums tell routes apart that differ in a branching row."""
        nodes, rng = self.stations + 1, np.random.default_rng(0)
        marks = np.zeros((nodes + self.kinds) * nodes, np.int64)
        for place in np.flatnonzero(self.having("branch")):
            marks[self.all[place].features] += rng.integers(2**52)
        return marks.reshape(-1, nodes)[:nodes]


def model_rows(stations: int, vehicles: list[int]) -> list[Row]:
    """Each station is entered once, and no kind of vehicle comes home more often than it exists."""
    nodes = stations + 1
    rows = [Row("model", EXACTLY, 1, np.arange(nodes) * nodes + head) for head in range(stations)]
    for kind, count in enumerate(vehicles):
        rows.append(Row("model", AT_MOST, count, np.array([(nodes + kind) * nodes + stations])))
    return rows


@kernel
def _count_second_visits(subsets: Subsets, stops: Ints, rows: Ints, table: Floats) -> None:
    stations, words = subsets.member.shape
    for route in range(len(stops)):
        for word in range(words):
            odd = 0
            for stop in stops[route]:
                if stop == stations:
                    break
                second = odd & subsets.member[stop, word]
                odd = (odd & subsets.memory[stop, word]) ^ subsets.member[stop, word]
                while second:
                    table[route, rows[word * BITS + lowest(second)]] += 1
                    second &= second - 1

"""Finding the capacity rows and the subset rows that a fractional solution breaks."""

import numpy as np

from fdpbench.model.arrays import Bools, Floats, Ints

from ..relaxation.separation import Loads, Support, broken_cuts
from .routes import Routes
from .rows import AT_MOST, Row, Rows

_VIOLATION = 0.03
_MOST_CAPACITY_ROWS, _MOST_SUBSET_ROWS, _ROWS_AT_A_STATION = 40, 50, 5
_MOST_TRIPLES = 20_000


def capacity_row(loads: Loads, inside: Bools) -> Row:
    """Each vehicle that a set of stations needs leaves one arc fewer inside the set."""
    members, nodes = np.flatnonzero(inside), len(inside) + 1
    most = len(members) - int(loads.vehicles_for(inside[None])[0])
    return Row("capacity", AT_MOST, most, (members[:, None] * nodes + members).ravel())


def capacity_rows(loads: Loads, flows: Floats, rng: np.random.Generator) -> list[Row]:
    """`flows` is the solution's use of each arc."""
    pairs = np.argwhere(flows > 0)
    support = Support.of(len(loads.demand), pairs, flows[flows > 0])
    sets = broken_cuts(loads, support, rng)[:_MOST_CAPACITY_ROWS]
    return [capacity_row(loads, inside) for inside in sets]


def subset_rows(rows: Rows, routes: Routes, shares: Floats, limited_memory: bool) -> list[Row]:
    """Of three stations, one route at most has two, and no route has one station twice.

    A row of limited memory remembers just enough to cut this solution off, so pricing stays quick.
    """
    visits, known = routes.visits(), {row.members: row.memory for row in rows.all}
    twice = np.flatnonzero(shares @ (visits // 2) > _VIOLATION)
    sets = [*((station,) for station in twice.tolist()), *_broken_triples(visits, shares)]
    found, times_used = list[Row](), np.zeros(routes.stations, int)
    for members in sets:
        if len(found) < _MOST_SUBSET_ROWS and times_used[[*members]].max() < _ROWS_AT_A_STATION:
            times_used[[*members]] += 1
            memory = frozenset(range(routes.stations))
            if limited_memory:
                counted = routes[visits[:, members].sum(axis=1) > 1]
                memory = known.get(members, frozenset(members)) | _between(counted, members)
            found.append(Row("subset", AT_MOST, len(members) // 2, members=members, memory=memory))
    return found


def _broken_triples(visits: Ints, shares: Floats) -> list[tuple[int, ...]]:
    """The most broken come first."""
    together = np.triu((visits.T * shares) @ visits, 1)
    candidates = [np.empty((0, 3), np.int64)]
    for first, row in enumerate(together):
        pairs = np.triu(row + row[:, None] + together, 1)[first + 1 :]
        others = np.argwhere(pairs > 1 + _VIOLATION) + np.array([first + 1, 0])
        candidates.append(np.column_stack([np.full(len(others), first), others]))
    triples = np.concatenate(candidates)
    triples = triples[:: 1 + len(triples) // _MOST_TRIPLES]
    by_station = visits.T.astype(np.int8)
    excess = (sum(by_station[column] for column in triples.T) // 2) @ shares - 1
    order = np.argsort(-excess, kind="stable")[: np.count_nonzero(excess > _VIOLATION)]
    return [tuple(triple) for triple in triples[order[: 40 * _MOST_SUBSET_ROWS]].tolist()]


def _between(routes: Routes, members: tuple[int, ...]) -> set[int]:
    """The stations between each odd visit to the members and the next."""
    passed = set[int]()
    for stops in routes.stops.tolist():
        places = [place for place, stop in enumerate(stops) if stop in members]
        if len(places) == 3 and places[2] - places[1] < places[1] - places[0]:
            del places[0]
        for odd, even in zip(places[::2], places[1::2], strict=False):
            passed.update(stops[odd:even])
    return passed

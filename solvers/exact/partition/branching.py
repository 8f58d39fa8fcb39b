"""Choosing the quantity on which a fractional solution is split."""

import math

import numpy as np

from fdpbench.model.arrays import Floats, Ints

from .master import Master
from .rows import AT_LEAST, AT_MOST, Row

_FRACTION = 1e-5
_TRIALS = 6


def best_branching(master: Master, ceiling: float, demand: Ints) -> list[Row]:
    """The two rows that raise the program's value most. None if the flows are whole."""
    flows, value = master.solution().flows(master.rows.kinds).ravel(), master.value()
    splits = [
        [
            Row("branch", AT_MOST, math.floor(flows[features].sum()), features),
            Row("branch", AT_LEAST, math.ceil(flows[features].sum()), features),
        ]
        for features in _candidates(flows, demand)
    ]

    def gain(split: list[Row]) -> float:
        return math.prod(max(1e-3, min(ceiling, master.value_with(row)) - value) for row in split)

    return max(splits, key=gain, default=[])


def _candidates(flows: Floats, demand: Ints) -> list[Ints]:
    """Counts of vehicles, a station's kind of vehicle, and links. Arcs only where those fail."""
    nodes = len(demand) + 1
    places = np.arange(len(flows)).reshape(-1, nodes)
    arcs, entries = places[:nodes], places[nodes:]
    links = np.stack([arcs, arcs.T], axis=-1)[np.triu_indices(nodes, 1)]
    weights = np.tile(demand + 1.0, len(entries))
    found = [
        *_most_fractional(flows, entries[:, -1:]),
        *_most_fractional(flows, entries[None, :, -1] if len(entries) > 1 else links[:0]),
        *_most_fractional(flows, entries[:, :-1].reshape(-1, 1), weights),
        *_most_fractional(flows, links),
    ]
    return found or _most_fractional(flows, arcs.reshape(-1, 1))


def _most_fractional(flows: Floats, group: Ints, weights: Floats | float = 1) -> list[Ints]:
    """Each row of `group` lists the features whose sum is one quantity."""
    totals = flows[group].sum(axis=1)
    off = np.abs(totals - np.round(totals))
    order = np.argsort(-off * weights, kind="stable")
    return [*group[order[off[order] > _FRACTION][:_TRIALS]]]

"""Where the labels are kept. A label is a partial route, from the depot to some station."""

from typing import Any, NamedTuple

import numpy as np

from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.holds import Holds

BUCKETS = 2**10
WORK, FULLEST, TOTAL = range(3)

_FLOATS = ("closed", "cost", "busy", "done", "latest", "ready")
_DETAILS = np.dtype(
    [
        *((name, np.float64) for name in _FLOATS),
        *((name, np.int64) for name in ("key", "mark")),
        *((name, np.int32) for name in ("came_from", "parent", "same_bucket", "stops")),
    ]
)


class Labels(NamedTuple):
    """The first five are `[node, slot]`. A node's labels arise in the order of their loads."""

    price: Floats
    """The reduced cost; infinite if the label gave way before it was extended."""
    least: Floats
    """The least price in this slot and those before it."""
    load: Ints
    words: Ints
    """The stations in mind, the subset rows with an odd count, and each product's load."""
    details: Any
    """`closed` is the price of the route that goes home from here, and `key` stands for its set."""
    made: Ints
    extended: Ints
    """How many of a node's labels have been extended."""
    buckets: Ints
    """`[node, hash]`: the newest label with that hash of its set."""
    circles: Bools
    """`[station, other]`: a label came back to `other` over this one, with next to no load."""
    tally: Ints
    path: Ints
    """Scratch."""


class Graph(NamedTuple):
    """One kind of vehicle at given prices. Backward, its matrices are transposed."""

    prices: Floats
    costs: Floats
    times: Floats
    marks: Ints
    keeps: Ints
    """`[station, word]`: the bits that outlast a stop there."""
    flips: Ints
    station_words: int
    penalties: Floats
    orders: Ints
    small: Bools
    sites: Any
    tanker: Any
    holds: Holds
    backward: bool
    timed: bool
    whole_clock: bool


class Sweep(NamedTuple):
    """Labels with more than `guided_above` on board stay only if one of `guide` completes them."""

    graph: Graph
    labels: Labels
    guide: Labels
    """Labels from the other end."""
    listing: bool
    """Whether a label gives way only to one with the same stops."""
    margin: float
    """A label gives way to any that is cheaper by this much. It is infinite in exact pricing."""
    guided_above: int
    threshold: float
    """Routes above this price are of no interest."""


def bytes_per_slot(nodes: int, words: int) -> int:
    return nodes * (_DETAILS.itemsize + 8 * (3 + words))


def new_labels(nodes: int, slots: int, words: int) -> Labels:
    shape = nodes, slots
    return Labels(
        np.empty(shape),
        np.empty(shape),
        np.empty(shape, np.int64),
        np.empty((*shape, words), np.int64),
        np.empty(shape, _DETAILS),
        np.zeros(nodes, np.int64),
        np.zeros(nodes, np.int64),
        np.empty((nodes, BUCKETS), np.int64),
        np.zeros((nodes, nodes), bool),
        np.zeros(3, np.int64),
        np.empty(3 * nodes * nodes, np.int64),
    )


def enlarged(labels: Labels, slots: int) -> Labels:
    nodes, _, words = labels.words.shape
    larger = new_labels(nodes, slots, words)
    for old, new in zip(labels[:5], larger, strict=False):
        for node, count in enumerate(labels.made):
            new[node, :count] = old[node, :count]
    return Labels._make([*larger[:5], *labels[5:]])

"""Where the labels are kept. A label is a partial route, from the depot to some station."""

from typing import Any, NamedTuple, Protocol, cast, overload

import numpy as np
from numpy.typing import NDArray

from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.holds import Holds
from ...common.records import Index, Record, Records, new_records
from ...common.rules import Site, Tanker

BUCKETS = 2**10
NO_LABEL = 2**32 - 1


class Details(Record):
    """The fields of a label that dominance seldom reads, and so need no array of their own."""

    closed: float
    """The reduced cost of the route that goes home from here; infinite if none may."""
    cost: float
    """The true cost of its arcs."""
    busy: float
    """BUSY of its time-window segment."""
    done: float
    """DONE of that segment."""
    latest: float
    """LATEST of that segment."""
    ready: float
    """The earliest start of loading that its stations allow."""
    key: int
    """The sum of its stations' keys, which stands for their set."""
    mark: int
    """The sum of `Graph.marks` over its arcs."""
    came_from: Index
    """The node of the label that it extends."""
    parent: Index
    """The slot of that label."""
    same_bucket: Index
    """In enumeration, the slot of the next older label in its bucket, or NO_LABEL."""
    stops: Index
    """How many stops it has made."""


class DetailsTable(Protocol):
    """A numpy array of `Details` by node and slot, as a type checker should see it."""

    @overload
    def __getitem__(self, place: tuple[int, int]) -> Details: ...
    @overload
    def __getitem__(self, place: str) -> NDArray[Any]: ...


class Tally(Record):
    work: int
    """The arcs and labels looked at since Python last collected this count."""
    fullest: int
    """The most labels at one node."""
    total: int
    """The labels at all nodes."""


class Labels(NamedTuple):
    """The first five are `[node, slot]`. A node's labels arise in the order of their loads."""

    reduced_cost: Floats
    """Infinite if the label was dominated before it was extended."""
    least: Floats
    """The least reduced cost in this slot and those before it."""
    load: Ints
    """The millilitres that its stations order."""
    words: Ints
    """Its ng-memory, the subset rows with an odd count, and each product's load."""
    details: DetailsTable
    made: Ints
    """How many labels each node has."""
    extended: Ints
    """How many of a node's labels have been extended."""
    buckets: Ints
    """`[node, hash]`: the newest label with that hash of its set, or NO_LABEL."""
    circles: Bools
    """`[station, other]`: a label came back to `other` over this one, with next to no load."""
    tally: Records[Tally]
    """One record."""
    path: Ints
    """Scratch: the stops of one label."""


class Graph(NamedTuple):
    """One kind of vehicle's pricing graph. Backward, reduced costs and times are transposed."""

    reduced_costs: Floats
    """`[tail, head]`; infinite where the arc may not be used."""
    costs: Floats
    """`[tail, head]`: the true cost."""
    times: Floats
    """`[tail, head]`: the minutes of driving."""
    marks: Ints
    """`[tail, head]`: numbers whose sums tell routes apart that differ in a branching row."""
    keeps: Ints
    """`[station, word]`: the bits of `Labels.words` that outlast a stop there."""
    flips: Ints
    """`[station, word]`: the bits that a stop there then flips."""
    station_words: int
    """How many words the ng-memory takes."""
    penalties: Floats
    """For each subset row, what every second visit adds to the reduced cost."""
    orders: Ints
    """`[station, product]`, where the products' totals decide what can be loaded; else empty."""
    small: Bools
    """For each node: is it a station that orders next to nothing?"""
    sites: Records[Site]
    tanker: Records[Tanker]
    """One record."""
    holds: Holds
    backward: bool
    """Whether labels grow from the route's end."""
    timed: bool
    """Whether any window, shift or duration limits a route."""
    whole_clock: bool
    """Whether it matters when a route sets out, and not only when it arrives."""


class Sweep(NamedTuple):
    """The labelling in one direction."""

    graph: Graph
    labels: Labels
    guide: Labels
    """Labels from the other end, which give completion bounds."""
    enumerating: bool
    """Whether a label is dominated only by one with the same stops."""
    margin: float
    """Any label that is cheaper by this much dominates. It is infinite in exact pricing."""
    guided_above: int
    """A label with more load than this stays only if one of `guide` completes it."""
    threshold: float
    """Routes above this reduced cost are of no interest."""


def bytes_per_slot(nodes: int, words: int) -> int:
    return nodes * (np.asarray(new_records(Details)).itemsize + 8 * (3 + words))


def new_labels(nodes: int, slots: int, words: int) -> Labels:
    shape = nodes, slots
    return Labels(
        reduced_cost=np.empty(shape),
        least=np.empty(shape),
        load=np.empty(shape, np.int64),
        words=np.empty((*shape, words), np.int64),
        details=cast(DetailsTable, np.empty_like(new_records(Details), shape=shape)),
        made=np.zeros(nodes, np.int64),
        extended=np.zeros(nodes, np.int64),
        buckets=np.empty((nodes, BUCKETS), np.int64),
        circles=np.zeros((nodes, nodes), bool),
        tally=new_records(Tally),
        path=np.empty(3 * nodes * nodes, np.int64),
    )


def clear(labels: Labels) -> None:
    for counts in (labels.made, labels.extended, labels.circles):
        counts.fill(0)
    tally = labels.tally[0]
    tally.work = tally.fullest = tally.total = 0


def enlarged(labels: Labels, slots: int) -> Labels:
    """The same labels, with more slots at each node."""

    def widened(table: NDArray[Any]) -> NDArray[Any]:
        wider = np.empty((len(table), slots, *table.shape[2:]), table.dtype)
        for node, count in enumerate(labels.made):
            wider[node, :count] = table[node, :count]
        return wider

    return labels._replace(
        reduced_cost=widened(labels.reduced_cost),
        least=widened(labels.least),
        load=widened(labels.load),
        words=widened(labels.words),
        details=cast(DetailsTable, widened(np.asarray(labels.details))),
    )

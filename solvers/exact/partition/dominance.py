"""When one label makes another needless, and when two from opposite ends make a route."""

from typing import Any

import numpy as np

from ...common.clock import LATEST, Stretch, duration, join
from ...common.compiled import inline, kernel
from .bits import weight_of
from .labels import BUCKETS, WORK, Graph, Labels, Sweep


@inline
def stretch_of(details: Any) -> Stretch:
    return details.busy, details.done, details.latest


@inline
def joined(graph: Graph, own: Stretch, drive: float, onward: Stretch) -> Stretch:
    return join(onward, drive, own) if graph.backward else join(own, drive, onward)


@inline
def on_time(graph: Graph, stretch: Stretch, ready: float) -> bool:
    return bool(ready <= stretch[LATEST] and duration(stretch) <= graph.tanker[0].max_duration)


@inline
def _as_timely(graph: Graph, one: Any, other: Any) -> bool:
    sooner, later = one.done <= other.done, one.latest >= other.latest
    if graph.whole_clock:
        return bool(sooner and later and one.busy <= other.busy and one.ready <= other.ready)
    return bool(later if graph.backward else sooner)


@inline
def _dominates(sweep: Sweep, node: int, one: int, other: int) -> bool:
    """Of two labels at a node, `one` is known to have no more load and no higher price."""
    graph, labels = sweep.graph, sweep.labels
    if graph.timed and not _as_timely(
        graph, labels.details[node, one], labels.details[node, other]
    ):
        return False
    lead = labels.price[node, other] - labels.price[node, one]
    if lead >= sweep.margin:
        return True
    words, bits = labels.words, graph.keeps.shape[1]
    for word in range(graph.station_words):
        if words[node, one, word] & ~words[node, other, word]:
            return False
    for word in range(bits, words.shape[2]):
        if words[node, one, word] > words[node, other, word]:
            return False
    for word in range(graph.station_words, bits):
        at_risk = words[node, one, word] & ~words[node, other, word]
        lead -= weight_of(at_risk, word - graph.station_words, graph.penalties)
        if lead < 0:
            return False
    return True


@inline
def _give_way(labels: Labels, node: int, slot: int) -> None:
    """A label that has been extended keeps its price, because its children are judged by it.

    It can meet a better one of its own load only at a station that orders nothing.
    """
    if slot >= labels.extended[node]:
        labels.price[node, slot] = np.inf


@inline
def survives(sweep: Sweep, node: int, new: int) -> bool:
    """Whether no label dominates the new one. Those of its load that it dominates give way."""
    labels = sweep.labels
    price, old = labels.price[node, new], new - 1
    while old >= 0 and labels.least[node, old] <= price:
        if labels.price[node, old] <= price and _dominates(sweep, node, old, new):
            labels.tally[WORK] += new - old
            return False
        old -= 1
    labels.tally[WORK] += new - old
    old = new - 1
    while old >= 0 and labels.load[node, old] == labels.load[node, new]:
        if price <= labels.price[node, old] < np.inf and _dominates(sweep, node, new, old):
            _give_way(labels, node, old)
        old -= 1
    return True


@inline
def _same_stops(sweep: Sweep, node: int, one: int, other: int) -> bool:
    labels = sweep.labels
    same = labels.details[node, one].mark == labels.details[node, other].mark
    for word in range(sweep.graph.station_words):
        same &= labels.words[node, one, word] == labels.words[node, other, word]
    return bool(same)


@kernel
def is_best_order(sweep: Sweep, node: int, new: int) -> bool:
    """As `survives`, among labels with the same stops and by their true costs."""
    graph, labels = sweep.graph, sweep.labels
    own = labels.details[node, new]
    bucket = (own.key >> 1) & (BUCKETS - 1)
    old = own.same_bucket = labels.buckets[node, bucket]
    while old >= 0 and labels.load[node, old] == labels.load[node, new]:
        other = labels.details[node, old]
        labels.tally[WORK] += 1
        if labels.price[node, old] < np.inf and _same_stops(sweep, node, old, new):
            if other.cost <= own.cost and (not graph.timed or _as_timely(graph, other, own)):
                return False
            if own.cost <= other.cost and (not graph.timed or _as_timely(graph, own, other)):
                _give_way(labels, node, old)
        old = other.same_bucket
    labels.buckets[node, bucket] = new
    return True


@kernel
def can_complete(sweep: Sweep, tail: int, slot: int, head: int) -> bool:
    """Whether the label, the arc and some label of the guide may make a route of interest."""
    graph, labels, guide = sweep.graph, sweep.labels, sweep.guide
    spare = sweep.threshold - labels.price[tail, slot] - graph.prices[tail, head]
    room, low, high = graph.tanker[0].capacity - labels.load[tail, slot], 0, guide.made[head]
    if not high or guide.least[head, high - 1] > spare:
        return False
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if guide.load[head, middle] <= room else (low, middle)
    for other in range(low - 1, -1, -1):
        if guide.least[head, other] > spare:
            break
        labels.tally[WORK] += 1
        left = spare - guide.price[head, other]
        if left >= 0 and _fit_together(sweep, tail, slot, head, other, left):
            return True
    return False


@inline
def _fit_together(sweep: Sweep, tail: int, slot: int, head: int, other: int, left: float) -> bool:
    """Compartments are left out, so it errs towards yes."""
    graph, labels, guide = sweep.graph, sweep.labels, sweep.guide
    for word in range(graph.station_words):
        if labels.words[tail, slot, word] & guide.words[head, other, word]:
            return False
    for word in range(graph.station_words, graph.keeps.shape[1]):
        both_odd = labels.words[tail, slot, word] & guide.words[head, other, word]
        left -= weight_of(both_odd, word - graph.station_words, graph.penalties)
        if left < 0:
            return False
    if not graph.timed:
        return True
    own, onward = labels.details[tail, slot], guide.details[head, other]
    whole = joined(graph, stretch_of(own), graph.times[tail, head], stretch_of(onward))
    return on_time(graph, whole, max(own.ready, onward.ready))

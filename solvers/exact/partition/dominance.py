"""When one label dominates another, and when two from opposite ends make a route."""

import numpy as np

from ...common.clock import LATEST, TimeSegment, duration, join
from ...common.compiled import inline, kernel
from .bits import weight_of
from .labels import BUCKETS, NO_LABEL, Details, Graph, Labels, Sweep


@inline
def segment_of(details: Details) -> TimeSegment:
    return details.busy, details.done, details.latest


@inline
def joined(graph: Graph, own: TimeSegment, drive: float, onward: TimeSegment) -> TimeSegment:
    return join(onward, drive, own) if graph.backward else join(own, drive, onward)


@inline
def on_time(graph: Graph, segment: TimeSegment, ready: float) -> bool:
    return bool(ready <= segment[LATEST] and duration(segment) <= graph.tanker[0].max_duration)


@inline
def _as_timely(graph: Graph, one: Details, other: Details) -> bool:
    sooner, later = one.done <= other.done, one.latest >= other.latest
    if graph.whole_clock:
        return bool(sooner and later and one.busy <= other.busy and one.ready <= other.ready)
    return bool(later if graph.backward else sooner)


@inline
def _dominates(sweep: Sweep, node: int, one: int, other: int) -> bool:
    """Of two labels at a node, `one` is known to have no more load and no higher reduced cost."""
    graph, labels = sweep.graph, sweep.labels
    if graph.timed and not _as_timely(
        graph, labels.details[node, one], labels.details[node, other]
    ):
        return False
    lead = labels.reduced_cost[node, other] - labels.reduced_cost[node, one]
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
def _discard(labels: Labels, node: int, slot: int) -> None:
    """A label that has been extended keeps its reduced cost, by which its children are judged.

    It can meet a better one of its own load only at a station that orders nothing.
    """
    if slot >= labels.extended[node]:
        labels.reduced_cost[node, slot] = np.inf


@inline
def is_undominated(sweep: Sweep, node: int, new: int) -> bool:
    """Whether the new label is so. Those of its load that it dominates are discarded."""
    labels = sweep.labels
    reduced_cost, old = labels.reduced_cost[node, new], new - 1
    while old >= 0 and labels.least[node, old] <= reduced_cost:
        if labels.reduced_cost[node, old] <= reduced_cost and _dominates(sweep, node, old, new):
            labels.tally[0].work += new - old
            return False
        old -= 1
    labels.tally[0].work += new - old
    old = new - 1
    while old >= 0 and labels.load[node, old] == labels.load[node, new]:
        if reduced_cost <= labels.reduced_cost[node, old] < np.inf and _dominates(
            sweep, node, new, old
        ):
            _discard(labels, node, old)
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
    """As `is_undominated`, among labels with the same stops and by their true costs."""
    graph, labels = sweep.graph, sweep.labels
    own = labels.details[node, new]
    bucket = (own.key >> 1) & (BUCKETS - 1)
    old = own.same_bucket = labels.buckets[node, bucket]
    while old != NO_LABEL and labels.load[node, old] == labels.load[node, new]:
        other = labels.details[node, old]
        labels.tally[0].work += 1
        if labels.reduced_cost[node, old] < np.inf and _same_stops(sweep, node, old, new):
            if other.cost <= own.cost and (not graph.timed or _as_timely(graph, other, own)):
                return False
            if own.cost <= other.cost and (not graph.timed or _as_timely(graph, own, other)):
                _discard(labels, node, old)
        old = other.same_bucket
    labels.buckets[node, bucket] = new
    return True


@kernel
def can_complete(sweep: Sweep, tail: int, slot: int, head: int) -> bool:
    """Whether the label, the arc and some label of the guide may make a route of interest."""
    graph, labels, guide = sweep.graph, sweep.labels, sweep.guide
    spare = sweep.threshold - labels.reduced_cost[tail, slot] - graph.reduced_costs[tail, head]
    room, low, high = graph.tanker[0].capacity - labels.load[tail, slot], 0, guide.made[head]
    if not high or guide.least[head, high - 1] > spare:
        return False
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if guide.load[head, middle] <= room else (low, middle)
    for other in range(low - 1, -1, -1):
        if guide.least[head, other] > spare:
            break
        labels.tally[0].work += 1
        left = spare - guide.reduced_cost[head, other]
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
    whole = joined(graph, segment_of(own), graph.times[tail, head], segment_of(onward))
    return on_time(graph, whole, max(own.ready, onward.ready))

"""The kernels that grow labels, stop by stop, in the order of their loads."""

import numpy as np

from fdpbench.model.arrays import Bools, Ints

from ...common.clock import TimeSegment
from ...common.compiled import inline, kernel
from ...common.holds import FITS, OPEN_HOLD, UNKNOWN, remembered, work_out
from ...common.rules import at_end, at_loading, at_station
from .bits import BITS, weight_of
from .dominance import can_complete, is_best_order, is_undominated, joined, on_time, segment_of
from .labels import Graph, Labels, Sweep

FINISHED, PAUSED, FULL = range(3)


@inline
def _at_depot(graph: Graph, home: bool) -> TimeSegment:
    return at_end(graph.tanker[0]) if home else at_loading(graph.tanker[0], 0.0)


@inline
def _set_out(sweep: Sweep) -> None:
    labels, depot = sweep.labels, len(sweep.graph.sites)
    labels.reduced_cost[depot, 0] = labels.least[depot, 0] = labels.load[depot, 0] = 0
    for word in range(labels.words.shape[2]):
        labels.words[depot, 0, word] = 0
    first = labels.details[depot, 0]
    first.closed, first.cost, first.ready = np.inf, 0, 0
    first.key = first.mark = first.stops = 0
    first.busy, first.done, first.latest = _at_depot(sweep.graph, sweep.graph.backward)
    labels.made[depot] = 1


@kernel
def advance(sweep: Sweep, most_load: int, most_work: int) -> int:
    """Extend the labels that have up to `most_load` on board. It can be called again to go on."""
    labels = sweep.labels
    if not labels.made[-1]:
        _set_out(sweep)
    while True:
        load = _lightest(labels, most_load + 1)
        if load > most_load:
            return FINISHED
        for node in range(len(labels.made)):
            for slot in range(labels.extended[node], labels.made[node]):
                if labels.load[node, slot] > load:
                    break
                if labels.tally[0].fullest == labels.reduced_cost.shape[1]:
                    return FULL
                if labels.tally[0].work > most_work:
                    return PAUSED
                labels.extended[node] += 1
                if _is_worth_extending(sweep, node, slot):
                    _extend(sweep, node, slot)


@inline
def _lightest(labels: Labels, load: int) -> int:
    for node in range(len(labels.made)):
        if labels.extended[node] < labels.made[node]:
            load = min(load, labels.load[node, labels.extended[node]])
    return load


@inline
def _is_worth_extending(sweep: Sweep, node: int, slot: int) -> bool:
    """The label may have arisen before there was a guide."""
    labels, own = sweep.labels, sweep.labels.details[node, slot]
    if labels.reduced_cost[node, slot] == np.inf:
        return False
    if sweep.enumerating or not own.stops or labels.load[node, slot] <= sweep.guided_above:
        return True
    return can_complete(sweep, own.came_from, own.parent, node)


@kernel
def _extend(sweep: Sweep, tail: int, slot: int) -> None:
    graph, labels = sweep.graph, sweep.labels
    labels.tally[0].work += len(graph.sites)
    for head in range(len(graph.sites)):
        if not _may_go(sweep, tail, slot, head):
            continue
        new, load = labels.made[head], labels.load[tail, slot] + graph.sites[head].demand
        if load > sweep.guided_above and not can_complete(sweep, tail, slot, head):
            continue
        labels.load[head, new] = load
        _draft_words(sweep, tail, slot, head)
        if not _draft_details(sweep, tail, slot, head):
            continue
        if sweep.enumerating:
            if is_best_order(sweep, head, new):
                _keep(sweep, head, new)
        elif is_undominated(sweep, head, new) and not _goes_in_a_circle(sweep, head, new):
            _keep(sweep, head, new)


@inline
def _goes_in_a_circle(sweep: Sweep, node: int, slot: int) -> bool:
    """Among stations with next to no order, it could do that without end. The circle is noted."""
    small, labels = sweep.graph.small, sweep.labels
    own, length = labels.details[node, slot], 0
    while small[node] and small[own.came_from] and own.came_from != node:
        labels.path[length], length = own.came_from, length + 1
        own = labels.details[own.came_from, own.parent]
    if own.came_from != node or not small[node]:
        return False
    for place in range(length):
        labels.circles[labels.path[place], node] = True
    return True


@inline
def _may_go(sweep: Sweep, tail: int, slot: int, head: int) -> bool:
    graph, labels = sweep.graph, sweep.labels
    return bool(
        graph.reduced_costs[tail, head] < np.inf
        and labels.load[tail, slot] + graph.sites[head].demand <= graph.tanker[0].capacity
        and not labels.words[tail, slot, head // BITS] >> (head % BITS) & 1
    )


@inline
def _draft_words(sweep: Sweep, tail: int, slot: int, head: int) -> None:
    """Write the reduced cost and the words into the head's free slot."""
    graph, labels = sweep.graph, sweep.labels
    new, bits = labels.made[head], graph.keeps.shape[1]
    reduced_cost = labels.reduced_cost[tail, slot] + graph.reduced_costs[tail, head]
    for word in range(bits):
        before, flips = labels.words[tail, slot, word], graph.flips[head, word]
        labels.words[head, new, word] = (before & graph.keeps[head, word]) ^ flips
        reduced_cost += weight_of(before & flips, word - graph.station_words, graph.penalties)
    labels.reduced_cost[head, new] = reduced_cost
    for word in range(bits, labels.words.shape[2]):
        labels.words[head, new, word] = (
            labels.words[tail, slot, word] + graph.orders[head, word - bits]
        )


@inline
def _draft_details(sweep: Sweep, tail: int, slot: int, head: int) -> bool:
    """False if the stop is too late, or its orders cannot be loaded."""
    graph, labels, site = sweep.graph, sweep.labels, sweep.graph.sites[head]
    old, new = labels.details[tail, slot], labels.details[head, labels.made[head]]
    if graph.timed:
        segment = joined(graph, segment_of(old), graph.times[tail, head], at_station(site))
        new.ready = max(old.ready, site.ready)
        if not on_time(graph, segment, new.ready):
            return False
        new.busy, new.done, new.latest = segment
    new.came_from, new.parent, new.stops, new.key = tail, slot, old.stops + 1, old.key + site.key
    new.cost, new.mark = old.cost + graph.costs[tail, head], old.mark + graph.marks[tail, head]
    return graph.tanker[0].hold == OPEN_HOLD or _loads(sweep, head, labels.made[head])


@kernel
def _loads(sweep: Sweep, node: int, slot: int) -> bool:
    holds, hold, labels = sweep.graph.holds, sweep.graph.tanker[0].hold, sweep.labels
    own = labels.details[node, slot]
    verdict = remembered(holds, hold, own.key)
    if verdict == UNKNOWN:
        _trace(labels, node, slot, labels.path)
        verdict = work_out(holds, hold, own.key, labels.path[: own.stops], -1)
    return verdict == FITS


@inline
def _keep(sweep: Sweep, node: int, slot: int) -> None:
    graph, labels, depot = sweep.graph, sweep.labels, len(sweep.graph.sites)
    own, reduced_cost = labels.details[node, slot], labels.reduced_cost[node, slot]
    own.closed = reduced_cost + graph.reduced_costs[node, depot]
    if graph.timed:
        other_end = _at_depot(graph, not graph.backward)
        whole = joined(graph, segment_of(own), graph.times[node, depot], other_end)
        own.closed = own.closed if on_time(graph, whole, own.ready) else np.inf
    labels.least[node, slot] = (
        min(reduced_cost, labels.least[node, slot - 1]) if slot else reduced_cost
    )
    labels.made[node] += 1
    labels.tally[0].total += 1
    labels.tally[0].fullest = max(labels.tally[0].fullest, slot + 1)


@inline
def _trace(labels: Labels, node: int, slot: int, path: Ints) -> None:
    for place in range(labels.details[node, slot].stops - 1, -1, -1):
        path[place], own = node, labels.details[node, slot]
        node, slot = own.came_from, own.parent


@kernel
def trace_all(sweep: Sweep, nodes: Ints, slots: Ints, stops: Ints) -> None:
    for route in range(len(nodes)):
        _trace(sweep.labels, nodes[route], slots[route], stops[route])


@kernel
def mark_useful_arcs(sweep: Sweep, tail: int, useful: Bools) -> None:
    """Those from `tail` to a station that lie on a route of interest."""
    for head in range(len(sweep.graph.sites)):
        for slot in range(sweep.labels.made[tail]):
            if _may_go(sweep, tail, slot, head) and can_complete(sweep, tail, slot, head):
                useful[tail, head] = True
                break

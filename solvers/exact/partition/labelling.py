"""Running the labelling for one kind of vehicle, within the time and the memory."""

from contextlib import suppress

import numpy as np

from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.reference import by_reference
from ...common.rules import Rules
from .bits import packed
from .extension import FINISHED, FULL, advance, mark_useful_arcs, trace_all
from .fleet import Kind
from .labels import (
    NO_LABEL,
    Graph,
    Labels,
    Sweep,
    bytes_per_slot,
    clear,
    enlarged,
    new_labels,
)
from .routes import STOP, Routes
from .rows import Prices

_WORK_BETWEEN_CHECKS = 1_000_000
_FIRST_SLOTS = 256


class TooManyLabelsError(Exception):
    """They would take more memory, or more work, than is allowed."""


class _CircleError(Exception):
    """A label was dropped for going in a circle. The ng-sets now forbid that: start again."""


class Labelling:
    """The pricing problem of one kind of vehicle, at given dual prices."""

    def __init__(self, pricer: "Pricer", kind: int, arcs: Bools, prices: Prices) -> None:
        self._pricer, self._kind, self._stations = pricer, kind, len(arcs) - 1
        self._arcs, self._prices = arcs, prices
        self._capacity, self._most_work = pricer.fleet[kind].capacity, np.inf

    def best_routes(self, margin: float, most: int) -> tuple[float, Routes]:
        """The least reduced cost, or 0 if none is lower, and routes below 0 to many last stops."""
        sweep, _ = self._both_ways(margin, 0.0, whole=False)
        nodes, slots, reduced = _closed(sweep.labels, 0.0)
        order = np.argsort(reduced)
        keys = sweep.labels.details["key"][nodes[order], slots[order]]
        order = order[np.sort(np.unique(keys, return_index=True)[1])]
        chosen = order[np.argsort(_ranks_within(nodes[order]), kind="stable")[:most]]
        return float(reduced.min(initial=0)), self._routes(sweep, nodes[chosen], slots[chosen])

    def useful_arcs(self, threshold: float, most_work: float) -> Bools:
        """Those on a route of reduced cost up to `threshold`. It prepares `all_routes`."""
        self._most_work = self._pricer.work + most_work
        forward, backward = self._both_ways(np.inf, threshold, whole=True)
        self._guided = forward._replace(guide=backward.labels)
        useful, sweep = (
            np.zeros(forward.graph.reduced_costs.shape, bool),
            by_reference(self._guided),
        )
        for tail in range(self._stations + 1):
            self._pricer.check_time()
            mark_useful_arcs(sweep, tail, useful)
        useful[_closed(forward.labels, threshold)[0], -1] = True
        return useful

    def all_routes(self, marks: Ints, most_labels: int) -> Routes:
        """Each set of stations that a route within the threshold serves, in its cheapest order."""
        graph, words = self._guided.graph, self._guided.graph.station_words
        keeps = graph.keeps.copy()
        keeps[:, :words] = packed(np.ones((1, self._stations), bool))
        graph = graph._replace(keeps=keeps, marks=marks)
        sweep = Sweep(
            graph=graph,
            labels=self._pricer.store("listing", graph),
            guide=self._guided.guide,
            enumerating=True,
            margin=np.inf,
            guided_above=-1,
            threshold=self._guided.threshold,
        )
        sweep.labels.buckets[:] = NO_LABEL
        self._most_work = np.inf
        sweep = self._advance(sweep, self._capacity, most_labels)
        nodes, slots, _ = _closed(sweep.labels, sweep.threshold)
        enough = sweep.labels.load[nodes, slots] >= self._pricer.fleet[self._kind].least_load
        nodes, slots, details = nodes[enough], slots[enough], sweep.labels.details
        sets = np.column_stack(
            [
                sweep.labels.words[nodes, slots, :words],
                details["mark"][nodes, slots] + marks[nodes, -1],
            ]
        )
        order = np.lexsort([details["cost"][nodes, slots] + graph.costs[nodes, -1], *sets.T])
        chosen = order[np.diff(sets[order], axis=0, prepend=-1).any(axis=1)]
        return self._routes(sweep, nodes[chosen], slots[chosen])

    def _both_ways(self, margin: float, threshold: float, whole: bool) -> tuple[Sweep, Sweep]:
        while True:
            with suppress(_CircleError):
                return self._try_both_ways(margin, threshold + self._stations * 1e-8, whole)

    def _try_both_ways(self, margin: float, threshold: float, whole: bool) -> tuple[Sweep, Sweep]:
        """Each way to half the capacity. Those labels then guide the other way's second half.

        Only a `whole` labelling has a second half backward. One way serves for both if it can.
        """
        pricer, half = self._pricer, self._capacity // 2
        graph = _graph(pricer.rules, pricer.fleet[self._kind], self._kind, self._arcs, self._prices)

        def first_half(graph: Graph) -> Sweep:
            labels = pricer.store("backward" if graph.backward else "forward", graph)
            sweep = Sweep(
                graph=graph,
                labels=labels,
                guide=labels,
                enumerating=False,
                margin=margin,
                guided_above=self._capacity,
                threshold=threshold,
            )
            return self._advance(sweep, half)

        def second_half(sweep: Sweep, guide: Sweep) -> Sweep:
            guided = sweep._replace(guide=guide.labels, guided_above=half)
            return self._advance(guided, self._capacity)

        forward = first_half(graph)
        if not graph.timed and np.allclose(
            graph.reduced_costs, graph.reduced_costs.T, rtol=0, atol=1e-9
        ):
            forward = second_half(forward, forward)
            return forward, forward
        backward = first_half(_reversed(graph))
        forward = second_half(forward, backward)
        return forward, second_half(backward, forward) if whole else backward

    def _advance(self, sweep: Sweep, most_load: int, most_labels: float = np.inf) -> Sweep:
        reference = by_reference(sweep)
        while True:
            self._pricer.check_time()
            status = advance(reference, most_load, _WORK_BETWEEN_CHECKS)
            tally = sweep.labels.tally[0]
            self._pricer.work += int(tally.work)
            tally.work = 0
            if sweep.margin == np.inf and sweep.labels.circles.any():
                self._pricer.fleet[self._kind].ng_sets[:] |= sweep.labels.circles[:-1, :-1]
                raise _CircleError
            if status == FINISHED:
                return sweep
            if tally.total > most_labels or self._pricer.work > self._most_work:
                raise TooManyLabelsError
            if status == FULL:
                larger = self._pricer.enlarged(sweep.labels)
                guide = larger if sweep.guide is sweep.labels else sweep.guide
                reference = by_reference(sweep := sweep._replace(labels=larger, guide=guide))

    def _routes(self, sweep: Sweep, nodes: Ints, slots: Ints) -> Routes:
        details = sweep.labels.details
        longest = int(details["stops"][nodes, slots].max(initial=0))
        stops = np.full((len(nodes), longest + 1), self._stations, STOP)
        trace_all(by_reference(sweep), nodes, slots, stops)
        cost = details["cost"][nodes, slots] + sweep.graph.costs[nodes, -1]
        return Routes(self._stations, stops, np.full(len(nodes), self._kind), cost)


class Pricer:
    """What all labellings share: the fleet, the budget and a count of the work done."""

    def __init__(self, rules: Rules, fleet: list[Kind], run: Run, memory: int) -> None:
        self.rules, self.fleet, self.run, self.memory, self.work = rules, fleet, run, memory, 0
        self._stores: dict[str, Labels] = {}

    def check_time(self) -> None:
        if not self.run.seconds_left():
            raise TimeoutError

    def store(self, purpose: str, graph: Graph) -> Labels:
        """An empty one. It is used again, because fresh memory is slow to touch."""
        words, labels = graph.keeps.shape[1] + graph.orders.shape[1], self._stores.get(purpose)
        if labels is None or labels.words.shape[2] != words:
            labels = self._stores[purpose] = new_labels(
                len(graph.reduced_costs), _FIRST_SLOTS, words
            )
        clear(labels)
        return labels

    def enlarged(self, labels: Labels) -> Labels:
        """Three stores and a copy may exist at once. They get two thirds of the memory."""
        nodes, slots, words = labels.words.shape
        most = self.memory // 6 // bytes_per_slot(nodes, words)
        if most <= slots:
            raise TooManyLabelsError
        purpose = next(name for name, store in self._stores.items() if store is labels)
        self._stores[purpose] = enlarged(labels, min(most, 4 * slots))
        return self._stores[purpose]


def _graph(rules: Rules, kind: Kind, number: int, arcs: Bools, prices: Prices) -> Graph:
    """Half of what entering a node gains is moved to leaving it, so symmetry shows."""
    reduced = np.where(arcs, kind.costs - prices.arcs - prices.entries[number], np.inf)
    both_ways = np.isfinite(reduced[-1]) & np.isfinite(reduced[:, -1])
    lift = np.subtract(reduced[:, -1], reduced[-1], np.zeros(len(arcs)), where=both_ways) / 2
    own = packed(np.eye(len(rules.sites), dtype=bool))
    return Graph(
        reduced_costs=reduced + lift - lift[:, None],
        costs=kind.costs,
        times=kind.times,
        marks=np.zeros(arcs.shape, np.int64),
        keeps=np.hstack([packed(kind.ng_sets), prices.subsets.memory]),
        flips=np.hstack([own, prices.subsets.member]),
        station_words=own.shape[1],
        penalties=prices.penalties,
        orders=kind.orders,
        small=kind.small,
        sites=rules.sites,
        tanker=kind.tanker,
        holds=rules.holds,
        backward=False,
        timed=rules.timed,
        whole_clock=kind.whole_clock,
    )


def _reversed(graph: Graph) -> Graph:
    return graph._replace(
        reduced_costs=graph.reduced_costs.T.copy(), times=graph.times.T.copy(), backward=True
    )


def _closed(labels: Labels, threshold: float) -> tuple[Ints, Ints, Floats]:
    """The labels that can go home at a reduced cost up to `threshold`, and those costs."""
    width = labels.made.max()
    kept = (np.arange(width) < labels.made[:, None]) & (labels.reduced_cost[:, :width] < np.inf)
    nodes, slots = np.nonzero(kept & (labels.details["closed"][:, :width] <= threshold))
    return nodes.copy(), slots.copy(), labels.details["closed"][nodes, slots]


def _ranks_within(groups: Ints) -> Ints:
    """For each entry, how many of its group come before it."""
    order, ranks = np.argsort(groups, kind="stable"), np.empty_like(groups)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return ranks

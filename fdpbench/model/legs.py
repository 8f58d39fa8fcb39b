"""What it costs and takes to drive from one stop to the next, and which way the vehicle goes."""

from functools import lru_cache
from typing import Any, Literal, TypeAlias

import numpy as np

from .arrays import Floats, Ints
from .network import LegTable, Network
from .straight import StraightNetwork

LegRule: TypeAlias = Literal["shortest", "direct"]
AnyNetwork: TypeAlias = Network | StraightNetwork

# Dijkstra returns a distance to every node for each source, so sources go in batches.
_CELLS_PER_BATCH = 8_000_000
EQUALLY_CHEAP = 1e-12  # 0.1 + 0.2 is as cheap as 0.3


def _dijkstra(graph: Any, **options: Any) -> Any:
    from scipy.sparse.csgraph import dijkstra

    return dijkstra(graph, **options)


def fill_leg_costs(out: Floats, network: AnyNetwork, points: Ints, rule: LegRule) -> None:
    """Write the leg costs between the nodes `points` into `out`; inf where there is no way."""
    if isinstance(network, StraightNetwork):
        for first, costs in network.cost_blocks(points):
            out[first : first + len(costs)] = costs
        return
    if stored := _stored(network, points, rule):
        out[:] = stored.costs
        return
    batch = max(1, _CELLS_PER_BATCH // len(network.nodes))
    for first in range(0, len(points), batch):
        sources, block = points[first : first + batch], out[first : first + batch]
        block[:] = np.where(sources[:, None] == points, 0.0, np.nan)
        if rule == "direct":
            roads = network.graph[sources][:, points].tocoo()
            block[roads.row, roads.col] = roads.data
        unknown = np.isnan(block)
        if unknown.any():
            np.copyto(block, _dijkstra(network.graph, indices=sources)[:, points], where=unknown)


def _stored(network: Network, points: Ints, rule: LegRule) -> LegTable | None:
    """The network's table for just these points; None if it has none, or lacks one of them."""
    if network.table is None or rule != "shortest":
        return None
    rows = {node: row for row, node in enumerate(network.table.nodes.tolist())}
    wanted = [rows[point] for point in points.tolist() if point in rows]
    if len(wanted) < len(points):
        return None
    block = np.ix_(wanted, wanted)
    return LegTable(points, network.table.costs[block], network.table.times[block])


def fill_leg_times(out: Floats, network: AnyNetwork, points: Ints, rule: LegRule) -> None:
    """The same for minutes: those of the quickest among the paths that give the leg's cost."""
    if isinstance(network, StraightNetwork):
        for first, costs in network.cost_blocks(points):
            out[first : first + len(costs)] = costs * 60 / network.speed
        return
    if stored := _stored(network, points, rule):
        out[:] = stored.times
        return
    arcs = _timed_arcs(network)
    for row, source in zip(out, points, strict=True):
        minutes = _quickest(network, source)[0]
        if rule == "direct":
            own = slice(*arcs.times.indptr[source : source + 2])
            minutes[arcs.times.indices[own]] = arcs.times.data[own]
        row[:] = minutes[points]


def _quickest(network: Network, source: int, limit: float = np.inf) -> tuple[Floats, Ints]:
    """Along the cheapest paths within the cost `limit`: each node's minutes, and the one before."""
    costs = _dijkstra(network.graph, indices=source, limit=limit)
    cheapest = _timed_arcs(network).on_cheapest_paths(costs)
    reach = network.road_times().sum() + 1  # keeps it off the arcs that take forever
    minutes, previous = _dijkstra(cheapest, indices=source, return_predecessors=True, limit=reach)
    return minutes, previous


class _TimedArcs:
    def __init__(self, network: Network) -> None:
        tails, heads, costs = network.arcs()
        order, nodes = np.argsort(tails, kind="stable"), len(network.nodes)
        self._tails, self._heads, self._costs = tails[order], heads[order], costs[order]
        first = np.searchsorted(self._tails, np.arange(nodes + 1)).astype(np.int32)
        entries = network.arc_times()[order], self._heads.astype(np.int32), first
        self.times = type(network.graph)(entries, shape=(nodes, nodes))

    def on_cheapest_paths(self, least: Floats) -> Any:
        """The arcs' minutes, but inf off the paths that reach each node at the cost `least`."""
        most = np.where(least < np.inf, least * (1 + EQUALLY_CHEAP), -1)
        used = least[self._tails] + self._costs <= most[self._heads]
        entries = np.where(used, self.times.data, np.inf), self.times.indices, self.times.indptr
        return type(self.times)(entries, shape=self.times.shape)


_timed_arcs = lru_cache(maxsize=1)(_TimedArcs)


def driven_path(
    network: AnyNetwork, rule: LegRule, tail: int, head: int, cost: float, minutes: float
) -> list[int]:
    """The nodes of the leg from `tail` to `head`; just those two if it cannot be driven.

    The search ends at the leg's `cost`, which is far quicker on a large network. A path that
    takes no more than `minutes` spares the search for the quickest.
    """
    if isinstance(network, StraightNetwork) or cost == np.inf:
        return [tail, head]
    graph = network.graph
    if rule == "direct" and head in graph.indices[graph.indptr[tail] : graph.indptr[tail + 1]]:
        return [tail, head]
    limit = cost * (1 + 1e-9)
    path = _walk_back(
        _dijkstra(graph, indices=tail, return_predecessors=True, limit=limit)[1], tail, head
    )
    if (
        network.has_times
        and len(path) > 1
        and _timed_arcs(network).times[path[:-1], path[1:]].sum() > minutes * (1 + 1e-9)
    ):
        return _walk_back(_quickest(network, tail, limit)[1], tail, head)
    return path


def _walk_back(previous: Ints, tail: int, head: int) -> list[int]:
    path = [head]
    while path[-1] != tail:
        path.append(int(previous[path[-1]]) if previous[path[-1]] >= 0 else tail)
    return path[::-1]

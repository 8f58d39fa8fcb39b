"""What it costs to drive from one stop to the next, and which way the vehicle goes."""

from typing import Literal, TypeAlias

import numpy as np
from scipy.sparse.csgraph import dijkstra

from .arrays import Floats, Ints
from .network import Network
from .straight import StraightNetwork

LegRule: TypeAlias = Literal["shortest", "direct"]
AnyNetwork: TypeAlias = Network | StraightNetwork

# Dijkstra returns a distance to every node for each source, so sources go in batches.
_CELLS_PER_BATCH = 8_000_000


def fill_leg_costs(out: Floats, network: AnyNetwork, points: Ints, rule: LegRule) -> None:
    """Write the leg costs between the nodes `points` into `out`; inf where there is no way."""
    if isinstance(network, StraightNetwork):
        for first, costs in network.cost_blocks(points):
            out[first : first + len(costs)] = costs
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
            np.copyto(block, dijkstra(network.graph, indices=sources)[:, points], where=unknown)


def driven_path(network: AnyNetwork, rule: LegRule, tail: int, head: int) -> list[int]:
    """The nodes of the leg from `tail` to `head`; just those two if it cannot be driven."""
    if isinstance(network, StraightNetwork):
        return [tail, head]
    graph = network.graph
    if rule == "direct" and head in graph.indices[graph.indptr[tail] : graph.indptr[tail + 1]]:
        return [tail, head]
    # Most legs are short, and a search that stops early is far quicker on a large network.
    for limit in np.array([10, 100, np.inf]) * (network.costs[:1000].sum() / 1000 + 1):
        costs, previous = dijkstra(graph, indices=tail, return_predecessors=True, limit=limit)
        if costs[head] < np.inf:
            path = [head]
            while path[-1] != tail:
                path.append(int(previous[path[-1]]))
            return path[::-1]
    return [tail, head]

"""Where on a picture the nodes of a network go."""

import math
from itertools import pairwise

import numpy as np

from ..model.arrays import Floats
from ..model.instance import Instance

_MOST_NODES_LAID_OUT = 499


def aspect_of(xy: Floats) -> float:
    """Positions within a few degrees of each other are taken for longitude and latitude."""
    xy = xy[np.isfinite(xy[:, 0])]
    in_degrees = np.ptp(xy, axis=0).max() < 5 and np.abs(xy[:, 1]).max() < 80 and (xy % 1).any()
    return 1 / math.cos(math.radians(xy[:, 1].mean())) if in_degrees else 1.0


def layout_of(instance: Instance, paths: list[list[int]]) -> Floats:
    """Positions for a network that has none: a ring for each route, relaxed if it is small."""
    network = instance.network
    xy = np.full((len(network.nodes), 2), np.nan)
    rest = np.setdiff1d(
        [network.index[s.id] for s in instance.stations], [n for p in paths for n in p]
    )
    rings = [list(dict.fromkeys(ring)) for ring in [*paths, rest.tolist()] if ring]
    columns = math.ceil(math.sqrt(len(rings)))
    for place, ring in enumerate(rings):
        angle = np.linspace(0, 1.8 * np.pi, len(ring))
        xy[ring] = np.column_stack([np.cos(angle), np.sin(angle)]) / 2.4 + divmod(place, columns)
    if not 2 < len(xy) <= _MOST_NODES_LAID_OUT:
        return xy
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(len(xy))
    weak = 0.3 * min(1.0, len(xy) / (len(network.tails) + 1)) * min(1.0, 20 / len(xy))
    graph.add_edges_from(
        zip(network.tails.tolist(), network.heads.tolist(), strict=True), weight=weak
    )
    graph.add_edges_from((leg for path in paths for leg in pairwise(path)), weight=1.0)
    start = {node: point for node, point in enumerate(xy) if np.isfinite(point[0])}
    placed = nx.spring_layout(graph, pos=start, iterations=40, seed=0)
    return np.array([placed[node] for node in range(len(xy))])

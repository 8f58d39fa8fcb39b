"""Families of graphs. Random ones draw from numpy's frozen RandomState, so they never change."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

from ..model.arrays import Floats, Ints
from .graph import Graph


def queen(rows: int, columns: int) -> Graph:
    """Squares of a board, row by row, joined where a queen can move between them."""
    row, column = np.divmod(np.arange(rows * columns), columns)
    pairs = []
    for square in range(rows * columns):
        down, across = np.abs(row - row[square]), np.abs(column - column[square])
        attacked = np.flatnonzero((down == 0) | (across == 0) | (down == across))
        pairs.append(np.column_stack([np.full_like(attacked, square), attacked]))
    return Graph.of(rows * columns, np.concatenate(pairs))


def mycielski(order: int) -> Graph:
    """The DIMACS graph `myciel<order>`, which has 3 * 2**(order - 1) - 1 vertices."""
    import networkx as nx

    graph = nx.mycielski_graph(order + 1)
    return Graph.of(len(graph), list(graph.edges))


def random(vertices: int, edges: int, seed: int) -> Graph:
    """Edges drawn uniformly from all pairs."""
    rng = _rng(seed)
    pairs: Ints = np.empty((0, 2), np.int64)
    while len(pairs) < edges:
        drawn = rng.randint(0, vertices, (2 * edges, 2), dtype=np.int64)
        pairs = Graph.of(vertices, np.concatenate([pairs, drawn])).edges
    return Graph.of(vertices, pairs[rng.permutation(len(pairs))[:edges]])


def geometric(vertices: int, edges: int, seed: int) -> Graph:
    """Random points in a square, of which the closest pairs are joined."""
    from scipy.spatial import KDTree

    xy = _points(vertices, seed)
    tree, radius = KDTree(xy), 1.0
    while len(pairs := tree.query_pairs(radius, output_type="ndarray")) < edges:
        radius *= 1.3
    pairs = Graph.of(vertices, pairs).edges
    return Graph.of(vertices, pairs[np.argsort(lengths(xy, pairs), kind="stable")[:edges]], xy)


def grid(vertices: int, columns: int) -> Graph:
    """A street grid, filled row by row."""
    row, column = np.divmod(np.arange(vertices), columns)
    across = [(v, v + 1) for v in range(vertices - 1) if column[v] < columns - 1]
    down = [(v, v + columns) for v in range(vertices - columns)]
    return Graph.of(vertices, across + down, np.column_stack([column, row]).astype(float))


def planar(vertices: int, edges: int, seed: int) -> Graph:
    """A connected road-like map: a spanning tree of a triangulation, plus its shorter edges."""
    from scipy.spatial import Delaunay

    xy = _points(vertices, seed)
    if vertices < 4:
        return Graph.of(vertices, [(v, v + 1) for v in range(vertices - 1)], xy)
    corners = Delaunay(xy).simplices
    pairs = Graph.of(vertices, corners[:, [0, 1, 1, 2, 2, 0]]).edges
    length = lengths(xy, pairs)
    weights = coo_array((length, pairs.T.astype(np.int32)), shape=(vertices, vertices))
    tree = np.column_stack(minimum_spanning_tree(weights).nonzero())
    in_tree = np.isin(pairs @ [vertices, 1], Graph.of(vertices, tree).edges @ [vertices, 1])
    priority = np.where(in_tree, 0, length * _rng(seed, 2).uniform(0.5, 1.5, len(pairs)))
    kept = np.argsort(priority, kind="stable")[: max(edges, vertices - 1)]
    return Graph.of(vertices, pairs[kept], xy)


def lengths(xy: Floats, pairs: Ints) -> Floats:
    """The straight-line length of each pair."""
    return np.asarray(np.linalg.norm(xy[pairs[:, 0]] - xy[pairs[:, 1]], axis=1))


def _points(vertices: int, seed: int) -> Floats:
    return np.round(_rng(seed).uniform(0, 100, (vertices, 2)), 4)


def _rng(seed: int, stream: int = 1) -> np.random.RandomState:
    """A stream apart from the recipe's, so that positions and demands are independent."""
    return np.random.RandomState([seed, stream])

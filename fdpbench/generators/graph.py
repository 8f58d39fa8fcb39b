"""A bare graph: vertices and edges, without demands, costs or a fleet."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Graph:
    vertices: int
    edges: Ints
    """The distinct pairs (u < v), sorted, with vertices numbered from 0."""
    xy: Floats | None = None

    @classmethod
    def of(cls, vertices: int, pairs: ArrayLike, xy: Floats | None = None) -> Self:
        """A graph from pairs in any order and direction; loops and repeats are dropped."""
        ends = np.sort(np.asarray(pairs, np.int64).reshape(-1, 2), axis=1)
        codes = np.unique(ends[ends[:, 0] != ends[:, 1]] @ [vertices, 1])
        return cls(vertices, np.column_stack(np.divmod(codes, vertices)), xy)

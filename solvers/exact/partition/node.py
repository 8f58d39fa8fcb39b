"""A node of the tree, and what the work at every node needs."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..relaxation.separation import Loads
from .best_plan import BestPlan
from .labelling import Workshop
from .routes import Routes
from .rows import Row
from .sources import Source


@dataclass
class Node:
    bound: float
    rows: list[Row]
    columns: Routes
    source: Source
    centre: dict[Row, float] = field(default_factory=dict)
    """Good duals."""
    gap: float = np.inf
    """The gap at which the source was last narrowed."""

    @property
    def nbytes(self) -> int:
        return self.columns.nbytes + self.source.nbytes + sum(r.features.nbytes for r in self.rows)

    def child(self, row: Row) -> "Node":
        return replace(self, rows=[*self.rows, row], source=self.source.under(row))


@dataclass(frozen=True)
class Tools:
    shop: Workshop
    best: BestPlan
    loads: Loads
    rng: np.random.Generator
    cuts: tuple[str, ...]
    listing: bool

"""A node of the tree, and what the work at every node needs."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..relaxation.separation import Loads
from .labelling import Pricer
from .routes import Routes
from .rows import Row
from .scaled_incumbent import ScaledIncumbent
from .sources import Source


@dataclass
class Node:
    bound: float
    """No plan of this node that beats the incumbent costs less."""
    rows: list[Row]
    """The model's rows, the cuts and the branching rows."""
    columns: Routes
    """The routes that its master starts with."""
    source: Source
    centre: dict[Row, float] = field(default_factory=dict)
    """The stability centre: duals that gave a good bound."""
    gap: float = np.inf
    """The gap at which the source was last narrowed."""

    @property
    def nbytes(self) -> int:
        return self.columns.nbytes + self.source.nbytes + sum(r.features.nbytes for r in self.rows)

    def child(self, row: Row) -> "Node":
        return replace(self, rows=[*self.rows, row], source=self.source.under(row))


@dataclass(frozen=True)
class Context:
    pricer: Pricer
    incumbent: ScaledIncumbent
    loads: Loads
    rng: np.random.Generator
    cuts: tuple[str, ...]
    """The roles of the rows that are separated."""
    listing: bool
    """Whether arcs are fixed and routes enumerated."""

"""The relaxation behind `bound`: each station has two links, and sets of stations obey cuts.

A cut says that a set S which needs r vehicles holds at most |S| - r links. With r = 1 it forbids a
subtour, and with more it is a rounded capacity cut.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, vstack

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Bools, Floats, Ints

from ..relaxation.linear_program import LinearProgram
from ..relaxation.links import DEAREST, Links
from ..relaxation.separation import Loads

_CELLS_PER_BATCH = 4_000_000


class Pricing(NamedTuple):
    bound: float
    """It holds for all links, in the model or not, and whatever the duals were."""
    pairs: Ints
    reduced_costs: Floats


class DegreeModel:
    """Column 0 buys extra vehicles dearly, so that the program is feasible with any links."""

    def __init__(self, problem: Problem, links: Links, loads: Loads, run: Run) -> None:
        n, self._links, self._loads, self._run = problem.stations, links, loads, run
        fewest = loads.vehicles_for(np.ones((1, n), bool))[0]
        self._lower, self._upper = np.r_[np.ones(n), fewest], np.r_[np.ones(n), problem.vehicles]
        # Two-way links count at both ends in one row. One-way links have a row out and a row in.
        self._heads_from = 0 if links.symmetric else n + 1
        if links.symmetric:
            self._lower, self._upper = 2 * self._lower, 2 * self._upper
        else:
            self._lower, self._upper = np.tile(self._lower, 2), np.tile(self._upper, 2)
        self.pairs: Ints = np.empty((0, 2), np.int64)
        self.cuts: Bools = np.empty((0, n + 1), bool)
        self._limits: Ints = np.empty(0, np.int64)
        self.program = LinearProgram(run)
        self.program.add_rows(csr_array((len(self._lower), 0)), self._lower, self._upper)
        self.program.add_columns(-self._degrees(np.array([[n, n]])), DEAREST, np.inf)

    def add_links(self, pairs: Ints) -> int:
        """Returns how many of them are new."""
        pairs, code = self._links.distinct(pairs), [self._links.depot + 1, 1]
        pairs = pairs[~np.isin(pairs @ code, self.pairs @ code)]
        matrix = vstack([self._degrees(pairs), _inside(self.cuts, pairs)])
        self.program.add_columns(matrix, self._links.costs(pairs), self._links.most_uses(pairs))
        self.pairs = np.concatenate([self.pairs, pairs])
        return len(pairs)

    def add_cuts(self, sets: Bools) -> None:
        """Each row of `sets` marks the stations of one cut."""
        cuts = np.pad(sets, ((0, 0), (0, 1)))
        limits = sets.sum(axis=1) - self._loads.vehicles_for(sets)
        depot = self._links.depot
        self.program.add_rows(_inside(cuts, np.r_[[[depot, depot]], self.pairs]), -np.inf, limits)
        self.cuts, self._limits = np.r_[self.cuts, cuts], np.r_[self._limits, limits]

    def drop_slack_cuts(self) -> None:
        activity = np.array(self.program.highs.getSolution().row_value)[len(self._lower) :]
        slack = activity < self._limits - 0.05
        self.program.delete_rows(len(self._lower) + np.flatnonzero(slack))
        self.cuts, self._limits = self.cuts[~slack], self._limits[~slack]

    def require_whole_links(self) -> None:
        self.program.require_whole(np.arange(1, len(self.pairs) + 1))
        self.program.set(mip_rel_gap=0.0, mip_improving_solution_save=True)

    def price(self, below: float = 0.0) -> Pricing | None:
        """The Lagrangian bound of the duals, and each link whose reduced cost is below `below`.

        None if the time ran out first.
        """
        duals, links = self.program.duals(), self._links
        of_nodes, of_cuts = duals[: len(self._lower)], np.minimum(duals[len(self._lower) :], 0)
        bound = of_nodes @ np.where(of_nodes > 0, self._lower, self._upper) + of_cuts @ self._limits
        of_heads = of_nodes[self._heads_from :][: links.depot + 1]
        binding, weights = self.cuts[of_cuts < 0], of_cuts[of_cuts < 0]
        found, costs = [], []
        for tails in links.blocks():
            if self._run.exhausted():
                return None
            reduced = links.costs_from(tails) - of_nodes[tails, None] - of_heads
            rows, heads = np.nonzero(reduced < below)  # cuts can only raise a reduced cost
            pairs = np.column_stack([tails[rows], heads])
            exact = reduced[rows, heads] - weights @ _inside(binding, pairs)
            bound += np.minimum(exact, 0) @ links.most_uses(pairs)
            found.append(pairs[exact < below])
            costs.append(exact[exact < below])
        return Pricing(float(bound), np.concatenate(found), np.concatenate(costs))

    def _degrees(self, pairs: Ints) -> csr_array:
        rows = (pairs + np.array([0, self._heads_from])).ravel()
        entries = np.ones(len(rows)), (rows, np.repeat(np.arange(len(pairs)), 2))
        return coo_array(entries, shape=(len(self._lower), len(pairs))).tocsr()


def _inside(cuts: Bools, pairs: Ints) -> csr_array:
    """A sparse matrix with a 1 where both ends of a pair lie in a cut's set."""
    batches = np.array_split(cuts, 1 + len(cuts) * len(pairs) // _CELLS_PER_BATCH)
    parts = [csr_array(batch[:, pairs[:, 0]] & batch[:, pairs[:, 1]]) for batch in batches]
    return vstack(parts, format="csr", dtype=float)

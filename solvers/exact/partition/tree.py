"""The tree of branches, and the bound that its open nodes give."""

import numpy as np

from fdpbench.contract.problem import Problem

from .arc_program import ArcProgram
from .cuts import capacity_row, capacity_rows
from .cutting import NodeSearch
from .node import Context, Node
from .rows import Rows, model_rows
from .sources import Network, Pool

_ARC_ROUNDS = 12
_BYTES_PER_ARC = 20_000
"""In HiGHS, with all those rounds of cuts."""


class Tree:
    def __init__(self, problem: Problem, context: Context) -> None:
        self._context, self.nodes = context, 0
        self._open, self._unsettled = [_root(problem, context)], list[Node]()

    @property
    def bound(self) -> float:
        """Infinite once no better plan is left."""
        bounds = (node.bound for node in self._open + self._unsettled)
        return min((b for b in bounds if b <= self._context.incumbent.cutoff), default=np.inf)

    def explore(self, most_nodes: float) -> None:
        incumbent = self._context.incumbent
        self._relax(self._open[0])
        while self._open and self.nodes < most_nodes and not incumbent.out_of_scale:
            node, children = self._open[place := self._next()], []
            if node.bound <= incumbent.cutoff:
                self.nodes += 1
                search, before = NodeSearch(self._context, node), incumbent.travel
                search.tighten()
                if not (children := search.children()) and not search.closed:
                    # Pricing may have ended early, at a plan that is now the one to beat.
                    (children if incumbent.travel < before else self._unsettled).append(node)
            del self._open[place]
            self._open += children

    def _relax(self, root: Node) -> None:
        """Solve the root over single arcs, with capacity cuts."""
        context, incumbent = self._context, self._context.incumbent
        assert isinstance(root.source, Network)
        if root.source.arcs.sum() * _BYTES_PER_ARC > context.pricer.memory:
            return
        costs = np.array([kind.costs for kind in context.pricer.fleet])
        rows = Rows(root.rows, root.columns.stations, len(costs))
        program = ArcProgram(context.pricer.run, rows, costs, root.source.arcs, incumbent.ceiling)
        for _ in range(_ARC_ROUNDS):
            bound, duals, extra = program.solve()
            root.bound = max(root.bound, bound)
            useful = bound + extra <= incumbent.cutoff + 1e-6
            root.source = Network(root.source.arcs & (useful | useful.transpose(0, 2, 1)))
            root.centre = dict(zip(program.rows.all, duals.tolist(), strict=True))
            root.rows = [row for row, dual in root.centre.items() if dual or row.role == "model"]
            if root.bound > incumbent.cutoff or "capacity" not in context.cuts:
                return
            if not (cuts := capacity_rows(context.loads, program.flows(), context.rng)):
                return
            program.add_rows(cuts)

    def _next(self) -> int:
        """The lowest bound, but depth first among pools of routes and where memory is short."""
        crowded = sum(node.nbytes for node in self._open) > self._context.pricer.memory // 8
        if crowded or isinstance(self._open[-1].source, Pool):
            return len(self._open) - 1
        return int(np.argmin([node.bound for node in self._open]))


def _root(problem: Problem, context: Context) -> Node:
    """Its first bound is that each station is entered by its cheapest arc."""
    fleet, n = context.pricer.fleet, problem.stations
    costs = np.array([kind.costs for kind in fleet])
    rows = model_rows(n, [len(kind.vehicles) for kind in fleet])
    rows.append(capacity_row(context.loads, np.ones(n, bool)))
    bound = float(costs[:, :, :n].min(axis=(0, 1)).sum())
    return Node(
        bound, rows, context.incumbent.columns(), Network(costs <= context.incumbent.ceiling)
    )

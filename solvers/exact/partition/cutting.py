"""The work at one node: columns and cuts in turn, enumeration if it can, and then branching."""

from dataclasses import replace

import numpy as np

from .branching import best_branching
from .cuts import capacity_rows, subset_rows
from .generation import KEPT_COLUMNS, ColumnGeneration
from .labelling import TooManyLabelsError
from .master import Master
from .node import Context, Node
from .routes import Routes
from .rows import Prices, Row, Rows
from .sources import Pool, reduced_costs

_INTEGER_PROGRAM = 300
_SHRINKING = 0.8
_LEAST_GAIN, _PATIENCE = 0.02, 3
_HARD_PRICING = 4e7


class NodeSearch:
    def __init__(self, context: Context, node: Node) -> None:
        self._context, self._node, self._incumbent = context, node, context.incumbent
        self._master = self._new_master(node.rows, node.columns)
        self._pricing_work, self._cuts = 0, context.cuts

    def _new_master(self, rows: list[Row], columns: Routes) -> Master:
        indexed = Rows(rows, columns.stations, len(self._context.pricer.fleet))
        return Master(self._context.pricer.run, indexed, columns, self._incumbent.ceiling)

    @property
    def closed(self) -> bool:
        return self._node.bound > self._incumbent.cutoff

    def tighten(self) -> None:
        """Add columns and cuts in turn, until the node is closed or the cuts gain too little."""
        node, stalls = self._node, 0
        while stalls < _PATIENCE:
            before = node.bound
            self._incumbent.search_if_due()
            prices, bound = self._converge()
            if self.closed:
                return
            solution = self._master.solution()
            self._incumbent.offer(solution.routes[solution.shares > 0.5])
            if self.closed:
                return
            self._drop_slack_cuts()
            if self._narrow(prices, self._incumbent.cutoff - bound):
                continue
            stalls += node.bound - before < _LEAST_GAIN * (self._incumbent.ceiling - before)
            if isinstance(node.source, Pool) and len(node.source.routes) <= _INTEGER_PROGRAM:
                return self._solve_in_whole_numbers(node.source.routes)
            if stalls == _PATIENCE or not (cuts := self._broken_rows()):
                return
            self._master.add_rows(cuts)

    def children(self) -> list[Node]:
        """None if the node is closed, or if nothing is left to split it on."""
        master, node = self._master, self._node
        if self.closed:
            return []
        master.solve()
        solution = master.solution()
        split = best_branching(master, self._incumbent.ceiling, self._context.loads.demand)
        if not split:  # the routes are whole, but may be shared among the kinds of vehicle
            choice = self._new_master(master.rows.all, solution.routes)
            self._incumbent.offer(choice.solve_in_whole_numbers(0.0)[0])
        node.rows, node.columns = master.rows.all, master.routes
        return [node.child(row) for row in split]

    def _converge(self) -> tuple[Prices, float]:
        """If the subset rows make the labels too many, do without them."""
        generation = ColumnGeneration(self._context, self._node, self._master)
        try:
            found = generation.run()
        except TooManyLabelsError:
            if not (subset := self._master.rows.having("subset")).any():
                raise
            self._cuts = tuple(role for role in self._cuts if role != "subset")
            self._master.keep_rows(~subset)
            found = generation.run()
        self._pricing_work = generation.work
        return found

    def _drop_slack_cuts(self) -> None:
        master = self._master
        master.keep_rows(~(master.slack() & master.rows.having("capacity", "subset")))
        master.solve()

    def _narrow(self, prices: Prices, gap: float) -> bool:
        """Drop what no better plan can use. True if that has enumerated the routes into a pool."""
        node, master = self._node, self._master
        listed = isinstance(node.source, Pool)
        if not self._context.listing or (not listed and gap >= _SHRINKING * node.gap):
            return False
        node.source = node.source.narrowed(self._context.pricer, master.rows, prices, gap)
        node.gap = gap
        if listed or not isinstance(node.source, Pool):
            master.keep_routes(reduced_costs(master.routes, prices) <= gap + 1e-3)
            master.solve()
            return False
        routes, everywhere = node.source.routes, frozenset(range(master.rows.stations))
        rows = [replace(r, memory=everywhere) if r.members else r for r in master.rows.all]
        cheapest = np.argsort(reduced_costs(routes, prices))[:KEPT_COLUMNS]
        self._master, self._pricing_work = self._new_master(rows, routes[cheapest]), 0
        return True

    def _broken_rows(self) -> list[Row]:
        context, master = self._context, self._master
        solution, cuts = master.solution(), []
        if "capacity" in self._cuts:
            arcs = solution.flows(master.rows.kinds)[: master.rows.stations + 1]
            cuts = capacity_rows(context.loads, arcs, context.rng)
        if "subset" in self._cuts and len(cuts) < 5 and self._pricing_work < _HARD_PRICING:
            limited_memory = not isinstance(self._node.source, Pool)
            cuts += subset_rows(master.rows, solution.routes, solution.shares, limited_memory)
        return cuts

    def _solve_in_whole_numbers(self, routes: Routes) -> None:
        incumbent, node = self._incumbent, self._node
        program = self._new_master(self._master.rows.all, routes)
        chosen, bound = program.solve_in_whole_numbers((incumbent.ceiling - incumbent.cutoff) / 2)
        incumbent.offer(chosen)
        node.bound = max(node.bound, bound - 1e-6)
        self._context.pricer.check_time()

"""The work at one node: columns and cuts in turn, a list of routes if it can, and then a split."""

from dataclasses import replace

import numpy as np

from .branching import best_split
from .cuts import capacity_rows, subset_rows
from .generation import KEPT_COLUMNS, Generation
from .labelling import TooManyLabelsError
from .master import Master
from .node import Node, Tools
from .routes import Routes
from .rows import Prices, Row, Rows
from .sources import Pool, priced

_INTEGER_PROGRAM = 300
_SHRINKING = 0.8
_LEAST_GAIN, _PATIENCE = 0.02, 3
_HARD_PRICING = 4e7


class NodeSearch:
    def __init__(self, tools: Tools, node: Node) -> None:
        self._tools, self._node, self._best = tools, node, tools.best
        self._master = self._new_master(node.rows, node.columns)
        self._pricing_work, self._cuts = 0, tools.cuts

    def _new_master(self, rows: list[Row], columns: Routes) -> Master:
        indexed = Rows(rows, columns.stations, len(self._tools.shop.fleet))
        return Master(self._tools.shop.run, indexed, columns, self._best.ceiling)

    @property
    def closed(self) -> bool:
        return self._node.bound > self._best.cutoff

    def tighten(self) -> None:
        """Add columns and cuts in turn, until the node is closed or the cuts gain too little."""
        node, stalls = self._node, 0
        while stalls < _PATIENCE:
            before = node.bound
            self._best.search_if_due()
            prices, bound = self._converge()
            if self.closed:
                return
            mix = self._master.mix()
            self._best.offer(mix.routes[mix.shares > 0.5])
            if self.closed:
                return
            self._drop_slack_cuts()
            if self._narrow(prices, self._best.cutoff - bound):
                continue
            stalls += node.bound - before < _LEAST_GAIN * (self._best.ceiling - before)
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
        mix = master.mix()
        split = best_split(master, self._best.ceiling, self._tools.loads.demand)
        if not split:  # the routes are whole, but may be shared among the kinds of vehicle
            choice = self._new_master(master.rows.all, mix.routes)
            self._best.offer(choice.solve_in_whole_numbers(0.0)[0])
        node.rows, node.columns = master.rows.all, master.routes
        return [node.child(row) for row in split]

    def _converge(self) -> tuple[Prices, float]:
        """If the subset rows make the labels too many, do without them."""
        generation = Generation(self._tools, self._node, self._master)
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
        """Drop what no better plan can use. True if that has turned the source into a list."""
        node, master = self._node, self._master
        listed = isinstance(node.source, Pool)
        if not self._tools.listing or (not listed and gap >= _SHRINKING * node.gap):
            return False
        node.source = node.source.narrowed(self._tools.shop, master.rows, prices, gap)
        node.gap = gap
        if listed or not isinstance(node.source, Pool):
            master.keep_routes(priced(master.routes, prices) <= gap + 1e-3)
            master.solve()
            return False
        routes, everywhere = node.source.routes, frozenset(range(master.rows.stations))
        rows = [replace(r, memory=everywhere) if r.members else r for r in master.rows.all]
        cheapest = np.argsort(priced(routes, prices))[:KEPT_COLUMNS]
        self._master, self._pricing_work = self._new_master(rows, routes[cheapest]), 0
        return True

    def _broken_rows(self) -> list[Row]:
        tools, master = self._tools, self._master
        mix, cuts = master.mix(), []
        if "capacity" in self._cuts:
            arcs = mix.flows(master.rows.kinds)[: master.rows.stations + 1]
            cuts = capacity_rows(tools.loads, arcs, tools.rng)
        if "subset" in self._cuts and len(cuts) < 5 and self._pricing_work < _HARD_PRICING:
            cuts += subset_rows(master.rows, *mix, not isinstance(self._node.source, Pool))
        return cuts

    def _solve_in_whole_numbers(self, routes: Routes) -> None:
        best, node = self._best, self._node
        program = self._new_master(self._master.rows.all, routes)
        chosen, bound = program.solve_in_whole_numbers((best.ceiling - best.cutoff) / 2)
        best.offer(chosen)
        node.bound = max(node.bound, bound - 1e-6)
        self._tools.shop.check_time()

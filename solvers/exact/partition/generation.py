"""Column generation: solving the master over all routes, of which it holds only a few."""

import numpy as np

from fdpbench.model.arrays import Floats

from .master import Master
from .node import Context, Node
from .routes import Routes
from .rows import Prices
from .sources import Pool, reduced_costs

_MARGINS = (0.0, 0.3)
"""Of the heuristic pricings, in mean legs."""
_PULLS = (1e-3, 1e-4, 1e-5)
_CLOSE_ENOUGH = 0.05
"""The share of the gap by which the master may stay above its bound."""
_WORTH_ADDING = -2e-7
_MOST_COLUMNS = 1200
KEPT_COLUMNS = _MOST_COLUMNS // 2
_CHEAP_PRICING = 5e6


class ColumnGeneration:
    """It raises `node.bound` after each exact pricing, so that holds whenever it is stopped."""

    def __init__(self, context: Context, node: Node, master: Master) -> None:
        self._pricer, self._incumbent = context.pricer, context.incumbent
        self._node, self._master = node, master
        self._vehicles = np.array([len(kind.vehicles) for kind in context.pricer.fleet])
        self._enumerated = isinstance(node.source, Pool)
        leg = context.incumbent.ceiling / master.rows.stations
        self._margins = [] if self._enumerated else [margin * leg for margin in _MARGINS]
        self.work = 0
        """That of the last exact pricing."""

    def run(self) -> tuple[Prices, float]:
        """Returns prices, and the bound that they prove.

        The master has many optimal duals, and the wild ones that a simplex method picks make
        pricing slow. So they are stabilised: drawn towards the last good ones, ever more weakly.
        """
        master, node = self._master, self._node
        for pull in [0] if self._enumerated else [*_PULLS, 0]:
            if pull:
                master.hold_duals(np.array([node.centre.get(r, 0) for r in master.rows.all]), pull)
            try:
                prices, bound = self._converge()
            finally:
                master.free_duals()
            if node.bound > self._incumbent.cutoff:
                break
            master.solve()
            if self._is_close(bound):
                break
        return prices, bound

    def _converge(self) -> tuple[Prices, float]:
        """A heuristic pricing is tried until it finds nothing, and then the next."""
        master, node, margins = self._master, self._node, self._margins
        while True:
            duals = master.solve()
            prices, value = master.rows.prices(duals), master.value()
            self._drop_dear_columns(prices)
            while margins and not self._add(self._price(prices, margins[0])[1], prices):
                margins = margins[1:]
            if margins:
                continue
            before = self._pricer.work
            least, routes = self._price(prices, np.inf)
            bound, self.work = (
                prices.base + float(least @ self._vehicles),
                self._pricer.work - before,
            )
            node.bound = max(node.bound, bound)
            if (
                bound > self._incumbent.cutoff
                or self._is_close(bound, value)
                or not self._add(routes, prices)
            ):
                node.centre = dict(zip(master.rows.all, duals.tolist(), strict=True))
                self._margins = self._margins[-1:]
                return prices, bound
            margins = self._margins[-1:] if self.work > _CHEAP_PRICING else []

    def _price(self, prices: Prices, margin: float) -> tuple[Floats, Routes]:
        return self._node.source.price(self._pricer, prices, margin)

    def _is_close(self, bound: float, value: float | None = None) -> bool:
        value = self._master.value() if value is None else value
        allowed = 0.0 if self._enumerated else _CLOSE_ENOUGH * (self._incumbent.cutoff - bound)
        return value - bound <= allowed

    def _add(self, routes: Routes, prices: Prices) -> bool:
        gaining = routes[reduced_costs(routes, prices) < _WORTH_ADDING]
        return bool(len(gaining) and self._master.add_routes(gaining))

    def _drop_dear_columns(self, prices: Prices) -> None:
        if len(self._master.routes) > _MOST_COLUMNS:
            values = reduced_costs(self._master.routes, prices)
            self._master.keep_routes(values <= max(1e-3, np.sort(values)[KEPT_COLUMNS]))

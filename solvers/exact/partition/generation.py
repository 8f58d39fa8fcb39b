"""Column generation: solving the master over all routes, of which it holds only a few."""

import numpy as np

from fdpbench.model.arrays import Floats

from .master import Master
from .node import Node, Tools
from .routes import Routes
from .rows import Prices
from .sources import Pool, priced

_MARGINS = (0.0, 0.3)
"""Of the rough pricings, in mean legs."""
_PULLS = (1e-3, 1e-4, 1e-5)
_CLOSE_ENOUGH = 0.05
"""The share of the gap by which the master may stay above its bound."""
_WORTH_ADDING = -2e-7
_MOST_COLUMNS = 1200
KEPT_COLUMNS = _MOST_COLUMNS // 2
_CHEAP_PRICING = 5e6


class Generation:
    """It raises `node.bound` after each exact pricing, so that holds whenever it is stopped."""

    def __init__(self, tools: Tools, node: Node, master: Master) -> None:
        self._shop, self._best, self._node, self._master = tools.shop, tools.best, node, master
        self._vehicles = np.array([len(kind.vehicles) for kind in tools.shop.fleet])
        leg, self._listed = tools.best.ceiling / master.rows.stations, isinstance(node.source, Pool)
        self._margins = [] if self._listed else [margin * leg for margin in _MARGINS]
        self.work = 0
        """That of the last exact pricing."""

    def run(self) -> tuple[Prices, float]:
        """Returns prices, and the bound that they prove.

        The master has many optimal duals, and the wild ones that a simplex method picks make
        pricing slow. So they are drawn towards the last good ones, more and more weakly.
        """
        master, node = self._master, self._node
        for pull in (*(() if self._listed else _PULLS), 0):
            if pull:
                master.hold_duals(np.array([node.centre.get(r, 0) for r in master.rows.all]), pull)
            try:
                prices, bound = self._converge()
            finally:
                master.free_duals()
            if node.bound > self._best.cutoff:
                break
            master.solve()
            if self._is_close(bound):
                break
        return prices, bound

    def _converge(self) -> tuple[Prices, float]:
        """A rough pricing is tried until it finds nothing, and then the next."""
        master, node, margins = self._master, self._node, self._margins
        while True:
            duals = master.solve()
            prices, value = master.rows.prices(duals), master.value()
            self._drop_dear_columns(prices)
            while margins and not self._add(self._price(prices, margins[0])[1], prices):
                margins = margins[1:]
            if margins:
                continue
            before = self._shop.work
            least, routes = self._price(prices, np.inf)
            bound, self.work = prices.base + float(least @ self._vehicles), self._shop.work - before
            node.bound = max(node.bound, bound)
            if (
                bound > self._best.cutoff
                or self._is_close(bound, value)
                or not self._add(routes, prices)
            ):
                node.centre = dict(zip(master.rows.all, duals.tolist(), strict=True))
                self._margins = self._margins[-1:]
                return prices, bound
            margins = self._margins[-1:] * (self.work > _CHEAP_PRICING)

    def _price(self, prices: Prices, margin: float) -> tuple[Floats, Routes]:
        return self._node.source.price(self._shop, prices, margin)

    def _is_close(self, bound: float, value: float | None = None) -> bool:
        value = self._master.value() if value is None else value
        return value - bound <= _CLOSE_ENOUGH * (self._best.cutoff - bound) * (not self._listed)

    def _add(self, routes: Routes, prices: Prices) -> bool:
        gaining = routes[priced(routes, prices) < _WORTH_ADDING]
        return bool(len(gaining) and self._master.add_routes(gaining))

    def _drop_dear_columns(self, prices: Prices) -> None:
        if len(self._master.routes) > _MOST_COLUMNS:
            values = priced(self._master.routes, prices)
            self._master.keep_routes(values <= max(1e-3, np.sort(values)[KEPT_COLUMNS]))

"""PyVRP's prices for overload and lateness: scaled to the instance, and quick to rise."""

from collections.abc import Callable

import numpy as np
import pyvrp

from ..common.scales import typical_order, typical_stop
from .pyvrp_model import Model

_RANGE = 1e-3, 1e4
_SURCHARGE_RISE = 0.002
"""The k-th infeasible plan too many raises the surcharge by k times this share."""


class Prices(pyvrp.PenaltyManager):
    """The library's prices, times a surcharge for each limit that the search keeps breaking.

    A low price lets the search cross infeasible plans. Where an overload saves a long trip or a
    vehicle, the search then stays among them, and the library's updates take thousands of plans to
    bring it back. So after `patience()` infeasible plans in a row, each further one raises the
    surcharge, by a step that grows. The surcharge then stays, and only the library's updates lower
    a price: one that fell back would undo the plan again and again.
    """

    def __init__(
        self,
        model: Model,
        price: float,
        feasible: float,
        updates: int,
        patience: Callable[[], float],
    ) -> None:
        numbers, dimensions = model.numbers, model.numbers.demand.shape[1]
        # Where stations are optional, an overload must cost more than the prize that it wins.
        worth = price * float(numbers.prize.max() if model.optional else numbers.short_leg)
        load = late = worth / typical_order(numbers.demand[:, 0])
        worst_excess = float(numbers.demand.sum())
        if model.timed:
            late = worth / (numbers.ticks * typical_stop(model.problem))
            worst_excess += 2 * numbers.ticks * numbers.horizon * model.problem.stations
        without_overflow = 2.0**60 / (1 + worst_excess)
        most = min(max(load, late) * _RANGE[1], without_overflow)
        limits = pyvrp.PenaltyParams(
            solutions_between_updates=updates,
            target_feasible=feasible,
            feas_tolerance=min(0.05, feasible / 2),
            min_penalty=min(most, min(load, late) * _RANGE[0]),
            max_penalty=most,
        )
        super().__init__(([load] * dimensions, late, load), limits)
        # At this price the least excess costs more than a vehicle of its own for the station.
        self._firm = min(max(most, numbers.dearest_trip), without_overflow)
        self._surcharges = [1.0] * (dimensions + 1)
        self._patience, self._infeasible_in_a_row = patience, 0

    def register(self, sol: pyvrp.Solution) -> None:
        super().register(sol)
        if sol.is_feasible():
            self._infeasible_in_a_row = 0
            return
        self._infeasible_in_a_row += 1
        if (too_many := self._infeasible_in_a_row - self._patience()) > 0:
            prices, rise = self._prices(), 1 + _SURCHARGE_RISE * too_many
            for limit in np.flatnonzero([*sol.excess_load(), sol.time_warp()]):
                self._surcharges[limit] *= min(rise, self._firm / prices[limit])

    def cost_evaluator(self) -> pyvrp.CostEvaluator:
        *loads, late = self._prices()
        return pyvrp.CostEvaluator(loads, late, 0)

    def max_cost_evaluator(self) -> pyvrp.CostEvaluator:
        *loads, late = [self._firm] * len(self._surcharges)
        return pyvrp.CostEvaluator(loads, late, 0)

    def _prices(self) -> list[float]:
        loads, late, _ = self.penalties()
        charged = zip([*loads, late], self._surcharges, strict=True)
        return [min(price * surcharge, self._firm) for price, surcharge in charged]

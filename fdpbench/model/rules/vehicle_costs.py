"""Vehicle costs: a vehicle with stops adds its fixed cost, and its own price for each leg."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..limits import require_amount

_LARGEST_FACTOR = 1e6


@dataclass(frozen=True, kw_only=True)
class Tariff:
    fixed_cost: float = 0.0
    cost_factor: float = 1.0

    def _check_tariff(self) -> None:
        require_amount("fixed_cost", self.fixed_cost)
        require_amount("cost_factor", self.cost_factor, _LARGEST_FACTOR)

    @property
    def has_own_costs(self) -> bool:
        return (self.fixed_cost, self.cost_factor) != (0, 1)


def charges(vehicle: Tariff, legs: Iterable[float]) -> list[float]:
    """What a route with stops adds to the travel, item by item."""
    return [
        vehicle.fixed_cost,
        *(leg if leg == math.inf else vehicle.cost_factor * leg for leg in legs),
    ]

"""Which of two plans is better, and by how much."""

import math
from typing import NamedTuple

# Sums of the same legs in another order differ in their last digits, and so do proofs in floating
# point. Values closer than this share of the travel are equal, whatever the unit of cost.
RELATIVE_TOLERANCE = 1e-9


def exceeds(value: float, other: float) -> bool:
    """Whether `value` is above `other` by more than rounding explains."""
    return value - other > RELATIVE_TOLERANCE * abs(other)


class Standing(NamedTuple):
    """The figures by which a feasible plan is ranked.

    The better plan serves more stations of high priority, then of normal priority, then of low
    priority. Between equals it is the cheaper.
    """

    stations: int
    served: int
    travel: float
    cost: float
    high: int = 0
    """How many of the served stations have a high priority."""
    low: int = 0

    @property
    def by_priority(self) -> tuple[int, int, int]:
        """The stations served of high, of normal and of low priority."""
        return self.high, self.served - self.high - self.low, self.low

    @property
    def complete(self) -> bool:
        return self.served == self.stations

    @property
    def measure(self) -> float:
        """Travel when everyone is served, for service is then a constant; else cost."""
        return self.travel if self.complete else self.cost

    @property
    def order(self) -> tuple[int, int, int, float]:
        """A sort key: the best plan comes first."""
        high, normal, low = self.by_priority
        return -high, -normal, -low, self.measure

    def beats(self, other: "Standing") -> bool:
        if self.by_priority != other.by_priority:
            return self.by_priority > other.by_priority
        return exceeds(other.measure, self.measure)

    def gap(self, reference: "Standing") -> float:
        """Percent above `reference`; NaN unless the two serve equally many of each priority."""
        if self.by_priority != reference.by_priority:
            return math.nan
        return percent_above(self.measure, reference.measure)


def percent_above(value: float, reference: float) -> float:
    if not (exceeds(value, reference) or exceeds(reference, value)):
        return 0.0
    return 100 * (value / reference - 1) if reference > 0 else math.inf

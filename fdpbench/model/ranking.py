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
    """The figures by which a feasible plan is ranked: more stations first, then lower cost."""

    stations: int
    served: int
    travel: float
    cost: float

    @property
    def complete(self) -> bool:
        return self.served == self.stations

    @property
    def measure(self) -> float:
        """Travel when everyone is served, for service is then a constant; else cost."""
        return self.travel if self.complete else self.cost

    @property
    def order(self) -> tuple[int, float]:
        """A sort key: the best plan comes first."""
        return -self.served, self.measure

    def beats(self, other: "Standing") -> bool:
        if self.served != other.served:
            return self.served > other.served
        return exceeds(other.measure, self.measure)

    def gap(self, reference: "Standing") -> float:
        """Percent above `reference`; NaN if the two do not serve equally many stations."""
        if self.served != reference.served:
            return math.nan
        return percent_above(self.measure, reference.measure)


def percent_above(value: float, reference: float) -> float:
    if not (exceeds(value, reference) or exceeds(reference, value)):
        return 0.0
    return 100 * (value / reference - 1) if reference > 0 else math.inf

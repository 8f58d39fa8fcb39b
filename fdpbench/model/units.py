"""What an instance's costs and amounts are measured in. That is for people, and is no rule."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Measure: TypeAlias = Literal["m", "km", "mi", "s", "min", "h", "money"]


@dataclass(frozen=True, kw_only=True)
class Units:
    legs: Measure | None = None
    """Of a road's cost; None if it is not known."""
    travel: Measure | None = None
    """Of a route's travel. It differs from `legs` where vehicles have their own costs."""
    amounts: Literal["l", "kg"] = "l"

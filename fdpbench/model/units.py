"""What an instance's costs and amounts are measured in. That is for people, and is no rule."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ..errors import InputError
from ..messages.wording import listed, quoted

Measure: TypeAlias = Literal["m", "km", "mi", "s", "min", "h", "money"]
AmountUnit: TypeAlias = Literal["l", "kg"]


@dataclass(frozen=True, kw_only=True)
class Units:
    """What costs and amounts are measured in. They change how numbers are shown, and no number."""

    legs: Measure | None = None
    """Of a road's cost; None if it is not known."""
    travel: Measure | None = None
    """Of a route's travel. It differs from `legs` where vehicles have their own costs."""
    amounts: AmountUnit = "l"

    def __post_init__(self) -> None:
        for key, kind in (("legs", Measure), ("travel", Measure), ("amounts", AmountUnit)):
            value, choices = getattr(self, key), get_args(kind)
            if value not in choices and (value is not None or key == "amounts"):
                raise InputError(
                    f"the unit of {key} is {quoted(value)}; choose from {listed(choices, 10)}"
                )

    @property
    def stated(self) -> dict[str, str]:
        """Those that are known; nothing if all are the defaults."""
        known = {key: unit for key, unit in vars(self).items() if unit is not None}
        return {} if self == Units() else known


def in_measure(cost: float, measure: Measure | None) -> str:
    """A cost as a person reads it: 48000 metres are '48 km', and 5400 seconds '1 h 30 min'."""
    if not math.isfinite(cost):
        return "no way"
    if measure is None:
        return f"{cost:,.2f}".rstrip("0").removesuffix(".")
    if measure == "money":
        return f"{cost:,.2f} in money"
    if measure == "m":
        return in_measure(cost / 1000, "km")
    if measure == "s":
        hours, minutes = divmod(round(cost / 60), 60)
        if not hours:
            return in_measure(cost / 60, "min")
        return f"{hours:,} h {minutes} min" if minutes else f"{hours:,} h"
    figure = f"{cost:.2g}" if 0 < cost < 0.01 else in_measure(cost, None)
    return f"{figure} {measure}"

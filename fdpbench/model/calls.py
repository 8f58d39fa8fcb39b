"""The lines of a timetable, and what is loaded or unloaded at each."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from .litres import in_litres
from .rules.compartments import Fill
from .rules.times import TOLERANCE
from .units import AmountUnit

Action: TypeAlias = Literal["start", "load", "unload", "break", "end", "failed", "pass"]
"""The last two occur only in a replanned day: a delivery that was not made, and a place that the
tanker was already driving to, and where it now has nothing to do."""


class Call(NamedTuple):
    """One line of a timetable, with its times in minutes."""

    action: Action
    """Only a vehicle that starts empty has a `start`. Any other begins with its first `load`."""
    place: str | None
    """None for the start or the end of a vehicle that has none, and for a break on the road."""
    trip: int
    """From 1."""
    litres: float
    leg: float
    """The cost of the leg that leads here. A break has none: its leg belongs to the next call."""
    arrives: float
    begins: float
    leaves: float


class Cargo(NamedTuple):
    """The fuel for one station."""

    millilitres: int
    products: Mapping[str, int] | None
    """The millilitres of each; None where a plan's file does not tell."""

    def in_words(self, unit: AmountUnit) -> str:
        parts = (
            f"{in_litres(amount, unit)} of {product}"
            for product, amount in (self.products or {}).items()
            if product
        )
        return " and ".join(parts) or in_litres(self.millilitres, unit)


class Entry(NamedTuple):
    """A call with its fuel. It makes sense without the instance that it was planned for."""

    call: Call
    cargo: Cargo | None = None
    """Of an unloading, made or failed."""
    fills: tuple[Fill, ...] = ()
    """Of a loading into compartments."""


def is_in_order(calls: Sequence[Call]) -> bool:
    """Whether no time of the timetable lies before an earlier one."""
    minutes = [minute for call in calls for minute in (call.arrives, call.begins, call.leaves)]
    return all(earlier <= later + 2 * TOLERANCE for earlier, later in pairwise(minutes))

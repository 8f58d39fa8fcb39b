"""What a tanker has done by some minute, and the state that this leaves it in.

The past is fact. It is never worked out again, and no later change to the instance touches it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from .calls import Cargo, Entry
from .litres import in_litres, millilitres
from .rules.times import TOLERANCE, clock
from .units import AmountUnit

NOT_FROM_SCRATCH = "it is a replanned day, whose record need not keep this instance's rules"
"""Why no comparison takes a plan with a past."""


class Leg(NamedTuple):
    """A drive that the tanker has to finish."""

    place: str
    cost: float
    arrives: float


@dataclass(frozen=True)
class Past:
    now: float
    free: float
    """The first minute, from `now` on, at which no call and no delay holds the tanker."""
    entries: tuple[Entry, ...] = ()
    """The calls that began before `now`."""
    way: tuple[Leg, ...] = ()
    """The leg that it is on. If that ends at a node that is gone, the legs up to a known one."""
    aboard: Mapping[str, Cargo] = field(default_factory=dict, hash=False)
    """For each station, the fuel that the last loading took for it, and that is still there."""
    out_of_service: bool = False

    @property
    def starts_empty(self) -> bool:
        return bool(self.entries) and self.entries[0].call.action == "start"

    @property
    def loadings(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.call.action == "load"]

    @property
    def served(self) -> list[str]:
        return [str(entry.call.place) for entry in self.entries if entry.call.action == "unload"]

    @property
    def has_rested(self) -> bool:
        return any(entry.call.action == "break" for entry in self.entries)

    @property
    def has_ended(self) -> bool:
        """Whether its last call is the end of its route."""
        return bool(self.entries) and self.entries[-1].call.action == "end" and not self.way

    @property
    def places(self) -> list[str]:
        """The nodes that it has called at, and then those of its way. It goes on from the last."""
        called = (e.call.place for e in self.entries if e.call.action != "break")
        return [*filter(None, called), *(leg.place for leg in self.way)]

    def contradictions(self, unit: AmountUnit) -> Iterator[str]:
        """What no day can have held. Each is a sentence without its subject, the record."""
        calls = [entry.call for entry in self.entries]
        minutes = [minute for call in calls for minute in (call.arrives, call.begins, call.leaves)]
        for line in ([*minutes, self.free], [*minutes[-1:], *(leg.arrives for leg in self.way)]):
            for earlier, later in pairwise(line):
                if later + 2 * TOLERANCE < earlier:
                    yield f"goes back from {clock(earlier, later)} to {clock(later, earlier)}"
        if calls and calls[-1].begins > self.now + TOLERANCE:
            yield f"has a call at {clock(calls[-1].begins)}, after its end at {clock(self.now)}"
        if self.free + TOLERANCE < self.now:
            yield f"frees the tanker at {clock(self.free)}, before its end at {clock(self.now)}"
        yield from self._overdrawn(unit)

    def _overdrawn(self, unit: AmountUnit) -> Iterator[str]:
        loadings = self.loadings
        if self.aboard and not loadings:
            yield "has fuel aboard, but no loading"
        for trip, loading in enumerate(loadings, 1):
            own = (e for e in self.entries if (e.call.trip, e.call.action) == (trip, "unload"))
            taken = [entry.cargo for entry in own if entry.cargo]
            taken += self.aboard.values() if trip == len(loadings) else []
            loaded = millilitres(loading.call.litres)
            if (total := sum(cargo.millilitres for cargo in taken)) > loaded:
                drawn, held = in_litres(total, unit), in_litres(loaded, unit)
                yield f"takes {drawn} from the {held} of trip {trip}"
            left = product_totals(loading)
            for cargo in taken if loading.fills else ():
                left.subtract(cargo.products or {})
            for product in (product for product, amount in left.items() if amount < 0):
                excess = in_litres(-left[product], unit)
                yield f"takes {excess} more {product} than trip {trip} loaded"


def product_totals(loading: Entry) -> Counter[str]:
    """The millilitres of each product in its compartments."""
    totals: Counter[str] = Counter()
    for fill in loading.fills:
        totals[fill.product] += millilitres(fill.litres)
    return totals

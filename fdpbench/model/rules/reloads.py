"""Reloads: a route is one or more trips, and each later one loads at a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...errors import InputError
from ...messages.wording import listed, quoted
from ..limits import require_amount
from ..plan import Trip


@dataclass(frozen=True, kw_only=True)
class Reloading:
    reload_at: tuple[str, ...] = ()
    max_trips: int | None = None
    load_time: float = 0.0
    """Minutes at the beginning of each trip, the first too."""

    def _check_reloading(self) -> None:
        object.__setattr__(self, "reload_at", distinct_ids(self.reload_at))
        require_amount("load_time", self.load_time)
        if self.max_trips is not None:
            if not self.max_trips >= 1 or self.max_trips % 1:
                raise InputError(f"max_trips is {self.max_trips}; it must be a whole number from 1")
            object.__setattr__(self, "max_trips", int(self.max_trips))

    @property
    def can_reload(self) -> bool:
        return bool(self.reload_at) and self.max_trips != 1


def distinct_ids(ids: Iterable[object]) -> tuple[str, ...]:
    """A lone id counts as a list of one."""
    return (ids,) if isinstance(ids, str) else tuple(dict.fromkeys(map(str, ids)))


def violations(vehicle: Reloading, trips: Sequence[Trip], loaded: int = 0) -> Iterator[str]:
    """Each is a sentence without its subject, the vehicle. The `loaded` first trips only count."""
    if len(trips) > max(loaded, vehicle.max_trips or len(trips)):
        yield f"makes {len(trips)} trips; it may make {vehicle.max_trips}"
    allowed = f"only at {listed(vehicle.reload_at)}" if vehicle.reload_at else "nowhere"
    for number, trip in enumerate(trips[loaded:], loaded + 1):
        if trip.reload is not None and trip.reload not in vehicle.reload_at:
            yield f"reloads at {quoted(trip.reload)} for trip {number}; it may reload {allowed}"
        if not trip.stops and (len(trips) > 1 or trip.reload is not None):
            yield f"has no stop on trip {number}"

"""A plan: one ordered list of stops for each vehicle, with any reloads between them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from .calls import Entry
from .past import Past


@dataclass(frozen=True)
class Reload:
    """The beginning of a later trip, or of the first if the vehicle starts empty."""

    at: str
    loads_at: float | None = None
    """Pins the minute at which the loading begins."""


class Trip(NamedTuple):
    stops: tuple[str, ...]
    reload: str | None
    """The node at which it loads; None for a first trip that loads at the vehicle's start."""
    loads_at: float | None


@dataclass(frozen=True)
class Route:
    """The stations that one vehicle serves, in order."""

    vehicle: str
    stops: tuple[str, ...]
    reloads: tuple[tuple[int, Reload], ...] = field(default=(), kw_only=True)
    """Each with the number of stops before it."""
    loads_at: float | None = field(default=None, kw_only=True)
    """Pins the minute at which the first loading begins."""
    past: Past | None = field(default=None, kw_only=True, repr=False, hash=False)
    """In a replanned day, what has happened. `stops` and `reloads` begin with that."""
    shown: tuple[Entry, ...] | None = field(default=None, kw_only=True, repr=False, compare=False)
    """The timetable after the past, as the driver has it. Only replanning reads it."""

    @classmethod
    def of(cls, vehicle: str, steps: Iterable[str | Reload], loads_at: float | None = None) -> Self:
        """A route from its stations and reloads, in the order of driving."""
        stops: list[str] = []
        reloads = []
        for step in steps:
            if isinstance(step, Reload):
                reloads.append((len(stops), step))
            else:
                stops.append(str(step))
        return cls(str(vehicle), tuple(stops), reloads=tuple(reloads), loads_at=loads_at)

    @classmethod
    def of_trips(cls, vehicle: str, trips: Sequence[Trip], starts_empty: bool = False) -> Self:
        """Unless it `starts_empty`, the first trip loads at the start, whatever its `reload`."""
        steps: list[str | Reload] = []
        for number, trip in enumerate(trips):
            if number or starts_empty:
                steps.append(Reload(str(trip.reload), trip.loads_at))
            steps += trip.stops
        return cls.of(vehicle, steps, trips[0].loads_at if trips and not starts_empty else None)

    @property
    def starts_empty(self) -> bool:
        """Whether it loads nothing at its start, so that its first step is a reload."""
        if self.past and self.past.entries:
            return self.past.starts_empty
        return bool(self.reloads) and self.reloads[0][0] == 0

    @property
    def trips(self) -> tuple[Trip, ...]:
        cuts = [0, *(before for before, _ in self.reloads), len(self.stops)]
        loadings = [(None, self.loads_at), *((r.at, r.loads_at) for _, r in self.reloads)]
        trips = [
            Trip(tuple(self.stops[cuts[k] : cuts[k + 1]]), *loading)
            for k, loading in enumerate(loadings)
        ]
        if self.starts_empty and self.reloads:
            del trips[0]
            if trips[0].loads_at is None:
                trips[0] = trips[0]._replace(loads_at=self.loads_at)
        return tuple(trips)

    @property
    def steps(self) -> tuple[str | Reload, ...]:
        """Its stations and reloads, in the order of driving."""
        steps: list[str | Reload] = list(self.stops)
        for before, reload in reversed(self.reloads):
            steps.insert(before, reload)
        return tuple(steps)

    @property
    def recorded(self) -> tuple[str | Reload, ...]:
        """The steps that its past holds."""
        return steps_of(self.past.entries if self.past else ())

    @property
    def follows_its_past(self) -> bool:
        recorded = unpinned(self.recorded)
        return unpinned(self.steps[: len(recorded)]) == recorded

    @property
    def ahead(self) -> tuple[str | Reload, ...]:
        """The steps after those of its past."""
        return self.steps[len(self.recorded) :]


def steps_of(entries: Sequence[Entry]) -> tuple[str | Reload, ...]:
    """The stations and reloads of a timetable, from the route's first call on."""
    return tuple(
        str(call.place) if call.action == "unload" else Reload(str(call.place), call.begins)
        for number, (call, *_) in enumerate(entries)
        if call.action == "unload" or (call.action == "load" and number)
    )


def unpinned(steps: Iterable[str | Reload]) -> tuple[str | Reload, ...]:
    return tuple(Reload(step.at) if isinstance(step, Reload) else step for step in steps)


def trips_of(steps: Iterable[str | Reload], loads_at: float | None = None) -> list[Trip]:
    """The first has the stops before any reload, which may be none."""
    trips = [Trip((), None, loads_at)]
    for step in steps:
        if isinstance(step, Reload):
            trips.append(Trip((), step.at, step.loads_at))
        else:
            trips[-1] = trips[-1]._replace(stops=(*trips[-1].stops, step))
    return trips


@dataclass(frozen=True)
class Plan:
    """Routes by id. A plan holds no score: `check` gives that."""

    routes: tuple[Route, ...]

    @classmethod
    def of(cls, stops: Mapping[str, Iterable[str | Reload]]) -> Self:
        """A plan from `{vehicle id: [station ids and reloads]}`."""
        return cls(tuple(Route.of(vehicle, steps) for vehicle, steps in stops.items()))

    @property
    def now(self) -> float | None:
        """The minute until which its day is recorded; None unless it has been replanned."""
        return max((route.past.now for route in self.routes if route.past), default=None)

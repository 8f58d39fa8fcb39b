"""A plan: one ordered list of stops for each vehicle, with any reloads between them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self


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
        """Whether its first step is a reload."""
        return bool(self.reloads) and self.reloads[0][0] == 0

    @property
    def trips(self) -> tuple[Trip, ...]:
        cuts = [0, *(before for before, _ in self.reloads), len(self.stops)]
        loadings = [(None, self.loads_at), *((r.at, r.loads_at) for _, r in self.reloads)]
        trips = [
            Trip(tuple(self.stops[cuts[k] : cuts[k + 1]]), *loading)
            for k, loading in enumerate(loadings)
        ]
        if self.starts_empty:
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


@dataclass(frozen=True)
class Plan:
    """Routes by id. A plan holds no score: `check` gives that."""

    routes: tuple[Route, ...]

    @classmethod
    def of(cls, stops: Mapping[str, Iterable[str | Reload]]) -> Self:
        """A plan from `{vehicle id: [station ids and reloads]}`."""
        return cls(tuple(Route.of(vehicle, steps) for vehicle, steps in stops.items()))

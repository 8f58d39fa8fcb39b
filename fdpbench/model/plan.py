"""A plan: one ordered list of stops for each vehicle."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Route:
    """The stations that one vehicle serves, in order."""

    vehicle: str
    stops: tuple[str, ...]


@dataclass(frozen=True)
class Plan:
    """Routes by id. A plan holds no score: `check` gives that."""

    routes: tuple[Route, ...]

    @classmethod
    def of(cls, stops: Mapping[str, Iterable[str]]) -> Self:
        """A plan from `{vehicle id: [station ids]}`."""
        return cls(tuple(Route(str(v), tuple(map(str, ids))) for v, ids in stops.items()))

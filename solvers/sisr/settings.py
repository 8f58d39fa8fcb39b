"""The settings of the two searches. Those that `Sisr` has as parameters are described there."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    hot: float
    cold: float
    string: int
    strings: int
    places: int
    chains: float
    feasible: float
    cycle: float = 100.0


@dataclass(frozen=True)
class LongRouteSettings(Settings):
    hot: float = 0.38
    cold: float = 0.18
    string: int = 8
    strings: int = 3
    places: int = 10
    chains: float = 0.6
    feasible: float = 0.02


@dataclass(frozen=True)
class TripSettings(Settings):
    hot: float = 1.0
    cold: float = 0.03
    string: int = 9
    strings: int = 0
    """0 gives as many as take out `removed` stations on average."""
    places: int = 20
    chains: float = 0.3
    feasible: float = 0.5
    removed: float = 9.0
    split: float = 0.5
    """The share of strings that keep some stops in their middle."""
    depth: float = 0.1
    """The chance that such a string keeps no further stop."""
    blink: int = 100
    """One near station in this many is overlooked."""
    swaps: float = 0.05
    """The share of steps that first move a route to another vehicle."""
    fresh: float = 0.02
    """The share of steps in which a new route is offered at a discount."""
    spare_vehicles: int = 4
    """A new trip is tried on this many random routes, besides those that a step has changed."""
    punctual: float = 0.15
    """The share of steps with no late route that the penalty for lateness aims at."""
    reload_penalty: float = 2.5
    """What a reload costs on top of its legs while the search is hot, in short legs."""
    reload_penalty_until: float = 0.8
    """By this share of a cooling that penalty has fallen to nothing."""
    returns_from: float = 0.75
    """After this share of a cooling, a fruitless search goes back to its incumbent."""
    penalty_growth: float = 1.02
    """How fast a station's penalty rises while it is unassigned."""
    draws: int = 3
    """With priorities, an unassigned seed is the one of highest priority among this many."""
    by_priority: float = 0.8
    """With priorities, the share of steps that insert the stations of higher priority first."""


@dataclass(frozen=True)
class TimedSettings(TripSettings):
    """Windows and shifts make the search more rugged, so it takes larger and hotter steps."""

    hot: float = 2.0
    cold: float = 0.08
    removed: float = 11.0
    returns_from: float = 0.45


@dataclass(frozen=True)
class WorkingDaySettings(TimedSettings):
    """Several short trips fill a shift. Steps are smaller, and more of them move whole trips."""

    hot: float = 1.3
    cold: float = 0.07
    removed: float = 7.0
    chains: float = 0.5


def trip_settings(rules: tuple[str, ...]) -> TripSettings:
    """The defaults for a problem with these tanker rules."""
    if "times" not in rules:
        return TripSettings()
    return WorkingDaySettings() if "reloads" in rules else TimedSettings()

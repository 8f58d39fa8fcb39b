"""The settings of the two searches."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Those that `Sisr` has as parameters are described there."""

    hot: float = 1.0
    cold: float = 0.03
    string: int = 10
    strings: int = 3
    places: int = 20
    chains: float = 0.3
    feasible: float = 0.3
    cycle: float = 100.0
    removed: float = 10.0
    """The mean number of stations that a step takes out."""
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
    absence: float = 1.0
    """The first price of leaving a station out, beyond a trip of its own, in `scale`s."""
    urge: float = 1.02
    """How fast that price rises while the station waits."""
    mix: float = 0.5

    def scale(self, short_leg: float, mean_cost: float) -> float:
        """The unit of temperature: between a short leg and the mean cost of a station."""
        return float(short_leg ** (1 - self.mix) * max(mean_cost, short_leg) ** self.mix)

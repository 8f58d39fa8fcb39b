"""The settings of the search for one depot."""

from dataclasses import dataclass

from ..settings import Settings

_SHORT_ROUTE = 25


@dataclass(frozen=True)
class OneDepotSettings(Settings):
    hot: float = 2.0
    cold: float = 0.02
    string: int = 7
    strings: int = 0
    """0 gives as many as take out `removed` stations on average."""
    places: int = 8
    chains: float = 0.5
    feasible: float = 0.4
    """The share of steps without overload that the weights aim at, late in a cooling."""
    removed: float = 10.0
    overloaded: float = 0.07
    """The share of overloaded routes that the weights aim at, early in a cooling."""
    weight_step: float = 0.06
    """The logarithm of a weight's rise, less that of its fall."""
    closing: float = 0.9
    """After this share of a cooling, weights no longer fall."""
    surcharge: float = 0.07
    """In mean orders."""
    steepness: float = 1.5
    """The share by which an overload of one mean order counts more than its litres."""
    first_weight: float = 1.5
    """In the first plan's travel for each millilitre."""


def one_depot_settings(stops_per_route: float) -> OneDepotSettings:
    """Long routes change their shapes only at a higher temperature."""
    return OneDepotSettings(
        hot=OneDepotSettings.hot * max(1.0, stops_per_route / _SHORT_ROUTE) ** 0.8
    )

"""A road network with coordinates, and what is known of their kind."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.arrays import Floats
from ...model.network import Network
from ...model.straight import EARTH_KILOMETRES

FAR_METRES = 250
_DEGREES = "epsg:4326"


@dataclass(frozen=True)
class RoadMap:
    network: Network
    in_degrees: bool = False
    """True only if that is known."""
    projection: Any = None
    """Turns the file's own x and y into degrees, if they were others."""
    corners: Floats | None = None
    """The least and the greatest longitude and latitude, where a position must lie between."""

    @classmethod
    def guessing_degrees(cls, network: Network) -> Self:
        """For a format that is meant for longitude and latitude."""
        return cls(network, could_be_degrees(network.xy))

    @classmethod
    def of(cls, network: Network, crs: str | None, in_degrees: bool) -> Self:
        """With its coordinates in degrees, if they are or if `crs` says what they are."""
        if not crs or crs.strip().lower() == _DEGREES:
            return cls(network, (in_degrees or bool(crs)) and could_be_degrees(network.xy))
        import pyproj

        try:
            projection = pyproj.Transformer.from_crs(crs, _DEGREES, always_xy=True)
        except pyproj.exceptions.ProjError:
            notice(f"the crs {quoted(crs)} is unknown, so the coordinates stay as they are")
            return cls(network, in_degrees)
        projected = cls(network, True, projection)
        if in_degrees:
            return projected
        notice(f"the roads' coordinates are converted from {quoted(crs)} to degrees")
        return replace(projected, network=replace(network, xy=projected.degrees(network.xy)))

    def degrees(self, xy: Floats) -> Floats:
        """Positions in the file's own coordinates, as the network has them."""
        if self.projection is None:
            return xy
        converted = np.round(np.column_stack(self.projection.transform(*xy.T)), 8)
        if (np.isfinite(xy) & ~np.isfinite(converted)).any():
            raise InputError("some coordinates lie outside the area of the roads' crs")
        return np.where(np.isfinite(xy), converted, np.nan)


def could_be_degrees(xy: Floats) -> bool:
    return not (np.abs(xy) > (180, 90)).any()


def on_the_globe(degrees: Floats) -> Floats:
    """Points in space, in metres."""
    lon, lat = np.radians(degrees).T
    unit = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return np.asarray(1000 * EARTH_KILOMETRES * unit)

"""Links that open a place in a phone's map. Nothing but its coordinates goes into one."""

import numpy as np

from ...formats.roads.road_map import could_be_degrees
from ...model.arrays import Floats
from ...model.instance import Instance
from ...model.straight import StraightNetwork

_SEARCH = "https://www.google.com/maps/search/?api=1&query="
"""Android and iOS both open this, in the app or else in the browser. iOS does not open `geo:`."""
_LEAST_FOR_A_DEGREE = {"m": 15_000, "s": 600, "h": 0.17}
_LEAST_OTHERWISE = 10
"""A degree is at least this many kilometres, miles or minutes wherever there are roads."""
_OPEN_SEA = 3
"""The degrees around longitude 0 and latitude 0 in which there is no land."""


def map_links(instance: Instance) -> dict[str, str]:
    """For each place with a position; none unless positions are longitude and latitude."""
    network = instance.network
    xy = network.xy[[network.index[name] for name in instance.places]]
    if not _are_degrees(instance, xy):
        return {}
    return {
        name: f"{_SEARCH}{latitude:.6f}%2C{longitude:.6f}"
        for name, (longitude, latitude) in zip(instance.places, xy.tolist(), strict=True)
        if np.isfinite([longitude, latitude]).all()
    }


def _are_degrees(instance: Instance, xy: Floats) -> bool:
    """Listed roads do not say. Their positions may be a diagram's, which must get no link."""
    if isinstance(instance.network, StraightNetwork):
        return instance.network.metric == "earth"
    known = xy[np.isfinite(xy).all(axis=1)]
    if not len(known) or not could_be_degrees(instance.network.xy):
        return False
    if instance.credit:
        return True
    is_diagram = (known == np.rint(known)).all() or (np.abs(known) < _OPEN_SEA).all(axis=1).any()
    return not is_diagram and _legs_are_long_enough(instance, xy)


def _legs_are_long_enough(instance: Instance, xy: Floats) -> bool:
    """On a plane, a leg costs about as much as its ends lie apart. In degrees it costs far more."""
    stations = np.flatnonzero(np.isfinite(xy[: len(instance.stations), 0]))
    if not len(stations):
        return False
    apart, costs = np.hypot(*(xy - xy[stations[0]]).T), instance.leg_costs[stations[0], :-1]
    usable = (apart > 0) & np.isfinite(costs)
    least = _LEAST_FOR_A_DEGREE.get(instance.units.legs or "", _LEAST_OTHERWISE)
    return not usable.any() or bool(np.median(costs[usable] / apart[usable]) >= least)

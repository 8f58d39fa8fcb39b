"""Where on the roads a tanker's first drive and its driver's break lie."""

from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.instance import Instance
from ..model.itinerary import Call, Itinerary
from ..model.legs import driven_path


class Rest(NamedTuple):
    call: Call
    nodes: list[int]
    """The path of its leg, or the one node at which it is taken."""
    share: float
    """Of the leg's driving time, before the break."""

    def point_on(self, line: Floats) -> Floats:
        """Along the line of `nodes`, as if the tanker's speed were even."""
        driven = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
        return np.array([np.interp(self.share * driven[-1], driven, axis) for axis in line.T])


def first_drive(instance: Instance, day: Itinerary) -> list[int]:
    """The nodes from the start to the first terminal; none unless the tanker starts empty."""
    start, load = day.timetable[:2]
    return _leg(instance, start, load) if (start.action, load.action) == ("start", "load") else []


def rest_of(instance: Instance, day: Itinerary) -> Rest | None:
    calls = day.timetable
    for before, call, after in zip(calls, calls[1:], calls[2:], strict=False):
        if call.action != "break":
            continue
        if call.place is not None:
            return Rest(call, [instance.network.index[call.place]], 0.0)
        driven, left = call.arrives - before.leaves, after.arrives - call.leaves
        nodes = _leg(instance, before, after)
        return Rest(call, nodes, driven / (driven + left or 1)) if nodes else None
    return None


def _leg(instance: Instance, tail: Call, head: Call) -> list[int]:
    """A leg from no start, or to no end, is its other node alone."""
    nodes = [instance.network.index[call.place] for call in (tail, head) if call.place is not None]
    if len(nodes) < 2:
        return nodes
    rows = instance.depot_point | instance.station_point
    leg = rows[tail.place], rows[head.place]
    minutes = instance.leg_times[leg] if "times" in instance.rules else 0.0
    cost = instance.leg_costs[leg]
    return driven_path(instance.network, instance.legs, nodes[0], nodes[1], cost, minutes)

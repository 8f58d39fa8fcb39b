"""Where on the roads a tanker's first drive and its driver's break lie."""

from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.calls import Call
from ..model.instance import Instance
from ..model.itinerary import Itinerary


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
    calls = day.timetable[:2]
    return _leg(instance, *calls) if [call.action for call in calls] == ["start", "load"] else []


def rest_of(instance: Instance, day: Itinerary) -> Rest | None:
    calls = day.timetable
    for before, call, after in zip(calls, calls[1:], calls[2:], strict=False):
        if call.action != "break":
            continue
        if call.place is not None:
            node = instance.network.index.get(call.place)
            return None if node is None else Rest(call, [node], 0.0)
        driven, left = call.arrives - before.leaves, after.arrives - call.leaves
        nodes = _leg(instance, before, after)
        return Rest(call, nodes, driven / (driven + left or 1)) if nodes else None
    return None


def _leg(instance: Instance, tail: Call, head: Call) -> list[int]:
    """A leg from no start, to no end or to a node that is gone is its other node alone."""
    index = instance.network.index
    names = [call.place for call in (tail, head) if call.place and call.place in index]
    return instance.driven_leg(*names) if len(names) == 2 else [index[name] for name in names]

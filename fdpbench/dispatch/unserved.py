"""Why a station was left out, where that can be known."""

from collections.abc import Iterable

import numpy as np

from ..contract.problem import Problem
from ..model.instance import Instance, in_litres


def explain_unserved(instance: Instance, unserved: Iterable[str]) -> dict[str, str]:
    """A reason for each of the station ids in `unserved`."""
    points = {station: instance.station_point[station] for station in unserved}
    if not points:
        return {}
    problem = Problem.of(instance)
    reached = np.any([problem.reaches(kind[0]) for kind in problem.vehicle_kinds()], axis=0)
    servable, largest = problem.servable(), int(problem.capacity.max())
    ordered, fleet = int(problem.demand[servable].sum()), int(problem.capacity.sum())
    served = np.setdiff1d(np.arange(problem.stations), list(points.values()))

    def reason(point: int) -> str:
        demand = int(problem.demand[point])
        if demand > largest:
            return (
                f"its order of {in_litres(demand)} is larger than any vehicle "
                f"(the largest holds {in_litres(largest)})"
            )
        if not reached[point]:
            return "it is unreachable: no vehicle can drive there from its start and on to its end"
        if not servable[point]:
            return f"its order of {in_litres(demand)} is larger than any vehicle that can reach it"
        ways = np.minimum(problem.legs[point, served], problem.legs[served, point])
        if len(served) and np.isinf(ways).all():
            return "it is unreachable from every served station, so it needs a vehicle of its own"
        if ordered > fleet and demand:
            return (
                f"the fleet is too small: it holds {in_litres(fleet)}, "
                f"and the stations that it can serve order {in_litres(ordered)}"
            )
        return "the solver found no route with room for it and a way to it; another plan may"

    return {station: reason(point) for station, point in points.items()}

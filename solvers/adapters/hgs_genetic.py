"""HGS-CVRP (Vidal, 2022), through the package hygese."""

import math
from typing import Any

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.arrays import Floats

from .incumbent import Incumbent
from .rivals import require
from .warm_up import warm_up_adapter

MAX_STATIONS = 7_000
_SCALES = 1.0, 90_000.0
"""The library refuses a largest leg or order outside about this range."""
_SECONDS_PER_STATION = 0.24
"""The time limit of its author's experiments. A shorter run gets a smaller population."""


class Hgs(Solver):
    """HGS-CVRP, the hybrid genetic search with SWAP*, for equal vehicles. Needs `rivals`."""

    by_default = False
    libraries = ("hygese",)
    tanker_rules = ("products", "times")

    population: int = parameter(
        0, "μ, the smallest population; 0 chooses it by the time limit", least=0, most=1000
    )

    def __post_init__(self) -> None:
        require("hygese", "hygese", newest_python=(3, 13))

    def skip(self, problem: Problem) -> str | None:
        if not 2 <= problem.stations <= MAX_STATIONS:
            return f"it takes from 2 to {MAX_STATIONS:,} stations"
        if len(problem.vehicle_kinds()) > 1:
            return "its vehicles must be equal"
        if problem.most_served() < problem.stations:
            return "it must serve every station"
        legs = _legs(problem)
        if not (np.isfinite(legs).all() and np.array_equal(legs, legs.T)):
            return "every leg must cost the same in both directions"
        hours = (
            problem.ready.any() or problem.window[:, 0].any() or problem.window[:, 1].min() < np.inf
        )
        if "times" in problem.rules and (hours or problem.instance.network.has_times):
            return "of the times it takes only a limit on routes, whose legs take what they cost"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        warm_up_adapter(self, problem, seconds=0.01)

    def solve(self, problem: Problem, run: Run) -> Result:
        import hygese

        incumbent = Incumbent(problem, run, reports=False)
        if self.skip(problem) or run.exhausted() or not _legs(problem).any():
            return incumbent.result()
        data = _data(incumbent.without_outliers())
        data["num_vehicles"] = incumbent.useful_vehicles(problem.vehicle_kinds()[0])
        seconds = min(run.seconds_left(), 1e9)
        share = min(1.0, seconds / (_SECONDS_PER_STATION * problem.stations))
        size = self.population or max(5, round(25 * math.sqrt(share)))
        settings = hygese.AlgorithmParameters(
            mu=size,
            lambda_=math.ceil(1.6 * size),
            nbElite=max(1, size // 6),
            nbClose=max(1, size // 5),
            seed=run.seed % 2**31,
            timeLimit=max(seconds, 1e-6),
        )
        routes = hygese.Solver(settings, verbose=False).solve_cvrp(data).routes
        idle: list[list[int]] = [[] for _ in range(problem.vehicles - len(routes))]
        incumbent.consider([[stop - 1 for stop in route] for route in routes] + idle)
        return incumbent.result()


def _legs(problem: Problem) -> Floats:
    """With the depot first."""
    stations = np.arange(problem.stations)
    ends = np.r_[problem.start[0], stations], np.r_[problem.end[0], stations]
    return np.asarray(problem.legs[np.ix_(*ends)])


def _data(problem: Problem) -> dict[str, Any]:
    legs, unit = _legs(problem), np.gcd.reduce(np.r_[problem.demand, problem.capacity])
    demand, capacity = np.r_[0, problem.demand // unit], problem.capacity[0] // unit
    demand = demand if demand.any() else np.r_[0, np.ones(problem.stations)]
    capacity = capacity if problem.demand.any() else problem.stations
    scale, weight = _into_range(legs.max()), _into_range(demand.max())
    data = {
        "distance_matrix": legs * scale,
        "demands": demand * weight,
        "vehicle_capacity": capacity * weight,
    }
    limit = min(problem.max_duration[0], np.ptp(problem.shift[0])) - problem.load_time[0]
    if limit < np.inf:
        data |= {
            "duration_limit": limit * scale,
            "service_times": np.r_[0, problem.service_time] * scale,
        }
    instance = problem.instance
    nodes = [instance.vehicles[0].start, *instance.station_point]
    if None not in nodes:  # SWAP* needs positions
        xy = instance.network.xy[[instance.network.index[str(node)] for node in nodes]]
        if np.isfinite(xy).all():
            data["x_coordinates"], data["y_coordinates"] = (xy - xy.min(axis=0)).T
    return data


def _into_range(largest: float) -> float:
    """A power of two, so that no digit is lost."""
    if largest == 0 or _SCALES[0] <= largest <= _SCALES[1]:
        return 1.0
    return float(2.0 ** math.floor(math.log2(1000 / largest)))

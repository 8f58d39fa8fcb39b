"""VROOM (Coupey, Nicod and Varnier), through the package pyvroom."""

from datetime import timedelta
from typing import Any

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver
from fdpbench.model.rules import RULES

from ..common.scales import most_travel, typical_leg
from ..common.warm_up import solve_a_toy
from .integer_model import SHORT_LEG, IntegerModel
from .keeper import Keeper, Routes
from .rivals import require

MAX_STATIONS = 2_000
_LARGEST = 2**30
_EFFORT = (1, 2.3, 5, 8.4, 15, 24)
"""How long each exploration level takes beside the first, by its authors' measurements."""


class Vroom(Solver):
    """VROOM's local search, at the highest exploration level that fits. Needs `rivals`."""

    seeded = False
    by_default = False
    libraries = ("pyvroom",)
    tanker_rules = tuple(rule for rule in RULES if rule != "reloads")

    def __post_init__(self) -> None:
        require("vroom", "pyvroom")

    def skip(self, problem: Problem) -> str | None:
        if problem.stations > MAX_STATIONS:
            return f"its first plans take too long for more than {MAX_STATIONS:,} stations"
        if not np.isfinite(problem.legs).all():
            return "it needs a way between every two stops"
        if problem.ready.any():
            return "it has no ready times"
        if (
            problem.window[:, 0].any()
            and (problem.max_duration < np.ptp(problem.shift, axis=1)).any()
        ):
            return "it has no limit on a route's duration that counts waiting"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        solve_a_toy(type(self)(), problem.rules, seconds=0.1)

    def solve(self, problem: Problem, run: Run) -> Result:
        """The first level shows how long the others take. It ends early if the highest is done."""
        keeper, level = Keeper(problem, run), 0
        if keeper.servable.any() and not run.exhausted():
            began = run.elapsed()
            keeper.consider(_solved(keeper, level))
            took = run.elapsed() - began
            level = int(np.searchsorted(_EFFORT, run.seconds_left() / took, side="right")) - 1
            if level > 0:
                keeper.consider(_solved(keeper, level))
        return keeper.result(level=max(0, level))


def _solved(keeper: Keeper, level: int) -> Routes:
    model, run = _model(keeper), keeper.run
    timeout = None if run.time_limit is None else timedelta(seconds=max(0.001, run.seconds_left()))
    steps = model.solve(exploration_level=level, nb_threads=1, timeout=timeout).to_dict()["routes"]
    routes: Routes = [[] for _ in range(keeper.problem.vehicles)]
    for route in steps:
        routes[route["vehicle"]] = [step["id"] for step in route["steps"] if step["type"] == "job"]
    return routes


def _model(keeper: Keeper) -> Any:
    import vroom

    problem, model = keeper.problem, vroom.Input()
    numbers, timed = IntegerModel(problem, keeper.loads, _LARGEST), "times" in problem.rules
    leg = typical_leg(problem)
    scale = min(SHORT_LEG / leg, _LARGEST / max(most_travel(problem), leg))
    shifts = problem.shift.copy()
    shifts[:, 1] = np.minimum(shifts[:, 1], shifts[:, 0] + problem.max_duration)
    profiles: dict[tuple[float, float], str] = {}
    most = _most_routes(keeper)
    for number, kind in enumerate(keeper.vehicle_kinds()):
        key = float(problem.cost_factor[kind[0]]), float(problem.load_time[kind[0]])
        if key not in profiles:
            profile = profiles[key] = str(len(profiles))
            model.set_costs_matrix(profile, np.rint(key[0] * scale * problem.legs))
            model.set_durations_matrix(
                profile, numbers.drives(key[1]) if timed else np.zeros_like(numbers.legs)
            )
        for v in kind[: most[number]]:
            vehicle = vroom.Vehicle(
                v,
                int(problem.start[v]),
                int(problem.end[v]),
                profile=profiles[key],
                capacity=numbers.capacity[v].tolist(),
                skills=set(np.flatnonzero(problem.allowed[v]).tolist())
                if "access" in problem.rules
                else None,
                time_window=vroom.TimeWindow(*numbers.spans(shifts[[v]])[0]) if timed else None,
                costs=vroom.VehicleCosts(fixed=round(scale * problem.fixed_cost[v])),
            )
            model.add_vehicle(vehicle)
    for s in np.flatnonzero(keeper.servable).tolist():
        job = vroom.Job(
            s,
            s,
            default_service=int(numbers.at_least(problem.service_time[s])) if timed else 0,
            delivery=vroom.Amount(numbers.demand[s].tolist()),
            skills={s} if "access" in problem.rules else None,
            time_windows=[vroom.TimeWindow(*numbers.spans(problem.window[[s]])[0])]
            if timed
            else [],
        )
        model.add_job(job)
    return model


def _most_routes(keeper: Keeper) -> list[int]:
    """Idle vehicles slow it down, so each kind gets only as many as could be of use."""
    problem, used = keeper.problem, sum(map(bool, keeper.routes))
    if not keeper.complete:
        return [problem.stations] * len(keeper.vehicle_kinds())
    filled = (problem.demand.sum() / problem.capacity[kind[0]] for kind in keeper.vehicle_kinds())
    return [int(1.3 * max(used, count)) + 3 for count in filled]

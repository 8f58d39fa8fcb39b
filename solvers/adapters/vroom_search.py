"""VROOM (Coupey, Nicod and Varnier), through the package pyvroom."""

from bisect import bisect_right
from datetime import timedelta

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver
from fdpbench.model.rules import ALL_RULES

from .incumbent import Incumbent, Routes
from .rivals import require
from .vroom_model import Model
from .warm_up import warm_up_adapter

MAX_STATIONS = 2_000
_EFFORT = (1, 2.3, 5, 8.4, 15, 24)
"""How long each exploration level takes beside the first, by its authors' measurements."""
_FIRST_PLANS = (1, 2, 3, 4, 6, 8)
"""How many first plans each level builds, beside the first. No timeout stops that."""


class Vroom(Solver):
    """VROOM's local search, at the highest exploration level that fits. Needs `rivals`."""

    seeded = False
    by_default = False
    libraries = ("pyvroom",)
    tanker_rules = tuple(rule for rule in ALL_RULES if rule != "reloads")

    def __post_init__(self) -> None:
        require("vroom", "pyvroom")

    def skip(self, problem: Problem) -> str | None:
        if problem.stations > MAX_STATIONS:
            return f"its first plans take too long for more than {MAX_STATIONS:,} stations"
        if not np.isfinite(problem.legs).all():
            return "it needs a way between every two stops"
        if problem.ready.any():
            return "it has no ready times"
        may_wait = problem.window[:, 0].any() or "windows" in problem.rules
        if may_wait and (problem.max_duration < np.ptp(problem.shift, axis=1)).any():
            return "it has no limit on a route's duration that counts waiting"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        warm_up_adapter(self, problem, seconds=0.1)

    def solve(self, problem: Problem, run: Run) -> Result:
        """Short runs show how long the levels take. It ends early if the highest is done."""
        incumbent, level = Incumbent(problem, run), 0
        if not incumbent.servable.any() or run.exhausted():
            return incumbent.result(level=level)
        routes, building = _search(incumbent, level, seconds=0)
        if run.seconds_left() < building:
            return incumbent.result(level=level)
        # In a tight, mixed fleet the choice of vehicles matters most, which first plans make.
        if incumbent.serves_all(routes) or len(incumbent.vehicle_kinds()) == 1:
            routes, searching = _search(incumbent, level, run.seconds_left())
            if incumbent.serves_all(routes):
                level = _highest_level(_EFFORT, searching, run)
            if level > 0:
                _search(incumbent, level, run.seconds_left())
        else:
            level = _highest_level(_FIRST_PLANS, building, run)
            _search(incumbent, level, run.seconds_left())
        # Other first plans may serve more, even with little time to improve them.
        if (widest := _highest_level(_FIRST_PLANS, building, run)) > level:
            _search(incumbent, widest, run.seconds_left())
        return incumbent.result(level=max(level, widest))


def _highest_level(efforts: tuple[float, ...], seconds_at_first: float, run: Run) -> int:
    return max(0, bisect_right(efforts, run.seconds_left() / seconds_at_first) - 1)


def _search(incumbent: Incumbent, level: int, seconds: float) -> tuple[Routes, float]:
    """The library's plan, which the incumbent has seen, and the seconds that it took."""
    began = incumbent.run.elapsed()
    incumbent.consider(routes := _solved(incumbent, level, seconds))
    if incumbent.packs and not incumbent.serves_all(routes):
        incumbent.repacked(routes)
    return routes, incumbent.run.elapsed() - began


def _solved(incumbent: Incumbent, level: int, seconds: float) -> Routes:
    model = Model(incumbent)
    if not model.terminals:
        return [[] for _ in range(incumbent.problem.vehicles)]
    timeout = timedelta(seconds=max(0.001, seconds)) if seconds < np.inf else None
    return model.routes(model.input.solve(exploration_level=level, nb_threads=1, timeout=timeout))

"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020), for tankers."""

import math
from dataclasses import replace
from typing import Any, Literal, TypeVar

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import ALL_RULES

from ..common.first_plan import remark
from ..common.warm_up import is_plain, solve_a_toy
from .long_routes.search import LongRouteSearch
from .one_depot.first_plan import first_plan, takes
from .one_depot.search import OneDepotSearch, warm_up
from .one_depot.settings import one_depot_settings
from .schedule import Annealer
from .settings import LongRouteSettings, Settings, trip_settings
from .trips.search import TripSearch

AnySettings = TypeVar("AnySettings", bound=Settings)
_FITS = -1
_FROM_A_PLAN = 0.1
"""A share of the first temperature, at which the search mends a plan and does not melt it."""
_LONG_ROUTE, _FEW_ROUTES = 40, 8
_NEARLY_A_TOUR = 4
_STATIONS_FOR_REGIONS = 300


class Sisr(Solver):
    """Ruin and recreate with string removal and annealing. It chooses each setting that is -1."""

    counts_evaluations = True
    takes_a_start = True
    tanker_rules = ALL_RULES

    search: Literal["fitting", "trips", "long_routes", "one_depot"] = parameter(
        "fitting", "which search to use where no tanker rule calls for trips"
    )
    hot: float = parameter(
        _FITS, "the first temperature; 1 is about a short leg", least=_FITS, most=1e6
    )
    cold: float = parameter(_FITS, "the last temperature, on the same scale", least=_FITS, most=1e6)
    string: int = parameter(_FITS, "the most stops in a removed string", least=_FITS, most=1000)
    strings: int = parameter(_FITS, "the most strings removed in a step", least=_FITS, most=100)
    places: int = parameter(
        _FITS, "a removed station may go back beside this many near ones", least=_FITS, most=48
    )
    chains: float = parameter(_FITS, "the share of steps that exchange legs", least=_FITS, most=1)
    feasible: float = parameter(
        _FITS, "the share of steps without overload to aim at", least=_FITS, most=1
    )
    cycle: float = parameter(
        100.0, "a cooling has at most this × n² steps", least=0.001, most=math.inf
    )

    def __post_init__(self) -> None:
        for name, value in self._given().items():
            if value < 0 or (value == 0 and name != "chains"):
                raise ValueError(f"{name} is {value:g}; it must be above 0, or -1 to fit")

    def _given(self) -> dict[str, Any]:
        return {k: value for k, value in vars(self).items() if k != "search" and value != _FITS}

    def shares_cores(self, problem: Problem) -> bool:
        """On smaller instances, and on a few long routes, the best of several seeds gains more."""
        if problem.stations < _STATIONS_FOR_REGIONS or _fewest_routes(problem) <= _FEW_ROUTES:
            return False
        return not self._has_long_routes(problem) or self._uses_one_depot(problem)

    def warm_up_for(self, problem: Problem) -> None:
        if self._uses_one_depot(problem):
            warm_up()
        elif self._has_long_routes(problem):
            solve_a_toy(type(self)(search="long_routes"))
        else:
            solve_a_toy(type(self)(search="trips"), problem.rules)

    def solve(self, problem: Problem, run: Run) -> Result:
        annealer = self._annealer(problem, run)
        annealer.report()
        first = annealer.best_routes()
        annealer.search()
        routes = annealer.best_routes()
        return Result(
            routes, evaluations=annealer.steps, message="" if run.start else remark(first, routes)
        )

    def _annealer(self, problem: Problem, run: Run) -> Annealer:
        if self._prefers_one_depot(problem) and (first := first_plan(problem)):
            settings = one_depot_settings(problem.stations / len(first.routes))
            return OneDepotSearch(problem, self._fitted(settings, run), run, first)
        if self._has_long_routes(problem):
            return LongRouteSearch(problem, self._fitted(LongRouteSettings(), run), run)
        return TripSearch(problem, self._fitted(trip_settings(problem.rules), run), run)

    def _fitted(self, settings: AnySettings, run: Run) -> AnySettings:
        hot = max(settings.cold, _FROM_A_PLAN * settings.hot) if run.start else settings.hot
        return replace(replace(settings, hot=hot), **self._given())

    def _prefers_one_depot(self, problem: Problem) -> bool:
        """A very few long routes are nearly one tour, which the chains of exchanges serve best."""
        if self.search != "fitting":
            return self.search == "one_depot"
        nearly_a_tour = self._has_long_routes(problem) and _fewest_routes(problem) <= _NEARLY_A_TOUR
        return problem.instance.vehicles[0].start is not None and not nearly_a_tour

    def _uses_one_depot(self, problem: Problem) -> bool:
        return self._prefers_one_depot(problem) and takes(problem)

    def _has_long_routes(self, problem: Problem) -> bool:
        """Chains of exchanges pay on long routes, and on a few that no depot ties down."""
        if not is_plain(problem.rules) or self.search in ("trips", "long_routes"):
            return is_plain(problem.rules) and self.search == "long_routes"
        routes = _fewest_routes(problem)
        free = all(vehicle.start is None for vehicle in problem.instance.vehicles)
        return problem.stations / routes >= _LONG_ROUTE or (free and routes <= _FEW_ROUTES)


def _fewest_routes(problem: Problem) -> int:
    """How many of the largest vehicles the orders fill, with one load each."""
    filled = np.cumsum(np.sort(problem.capacity)[::-1])
    return min(problem.vehicles, 1 + int(np.searchsorted(filled, problem.demand.sum())))

"""One run of OR-Tools' guided local search, which hands its plans to the incumbent."""

import math
import weakref
from collections.abc import Callable

from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver.routing_enums_pb2 import (
    FirstSolutionStrategy,
    LocalSearchMetaheuristic,
    RoutingSearchStatus,
)
from ortools.constraint_solver.routing_parameters_pb2 import RoutingSearchParameters

from .incumbent import Incumbent, Routes
from .ortools_model import Model

LONGEST_LIMIT = 1e9
_SECONDS_TO_TIME_A_ROUTE = 0.05
"""Each break takes an integer program. By default a plan is refused if they take 0.1 s in all."""


def guided_search(
    model: Model,
    incumbent: Incumbent,
    guidance: float,
    until: float,
    start: Routes | None = None,
    gives_up: Callable[[], bool] = lambda: False,
) -> Routes | None:
    """The routes with the lowest objective when the run is `until` seconds old, if it has any.

    Without a `start` the library builds its own. `gives_up` is asked at each solution.
    """
    search = Search(model, incumbent, guidance)
    if start:  # rounded times may rule it out, and the library then makes its own
        search.starts_from(start)
    return search.best(until, gives_up)


class Search:
    def __init__(self, model: Model, incumbent: Incumbent, guidance: float) -> None:
        self._model, self._incumbent, self._settings = model, incumbent, _settings(guidance)
        self._first: pywrapcp.Assignment | None = None
        self._least = math.inf
        self._gives_up: Callable[[], bool] = lambda: False
        # The library keeps its callback for good, and with it whatever that refers to.
        note_solution = weakref.WeakMethod(self._note_solution)
        model.routing.AddAtSolutionCallback(lambda: (note := note_solution()) and note())
        if "breaks" in incumbent.problem.rules:
            seconds = max(0.1, _SECONDS_TO_TIME_A_ROUTE * incumbent.problem.vehicles)
            self._settings.lns_time_limit.FromNanoseconds(int(seconds * 1e9))
        # This limit applies to reading a start.
        seconds = min(max(incumbent.run.seconds_left(), 1e-3), LONGEST_LIMIT)
        self._settings.time_limit.FromNanoseconds(int(seconds * 1e9))
        model.routing.CloseModelWithParameters(self._settings)

    def starts_from(self, routes: Routes) -> bool:
        """Whether the model admits them, and there is time left to find that out."""
        indices, routing = self._model.indices(routes), self._model.routing
        self._first = None
        if indices is not None and not self._incumbent.run.exhausted():
            self._first = routing.ReadAssignmentFromRoutes(indices, False)
        return self._first is not None

    def best(self, until: float, gives_up: Callable[[], bool]) -> Routes | None:
        routing, self._gives_up = self._model.routing, gives_up
        seconds = min(until - self._incumbent.run.elapsed(), LONGEST_LIMIT)
        if seconds <= 1e-6:
            return None
        self._settings.time_limit.FromNanoseconds(int(seconds * 1e9))
        solution = routing.SolveFromAssignmentWithParameters(self._first, self._settings)
        if routing.status() == RoutingSearchStatus.ROUTING_INVALID:
            raise RuntimeError("OR-Tools found its model or its parameters invalid")
        if solution is None:
            return None
        self._incumbent.consider(best := self._model.routes(solution))
        return best

    def _note_solution(self) -> None:
        routing, incumbent = self._model.routing, self._incumbent
        if (objective := routing.CostVar().Min()) < self._least and incumbent.has_time_to_read:
            self._least = objective
            incumbent.read(self._model.routes)
        if self._gives_up():
            routing.solver().FinishCurrentSearch()


def _settings(guidance: float) -> RoutingSearchParameters:
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = FirstSolutionStrategy.PATH_CHEAPEST_ARC
    search.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.guided_local_search_lambda_coefficient = guidance
    return search

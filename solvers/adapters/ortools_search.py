"""One run of OR-Tools' guided local search, which hands its plans to the incumbent."""

import math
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
    routing, run = model.routing, incumbent.run
    least = math.inf

    def note_solution() -> None:
        nonlocal least
        if (objective := routing.CostVar().Min()) < least and incumbent.has_time_to_read:
            least = objective
            incumbent.read(model.routes)
        if gives_up():
            routing.solver().FinishCurrentSearch()

    search = _settings(guidance)
    routing.AddAtSolutionCallback(note_solution)
    routing.CloseModelWithParameters(search)
    # Rounded times may rule the start out. The library then makes its own.
    first = routing.ReadAssignmentFromRoutes(model.indices(start), False) if start else None
    seconds = min(until - run.elapsed(), LONGEST_LIMIT)
    if seconds <= 1e-6:
        return None
    search.time_limit.FromNanoseconds(int(seconds * 1e9))
    solution = routing.SolveFromAssignmentWithParameters(first, search)
    if routing.status() == RoutingSearchStatus.ROUTING_INVALID:
        raise RuntimeError("OR-Tools found its model or its parameters invalid")
    if solution is None:
        return None
    incumbent.consider(best := model.routes(solution))
    return best


def _settings(guidance: float) -> RoutingSearchParameters:
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = FirstSolutionStrategy.PATH_CHEAPEST_ARC
    search.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.guided_local_search_lambda_coefficient = guidance
    search.time_limit.FromSeconds(int(LONGEST_LIMIT))  # it applies to reading a start too
    return search

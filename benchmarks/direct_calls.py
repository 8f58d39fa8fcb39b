"""Each routing library with its default settings, modelled as its own documentation does it.

Nothing here comes from the adapters. A call gets the whole time limit for its search, after its
model is built, and returns routes by vehicle, or None. Compartments are not modelled.
"""

import warnings
from datetime import timedelta

import numpy as np

from fdpbench.contract.problem import Problem

Routes = list[list[int]]
_FOREVER = 2**31 - 1
_CENTS = 100


class WholeNumbers:
    """The instance in its own units, or in tenths or thousandths of them if it has fractions."""

    def __init__(self, problem: Problem) -> None:
        timed = "times" in problem.rules
        times = problem.times if timed else np.zeros_like(problem.legs)
        stated = np.r_[problem.legs.ravel(), times.ravel(), problem.demand / 1000]
        self._scale = next((s for s in (1, 10) if _are_whole(s * stated)), 1000)
        self.legs, self.times = self.of(problem.legs), self.of(times)
        self.demand, self.capacity = (
            self.of(problem.demand / 1000),
            self.of(problem.capacity / 1000),
        )
        cents = 1 if _are_whole(problem.cost_factor) else _CENTS
        self.factor = np.rint(cents * problem.cost_factor).astype(int).tolist()
        self.fixed = self.of(cents * problem.fixed_cost).tolist()
        self.window, self.shift = self.minutes(problem.window), self.minutes(problem.shift)
        self.service, self.ready = self.minutes(problem.service_time), self.minutes(problem.ready)
        self.max_duration = self.minutes(problem.max_duration)

    def of(self, values: np.ndarray) -> np.ndarray:
        return np.rint(self._scale * values).astype(np.int64)

    def minutes(self, values: np.ndarray) -> list:
        return self.of(np.minimum(values, _FOREVER // self._scale)).tolist()


def _are_whole(values: np.ndarray) -> bool:
    return np.allclose(values, np.rint(values), rtol=0, atol=1e-6)


def call_pyvrp(problem: Problem, seconds: float, seed: int) -> Routes | None:
    """`pyvrp.solve`, on data laid out as `pyvrp.read` lays them out."""
    import pyvrp
    from pyvrp.constants import MAX_VALUE
    from pyvrp.stop import MaxRuntime

    whole, n, kinds = WholeNumbers(problem), problem.stations, problem.vehicle_kinds()
    clients = [
        pyvrp.Client(
            s,
            delivery=[int(whole.demand[s])],
            service_duration=whole.service[s],
            release_time=whole.ready[s],
            **_pyvrp_hours(problem, whole.window[s]),
        )
        for s in range(n)
    ]
    fleet, distances, profiles = [], [], {}
    for kind in kinds:
        v = kind[0]
        barred = np.flatnonzero(~problem.allowed[v])
        if barred.tobytes() not in profiles:
            profiles[barred.tobytes()] = len(distances)
            distances.append(legs := whole.legs.copy())
            legs[:, barred] = legs[barred, :] = MAX_VALUE
            np.fill_diagonal(legs, 0)
        hours = _pyvrp_hours(problem, whole.shift[v])
        if np.isfinite(problem.max_duration[v]):
            hours["shift_duration"] = whole.max_duration[v]
        vehicle_type = pyvrp.VehicleType(
            len(kind),
            capacity=[int(whole.capacity[v])],
            start_depot=int(problem.start[v]) - n,
            end_depot=int(problem.end[v]) - n,
            fixed_cost=whole.fixed[v],
            unit_distance_cost=whole.factor[v],
            profile=profiles[barred.tobytes()],
            reload_depots=[point - n for point in problem.reload_at[v]],
            max_reloads=int(problem.max_trips[v]) - 1,
            **hours,
        )
        fleet.append(vehicle_type)
    locations = [pyvrp.Location(0, 0) for _ in problem.legs]
    depots = [pyvrp.Depot(point) for point in range(n, len(locations))]
    durations = [whole.times] * len(distances)
    data = pyvrp.ProblemData(locations, clients, depots, fleet, distances, durations)
    with warnings.catch_warnings(action="ignore"):
        best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed).best
    if not best.is_feasible():
        return None
    routes: Routes = [[] for _ in range(problem.vehicles)]
    for route in best.routes():
        points = [step.idx if step.is_client() else n + step.idx for step in route]
        routes[kinds[route.vehicle_type()].pop()] = points[1:-1]
    return routes


def _pyvrp_hours(problem: Problem, span: list[int]) -> dict[str, int]:
    return {"tw_early": span[0], "tw_late": span[1]} if "times" in problem.rules else {}


def call_ortools(problem: Problem, seconds: float, seed: int) -> Routes | None:
    """The routing guide's model: the cheapest arc first, then guided local search.

    A reload is an optional copy of the terminal, as in the library's sample `cvrp_reload`.
    """
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    whole, n = WholeNumbers(problem), problem.stations
    depots = sorted({*problem.start.tolist(), *problem.end.tolist()})
    copies = 2 * int(np.ceil(problem.demand.sum() / problem.capacity.min()))
    points = [*range(n), *depots, *sorted(set().union(*problem.reload_at)) * copies]
    starts, ends = ([points.index(p) for p in own] for own in (problem.start, problem.end))
    manager = pywrapcp.RoutingIndexManager(len(points), problem.vehicles, starts, ends)
    routing = pywrapcp.RoutingModel(manager)
    stops = [manager.NodeToIndex(node) for node in range(n)]
    reloads = [manager.NodeToIndex(node) for node in range(n + len(depots), len(points))]

    legs = whole.legs[np.ix_(points, points)]
    costs = {f: routing.RegisterTransitMatrix((f * legs).tolist()) for f in set(whole.factor)}
    for v in range(problem.vehicles):
        routing.SetArcCostEvaluatorOfVehicle(costs[whole.factor[v]], v)
        routing.SetFixedCostOfVehicle(whole.fixed[v], v)
    for s, index in enumerate(stops):
        routing.VehicleVar(index).RemoveValues(np.flatnonzero(~problem.allowed[:, s]).tolist())
    for index in reloads:
        routing.AddDisjunction([index], 0)

    emptied = int(whole.capacity.max()) if reloads else 0
    amounts = [*whole.demand.tolist(), *[0] * len(depots), *[-emptied] * len(reloads)]
    loads = routing.RegisterUnaryTransitVector(amounts)
    routing.AddDimensionWithVehicleCapacity(loads, emptied, whole.capacity.tolist(), True, "load")
    for index in stops:
        routing.GetDimensionOrDie("load").SlackVar(index).SetValue(0)
    if "times" in problem.rules:
        _add_ortools_times(routing, problem, whole, points, stops, reloads)

    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = routing.SolveWithParameters(search)
    if solution is None:
        return None
    routes: Routes = [[] for _ in range(problem.vehicles)]
    for v, route in enumerate(routes):
        index = solution.Value(routing.NextVar(routing.Start(v)))
        while not routing.IsEnd(index):
            point = points[manager.IndexToNode(index)]
            if point < n or (route and route[-1] < n):  # the checker takes no empty trip
                route.append(point)
            index = solution.Value(routing.NextVar(index))
        if route and route[-1] >= n:
            route.pop()
    return routes


def _add_ortools_times(
    routing, problem: Problem, whole: WholeNumbers, points: list, stops: list, reloads: list
) -> None:
    service = np.pad(whole.service, (0, len(points) - problem.stations))
    minutes = whole.times[np.ix_(points, points)] + service[:, None]
    last = max(closes for _, closes in whole.shift)
    routing.AddDimension(routing.RegisterTransitMatrix(minutes.tolist()), last, last, False, "time")
    time = routing.GetDimensionOrDie("time")
    for index, (opens, closes) in zip(stops, whole.window, strict=True):
        time.CumulVar(index).SetRange(opens, min(closes, last))
    for v in range(problem.vehicles):
        time.CumulVar(routing.Start(v)).SetRange(*whole.shift[v])
        time.CumulVar(routing.End(v)).SetRange(*whole.shift[v])
        if np.isfinite(problem.max_duration[v]):
            time.SetSpanUpperBoundForVehicle(whole.max_duration[v], v)
    if not problem.ready.any():
        return
    nothing = routing.RegisterUnaryTransitVector([0] * len(points))
    routing.AddDimension(nothing, last, last, False, "loaded")
    loaded = routing.GetDimensionOrDie("loaded")
    for index, ready in zip(stops, whole.ready, strict=True):
        loaded.CumulVar(index).SetMin(ready)
        loaded.SlackVar(index).SetValue(0)
    for index in (*reloads, *map(routing.Start, range(problem.vehicles))):
        leaves = loaded.CumulVar(index) + loaded.SlackVar(index)
        routing.solver().Add(leaves <= time.CumulVar(index))


def call_hgs(problem: Problem, seconds: float, seed: int) -> Routes | None:
    """`solve_cvrp` with a matrix, and with positions where there are any."""
    import hygese

    order = np.arange(problem.stations)
    data = {
        "distance_matrix": problem.legs[
            np.ix_(np.r_[problem.start[0], order], np.r_[problem.end[0], order])
        ],
        "demands": np.r_[0, problem.demand / 1000],
        "vehicle_capacity": problem.capacity[0] / 1000,
    }
    if problem.vehicles < problem.stations:
        data["num_vehicles"] = problem.vehicles
    if np.isfinite(limit := min(problem.max_duration[0], np.ptp(problem.shift[0]))):
        data["duration_limit"], data["service_times"] = limit, np.r_[0, problem.service_time]
    instance = problem.instance
    if (depot := instance.vehicles[0].start) is not None:
        nodes = [instance.network.index[node] for node in (depot, *instance.station_point)]
        if np.isfinite(xy := instance.network.xy[nodes]).all():
            data["x_coordinates"], data["y_coordinates"] = (xy - xy.min(axis=0)).T
    settings = hygese.AlgorithmParameters(timeLimit=seconds, seed=seed)
    routes = hygese.Solver(settings, verbose=False).solve_cvrp(data).routes
    return [[stop - 1 for stop in route] for route in routes] or None


def call_vroom(problem: Problem, seconds: float, seed: int) -> Routes | None:
    """Exploration level 5, which is VROOM's default, on one thread."""
    import vroom

    whole, model = WholeNumbers(problem), vroom.Input()
    timed, restricted = "times" in problem.rules, "access" in problem.rules
    # VROOM refuses costs whose sum could pass 32 bits, so those get a coarser unit.
    dearest = problem.cost_factor.max() * problem.legs.max()
    most = (problem.stations + 2 * problem.vehicles) * dearest + problem.fixed_cost.sum()
    unit = max(1.0, float(whole.of(most)) / _FOREVER)
    for factor in set(problem.cost_factor.tolist()):
        model.set_costs_matrix(str(factor), whole.of(factor * problem.legs / unit))
        model.set_durations_matrix(str(factor), whole.times)
    for v in range(problem.vehicles):
        vehicle = vroom.Vehicle(
            v,
            int(problem.start[v]),
            int(problem.end[v]),
            profile=str(float(problem.cost_factor[v])),
            capacity=[int(whole.capacity[v])],
            skills=set(np.flatnonzero(problem.allowed[v]).tolist()) if restricted else None,
            time_window=vroom.TimeWindow(*whole.shift[v]) if timed else None,
            costs=vroom.VehicleCosts(fixed=int(whole.of(problem.fixed_cost[v] / unit))),
        )
        model.add_vehicle(vehicle)
    for s in range(problem.stations):
        job = vroom.Job(
            s,
            s,
            default_service=whole.service[s],
            delivery=vroom.Amount([int(whole.demand[s])]),
            skills={s} if restricted else None,
            time_windows=[vroom.TimeWindow(*whole.window[s])] if timed else [],
        )
        model.add_job(job)
    solution = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds))
    routes: Routes = [[] for _ in range(problem.vehicles)]
    for route in solution.to_dict()["routes"]:
        routes[route["vehicle"]] = [step["id"] for step in route["steps"] if step["type"] == "job"]
    return routes


DIRECT_CALLS = {"pyvrp": call_pyvrp, "ortools": call_ortools, "hgs": call_hgs, "vroom": call_vroom}

"""No adapter is clearly worse than its library, on the kinds of input that could make it so.

The runs count PyVRP's iterations and OR-Tools' solutions instead of seconds.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
import pyvrp
from ortools.constraint_solver import pywrapcp

from benchmarks import direct_calls
from benchmarks.adapters import Outcome, cell, sample
from fdpbench import Instance, Station, Vehicle, load, solve
from fdpbench.catalogue.sources import CataloguedInstance
from fdpbench.contract.problem import Problem
from fdpbench.contract.registry import parse_spec
from fdpbench.contract.solver import Run
from fdpbench.model.checker import check
from fdpbench.model.network import NetworkBuilder
from fdpbench_solvers.adapters import ortools_routing, pyvrp_ils, vroom_search
from fdpbench_solvers.adapters.incumbent import Incumbent
from fdpbench_solvers.adapters.integer_model import IntegerModel
from fdpbench_solvers.adapters.pyvrp_model import Model
from fdpbench_solvers.adapters.pyvrp_prices import Prices
from tests.solvers.test_rivals import RIVALS, needs_hygese
from tests.support import make

ADAPTERS = ["pyvrp", "ortools", *RIVALS]
ITERATIONS, SOLUTIONS, AMPLE_SECONDS = 600, 150, 600


def tankers(count, capacity=30, depot="D", **rules):
    return [Vehicle(f"{capacity}-{v}", capacity, depot, depot, **rules) for v in range(count)]


def town(fleet, stations=60, depot=(50, 50), orders=(2, 12), window=None, cost=round, stay=0):
    """Stations scattered over a square of side 100. `cost` prices a road by its length."""
    rng, network = np.random.default_rng(7), NetworkBuilder()
    places = {f"s{s}": rng.uniform(0, 100, 2) for s in range(stations)} | {"D": depot}
    for count, a in enumerate(places):
        for b in list(places)[:count]:
            length = 1 + math.dist(places[a], places[b])
            network.road(a, b, cost(length), time=round(length) if window else None)
    served = []
    for name in list(places)[:-1]:
        opens, litres = int(rng.integers(80, 400)), int(rng.integers(*orders))
        hours = (opens, opens + window) if window else None
        served.append(Station(name, litres, window=hours, service_time=stay))
    return Instance(
        "town", tuple(served), tuple(fleet), network.build(False), legs="direct", service_rate=0
    )


KINDS = {
    "a far depot": lambda: town(tankers(25), depot=(2000, 2000)),
    "fixed costs": lambda: town(tankers(25, fixed_cost=10_000)),
    "a vehicle for each station": lambda: town(tankers(60), orders=(12, 20), depot=(0, 300)),
    "a mixed fleet": lambda: town(
        tankers(12, 12, fixed_cost=50) + tankers(12, fixed_cost=300, cost_factor=1.3)
    ),
    "tight windows": lambda: town(tankers(30), window=15, stay=10),
    "windows and fixed costs": lambda: town(tankers(30, fixed_cost=5000), window=40, stay=10),
}


class CountedRun(Run):
    """Its clock advances only by `tick`."""

    seconds = 0.0

    def elapsed(self):
        return self.seconds

    def tick(self, steps_in_all):
        self.seconds += self.time_limit / steps_in_all


def standing(problem, routes):
    score = check(problem.instance, problem.plan(routes))
    assert score.feasible
    return score.standing


def counted_pyvrp(monkeypatch, problem):
    run, register = CountedRun(time_limit=0.3), pyvrp.PenaltyManager.register

    def count(manager, solution):
        run.tick(ITERATIONS)
        register(manager, solution)

    monkeypatch.setattr(pyvrp.PenaltyManager, "register", count)
    return standing(problem, pyvrp_ils.PyVrp().solve(problem, run).routes), run


def counted_ortools(monkeypatch, problem, spec="ortools"):
    run, close = (
        CountedRun(time_limit=AMPLE_SECONDS),
        pywrapcp.RoutingModel.CloseModelWithParameters,
    )

    def close_with_a_counter(routing, search):
        def count():
            run.tick(SOLUTIONS)
            if run.exhausted():
                routing.solver().FinishCurrentSearch()

        routing.AddAtSolutionCallback(count)
        close(routing, search)

    monkeypatch.setattr(pywrapcp.RoutingModel, "CloseModelWithParameters", close_with_a_counter)
    return standing(problem, parse_spec(spec).build().solve(problem, run).routes), run


@pytest.mark.parametrize("kind", KINDS)
def test_pyvrp_keeps_up_with_its_library(monkeypatch, kind):
    problem = Problem.of(KINDS[kind]())
    monkeypatch.setattr(pyvrp.stop, "MaxRuntime", lambda _: pyvrp.stop.MaxIterations(ITERATIONS))
    library = standing(problem, direct_calls.call_pyvrp(problem, 0, seed=0))
    adapter, run = counted_pyvrp(monkeypatch, problem)
    assert adapter.gap(library) < 2
    assert standing(problem, run.improvements[-1].routes) == adapter
    assert run.improvements[-1].seconds > run.improvements[0].seconds


@pytest.mark.parametrize("kind", ["a far depot", "a vehicle for each station", "a mixed fleet"])
def test_ortools_keeps_up_with_its_library(monkeypatch, kind):
    problem, defaults = Problem.of(KINDS[kind]()), pywrapcp.DefaultRoutingSearchParameters

    def with_a_solution_limit():
        search = defaults()
        search.solution_limit = SOLUTIONS
        return search

    with monkeypatch.context() as patch:
        patch.setattr(pywrapcp, "DefaultRoutingSearchParameters", with_a_solution_limit)
        library = standing(problem, direct_calls.call_ortools(problem, AMPLE_SECONDS, seed=0))
    adapter, run = counted_ortools(monkeypatch, problem)
    assert adapter.gap(library) < 1
    assert standing(problem, run.improvements[-1].routes) == adapter
    assert run.improvements[-1].seconds > run.improvements[0].seconds


@pytest.mark.parametrize("kind", ["a far depot", "a mixed fleet", "tight windows"])
def test_vroom_keeps_up_with_its_library(kind):
    problem = Problem.of(KINDS[kind]())
    library = standing(problem, direct_calls.call_vroom(problem, AMPLE_SECONDS, seed=0))
    adapter = vroom_search.Vroom().solve(problem, Run(time_limit=AMPLE_SECONDS))
    assert standing(problem, adapter.routes).gap(library) < 1


def test_vroom_tries_all_its_first_plans_where_stations_are_left_out(monkeypatch):
    run, levels, solved = CountedRun(time_limit=100), [], vroom_search._solved

    def slow_search(incumbent, level, seconds):
        levels.append(level)
        run.seconds += min(seconds, 40) + 1
        return solved(incumbent, level, seconds)

    monkeypatch.setattr(vroom_search, "_solved", slow_search)
    vroom_search.Vroom().solve(Problem.of(town(tankers(2), 30, window=15, stay=10)), run)
    assert levels == [0, 0, 5]


def test_a_price_that_had_to_rise_does_not_fall_back_with_the_next_feasible_plans():
    incumbent = Incumbent(Problem.of(town(tankers(25))), Run())
    model = Model(incumbent, optional=False)
    prices = Prices(model, price=5, feasible=0.65, updates=500, patience=lambda: 20)
    overloaded = model.solution([[*range(60)], *[[]] * 24])

    def price_after(solution, times):
        for _ in range(times):
            prices.register(solution)
        return prices.cost_evaluator().load_penalty(1, 0, 0)

    first = price_after(overloaded, 0)
    assert price_after(overloaded, 20) == first
    raised = price_after(overloaded, 100)
    assert raised > 100 * first
    assert price_after(model.solution(incumbent.routes), 100) == raised


def test_pyvrp_does_not_try_to_serve_everyone_on_an_oversubscribed_day(monkeypatch):
    models, model = [], pyvrp_ils.Model

    def note_model(incumbent, optional):
        models.append(optional)
        return model(incumbent, optional)

    monkeypatch.setattr(pyvrp_ils, "Model", note_model)
    problem = Problem.of(town(tankers(5, fixed_cost=100)))
    assert counted_pyvrp(monkeypatch, problem)[0].served == problem.most_served() < 60
    assert models == [True]


@pytest.mark.parametrize("counted", [counted_pyvrp, counted_ortools])
def test_one_station_does_not_keep_a_tanker_from_several_others(monkeypatch, counted):
    """The first plan takes the short window, after which the driver's hours reach no other."""
    instance = town(tankers(1, 99, max_duration=400), stations=5, window=1)
    stations = [replace(station, window=(900, 1500)) for station in instance.stations]
    stations[0] = replace(instance.stations[0], window=(100, 100))
    far = replace(instance, stations=tuple(stations))
    problem = Problem.of(far)
    assert standing(problem, Incumbent(problem, Run()).routes).served == 1
    assert counted(monkeypatch, problem)[0].served == solve(far, "dp").score.served == 4


@pytest.mark.parametrize(
    ("instance", "is_full"),
    [(lambda: load("dimacs/queen8_8"), True), (KINDS["a far depot"], False)],
)
def test_capacities_are_soft_only_for_a_full_fleet(monkeypatch, instance, is_full):
    problem, prices, model = Problem.of(instance()), [], ortools_routing.Model

    def note_price(incumbent, numbers, price=0, optional=False):
        prices.append(price)
        return model(incumbent, numbers, price, optional)

    monkeypatch.setattr(ortools_routing, "Model", note_price)
    counted_ortools(monkeypatch, problem)
    assert any(prices) == is_full
    assert pyvrp_ils._low_prices_pay(Incumbent(problem, Run()), penalty=5) == is_full


def test_low_prices_do_not_pay_for_a_full_fleet_far_from_its_depot():
    def pays(depot):
        litres = sum(station.demand for station in town(tankers(1)).stations)
        instance = town(tankers(3, math.ceil(litres / 3) + 1), depot=depot)
        return pyvrp_ils._low_prices_pay(Incumbent(Problem.of(instance), Run()), penalty=5)

    assert pays(depot=(50, 50))
    assert not pays(depot=(2000, 2000))


@pytest.mark.parametrize("solver", ADAPTERS)
@pytest.mark.parametrize(
    "cost",
    [lambda length: length * 1e-6, lambda length: length * 1e8, lambda x: 1e12 if x > 95 else x],
    ids=["tiny", "huge", "outliers"],
)
def test_the_size_of_the_costs_does_not_hide_the_optimum(solver, cost):
    instance = town(tankers(5), stations=11, cost=cost)
    best = solve(instance, "dp").score.standing
    assert solve(instance, solver, time_limit=0.5).score.standing.gap(best) < 1


def test_tiny_cost_factors_keep_their_ratio():
    fleet = tankers(5, cost_factor=0.0002) + tankers(5, 40, cost_factor=0.0003)
    incumbent = Incumbent(problem := Problem.of(town(fleet, stations=20)), Run())
    numbers = IntegerModel(problem, incumbent.loads, 2**44)
    assert numbers.factor[-1] / numbers.factor[0] == pytest.approx(1.5, rel=0.01)
    assert numbers.legs[0, 1] > 1000


@needs_hygese
def test_hgs_gets_the_vehicles_that_a_limit_on_routes_needs():
    instance = town(tankers(12, 999, max_duration=190), stations=12, stay=35)
    problem, best = Problem.of(instance), solve(instance, "dp").score.standing
    incumbent = Incumbent(problem, Run())
    assert incumbent.useful_vehicles([*range(12)]) > sum(map(bool, incumbent.routes)) > 4
    assert solve(instance, "hgs", time_limit=0.5).score.standing.gap(best) < 1


def test_with_no_depot_every_vehicle_is_of_use():
    names = [str(s) for s in range(12)]
    roads = [(names[s - 1], names[s], 5) for s in range(12)]
    problem = Problem.of(make(dict.fromkeys(names, 1), roads, [99] * 12))
    incumbent = Incumbent(problem, Run(start=[[*range(12)], *[[]] * 11]))
    assert incumbent.useful_vehicles([*range(12)]) == 12


@pytest.mark.parametrize(("name", "served"), [("fixed-costs", None), ("ortools-3-of-5", 5)])
@pytest.mark.parametrize("counted", [counted_pyvrp, counted_ortools])
def test_the_reported_cases_leave_the_first_plan(monkeypatch, shared, counted, name, served):
    problem = Problem.of(load(shared / "cases" / "solvers" / f"{name}.json"))
    found = counted(monkeypatch, problem)[0]
    assert found.beats(standing(problem, Incumbent(problem, Run()).routes))
    assert found.served == (served or problem.stations)


def test_the_benchmark_samples_by_size_and_counts_runs_without_a_plan():
    towns = [CataloguedInstance(town(tankers(9), size)) for size in (7, 2, 5, 3, 6, 4)]
    assert [len(own.instance.stations) for own in sample(towns, 2)] == [3, 6]
    runs = [[Outcome(1, False), Outcome(None, False)], [Outcome(2, False), Outcome(4, True)]]
    assert cell(runs) == "1.5 / 4.0 (1)\\*"

"""The search of `sisr` for equal vehicles at one depot."""

import numpy as np
import pytest

from fdpbench import check, solve
from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run
from fdpbench.model.instance import Instance
from fdpbench.model.network import Network
from fdpbench.model.parties import Station, Vehicle
from fdpbench_solvers.sisr.one_depot.first_plan import first_plan, takes
from fdpbench_solvers.sisr.one_depot.plans import completed
from fdpbench_solvers.sisr.one_depot.search import OneDepotSearch
from fdpbench_solvers.sisr.one_depot.settings import OneDepotSettings
from fdpbench_solvers.sisr.sisr import Sisr


def town(stations, seed=0, capacity=30, vehicles=None, side=100, orders=(1, 12), **fleet):
    rng = np.random.default_rng(seed)
    ids = [*map(str, range(stations)), "depot"]
    places = rng.integers(0, side, (stations + 1, 2))
    tails, heads = np.triu_indices(stations + 1, 1)
    costs = np.hypot(*(places[tails] - places[heads]).T).round()
    network = Network.build(ids, tails, heads, costs)
    served = tuple(Station(name, int(rng.integers(*orders))) for name in ids[:-1])
    ends = {"start": "depot", "end": "depot"} | fleet
    trucks = tuple(Vehicle(f"T{v}", capacity, **ends) for v in range(vehicles or stations))
    return Problem.of(Instance("town", served, trucks, network))


def search_of(problem, run):
    return OneDepotSearch(problem, OneDepotSettings(), run, first_plan(problem))


def travel(problem, routes):
    score = check(problem.instance, problem.plan(routes))
    assert score.feasible
    assert score.unserved == ()
    return score.travel


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_optimum_also_with_ties_and_zero_orders(seed):
    problem = town(2 + seed % 8, seed, 14, side=(100, 3, 1)[seed % 3], orders=(0, 14))
    assert takes(problem)
    found = Sisr().solve(problem, Run(seed, max_evals=5_000))
    assert travel(problem, found.routes) == solve(problem.instance, "dp").score.travel


@pytest.mark.parametrize("cores", [1, 2, 3])
@pytest.mark.parametrize("population", [0, 4])
def test_a_run_repeats_keeps_its_budget_and_knows_its_travel(cores, population):
    problem, plans = town(120), []
    for _ in range(2):
        search = search_of(problem, Run(7, max_evals=40_003, cores=cores))
        first = travel(problem, search.best_routes())
        if population:
            search.evolve(population)
        search.search()
        assert search.steps == 40_003
        assert travel(problem, search.best_routes()) == search.totals.best_travel < first
        plans.append(search.best_routes())
    assert plans[0] == plans[1]


def test_each_reported_plan_is_feasible_and_better_than_the_last():
    problem, run = town(150, capacity=20), Run(max_evals=60_000)
    Sisr().solve(problem, run)
    curve = [travel(problem, step.routes) for step in run.improvements]
    assert len(curve) > 2
    assert curve == sorted(curve, reverse=True)


def test_it_does_with_a_fleet_that_just_suffices_for_the_savings():
    routes = len(first_plan(town(40)).routes)
    problem = town(40, vehicles=routes)
    assert takes(problem)
    assert travel(problem, Sisr().solve(problem, Run(max_evals=20_000)).routes) > 0


def test_other_fleets_are_left_to_the_other_searches():
    assert not takes(town(10, end="3"))
    assert not takes(town(10, capacity=5))
    assert not takes(town(6, capacity=10, vehicles=4, orders=(6, 7)))


def test_a_start_is_completed_and_never_made_worse():
    problem = town(50)
    good = Sisr().solve(problem, Run(max_evals=50_000)).routes
    again = Sisr().solve(problem, Run(1, max_evals=10, start=good)).routes
    assert travel(problem, again) <= travel(problem, good)
    assert travel(problem, completed(problem, [route[1:] for route in good])) > 0


def test_a_start_that_leaves_no_room_gives_way_to_the_savings():
    problem, sizes = town(3, capacity=10, vehicles=2), (4, 4, 8)
    stations = tuple(Station(str(number), size) for number, size in enumerate(sizes))
    tight = Problem.of(
        Instance("tight", stations, problem.instance.vehicles, problem.instance.network)
    )
    assert completed(tight, [[0], [1]]) is None
    assert travel(tight, Sisr().solve(tight, Run(max_evals=100, start=[[0], [1]])).routes) > 0


def test_only_a_large_instance_with_many_routes_shares_the_cores():
    assert Sisr().shares_cores(town(300))
    assert not Sisr().shares_cores(town(100))
    assert not Sisr().shares_cores(town(300, capacity=1000))


@pytest.mark.parametrize(("vehicles", "least"), [(20, 400), (18, 560)])
def test_routes_stay_apart_where_the_way_over_the_depot_is_shorter(vehicles, least):
    ids = [*map(str, range(20)), "depot"]
    tails, heads = np.triu_indices(21, 1)
    network = Network.build(ids, tails, heads, np.where(heads == 20, 10, 100))
    fleet = tuple(Vehicle(f"T{v}", 100, start="depot", end="depot") for v in range(vehicles))
    stations = tuple(Station(name, 1) for name in ids[:-1])
    problem = Problem.of(Instance("hub", stations, fleet, network, legs="direct"))
    assert travel(problem, Sisr().solve(problem, Run(max_evals=2_000)).routes) == least


def test_several_cores_serve_about_as_many_as_one_where_the_fleet_is_too_small():
    problem = town(320, capacity=100, vehicles=15)
    served = [
        sum(map(len, Sisr().solve(problem, Run(max_evals=15_000, cores=cores)).routes))
        for cores in (1, 2)
    ]
    assert served[1] > 0.95 * served[0]

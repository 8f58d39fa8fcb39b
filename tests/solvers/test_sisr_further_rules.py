"""sisr under several windows, priorities, terminals and breaks."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import Problem, Run, Station, Terminal, Vehicle, check, load, solve
from fdpbench_solvers.sisr.settings import trip_settings
from fdpbench_solvers.sisr.sisr import Sisr
from fdpbench_solvers.sisr.trips.annealing import anneal, load_plan
from fdpbench_solvers.sisr.trips.search import TripSearch
from fdpbench_solvers.sisr.trips.state import CURRENT
from tests.strategies import real_days
from tests.support import day, rows_of, solved


def search_of(problem, seed=0):
    return TripSearch(problem, trip_settings(problem.rules), Run(seed, None, 1))


def assert_sees_what_the_checker_sees(problem, state, vehicle):
    route, points = state.routes[vehicle], state.points[CURRENT, vehicle]
    first = [route.first_terminal] if problem.starts_empty[vehicle] else []
    plan = problem.plan([*[[]] * vehicle, [*first, *points[: route.count]]])
    score = check(problem.instance, plan)
    assert score.feasible == (not (route.broken or route.lateness or route.overload))
    assert not score.feasible or score.cost == pytest.approx(route.cost)


@given(real_days(most=6), st.integers())
def test_its_view_of_a_given_route_is_the_checkers(instance, seed):
    problem, rng = Problem.of(instance), random.Random(seed)
    state = search_of(problem).state
    for _ in range(15):
        vehicle = rng.randrange(problem.vehicles)
        route = rng.sample(range(problem.stations), rng.randint(1, min(4, problem.stations)))
        if len(route) > 1 and problem.reload_at[vehicle] and rng.random() < 0.5:
            route.insert(rng.randint(1, len(route) - 1), rng.choice(problem.reload_at[vehicle]))
        points, counts = np.zeros_like(state.points[0]), np.zeros(problem.vehicles, np.int64)
        if len(route) <= state.settings[0].longest:
            points[vehicle, : len(route)], counts[vehicle] = route, len(route)
            load_plan(state, points, counts)
            if not state.routes[vehicle].broken:
                assert_sees_what_the_checker_sees(problem, state, vehicle)


def test_its_view_stays_the_checkers_while_it_searches():
    problem = Problem.of(load("tankers/real-40"))
    search, late = search_of(problem), 0
    search._allow_lateness()
    for _ in range(60):
        anneal(search.state, search.scale, 300, np.zeros(1, bool))
        late += search.totals.late
        for vehicle in np.flatnonzero(search.state.routes["count"]):
            assert_sees_what_the_checker_sees(problem, search.state, vehicle)
    assert late


@given(real_days(most=6))
def test_it_finds_the_optimum_of_small_days(instance):
    found = solved(instance, "sisr", 20_000)
    assert found.status == "feasible"
    assert not solve(instance, "dp").score.standing.beats(found.score.standing)


def test_it_hits_the_reference_optima(shared):
    for row in rows_of(shared / "reference/real-optima.csv"):
        score = solved(
            load(shared / f"reference/real/{row['instance']}.json"), "sisr", 10_000
        ).score
        assert score.standing.by_priority == tuple(int(row[p]) for p in ("high", "normal", "low"))
        assert score.travel == pytest.approx(float(row["travel"]))


def test_a_dear_tanker_goes_out_for_orders_that_only_its_later_trip_can_load():
    stations = [Station("A", orders={"diesel": 9}), *(Station(s, orders={"e5": 9}) for s in "BC")]
    fleet = [
        Vehicle("Small", 10, "T", "T"),
        Vehicle("Big", 18, "T", "T", reload_at=["Port"], fixed_cost=100),
    ]
    roads = [("T", "A", 20, 20), ("A", "Port", 20, 20), ("Port", "B", 20, 20), ("B", "C", 9, 9)]
    instance = day(stations, fleet, roads, terminals=[Terminal("T", products=["diesel"])])
    score = solved(instance, "sisr", 20_000).score
    assert (score.served, score.travel) == (3, 238)


def test_it_reloads_at_a_far_terminal_once_the_near_one_has_closed():
    stations = [Station(f"S{n}", 9, service_time=30) for n in range(6)]
    roads = [*(("T", station.id, 10, 20) for station in stations), ("T", "Far", 5, 5)]
    tanker = Vehicle("V", 9, "T", "T", reload_at=["T", "Far"])
    instance = day(stations, [tanker], roads, terminals=[Terminal("T", window=(0, 150))])
    solution = solved(instance, "sisr", 5000)
    assert [trip.reload for trip in solution.plan.routes[0].trips] == [None, "T", "T", *["Far"] * 3]


@pytest.mark.parametrize("cores", [1, 2])
def test_a_large_day_from_a_plan_keeps_the_rules_and_gets_no_worse(cores):
    problem = Problem.of(load("tankers/real-500"))
    start = Sisr().solve(problem, Run(0, None, 1)).routes
    later = Sisr().solve(problem, Run(0, None, 20_000, start, cores=cores)).routes
    before, after = (check(problem.instance, problem.plan(routes)) for routes in (start, later))
    assert (before.violations, after.violations) == ((), ())
    assert after.standing.beats(before.standing)


def test_lower_priorities_do_not_keep_a_short_fleet_from_the_high_ones():
    whole = load("tankers/real-80-short")
    stations = [
        replace(station, priority="low" if n % 3 else "high", vehicles=None)
        for n, station in enumerate(whole.stations)
    ]
    everyone = replace(whole, stations=tuple(stations), vehicles=whole.vehicles[:2])
    only_high = replace(everyone, stations=everyone.stations[::3])
    alone = solved(only_high, "sisr", 10_000).score
    assert alone.served <= solved(everyone, "sisr", 60_000).score.high < alone.stations

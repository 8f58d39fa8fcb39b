"""The search `trips`: its times with warp, and its regions on several cores."""

from dataclasses import replace

import numpy as np
import pytest

from fdpbench import Run, check
from fdpbench.contract.problem import Problem
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from fdpbench_solvers.common.route_cost import route_cost
from fdpbench_solvers.common.rules import POINT
from fdpbench_solvers.sisr.settings import trip_settings
from fdpbench_solvers.sisr.trips import regions
from fdpbench_solvers.sisr.trips.annealing import load_plan
from fdpbench_solvers.sisr.trips.search import TripSearch


def working_day(stations, vehicles=None, **day):
    recipe = Recipe(weights_seed=7, slack=20, service_rate=0, vehicles=vehicles)
    return Problem.of(Blueprint("planar", stations, recipe, day=Day(**day)).build("day"))


def searched(problem, steps, cores=1, seconds=None, start=None):
    run = Run(3, seconds, steps, start, cores=cores)
    search = TripSearch(problem, trip_settings(problem.rules), run)
    search.search()
    return search


def score_of(problem, search):
    score = check(problem.instance, problem.plan(search.best_routes()))
    assert score.feasible
    assert score.travel == pytest.approx(search.totals.best_cost)
    assert problem.stations - len(score.unserved) == search.served
    return score


def test_a_route_is_late_just_if_the_strict_clock_refuses_it():
    problem = working_day(30, compartments=0, site_limits=0)
    state, rng, verdicts = searched(problem, 1).state, np.random.default_rng(0), []
    points, counts = np.zeros_like(state.points[0]), np.zeros(problem.vehicles, np.int64)
    for _ in range(400):
        stations = rng.choice(problem.stations, rng.integers(1, 5), replace=False)
        route = np.insert(stations, range(1, len(stations)), problem.reload_at[0][0]).astype(POINT)
        points[0, : len(route)], counts[0] = route, len(route)
        load_plan(state, points, counts)
        verdicts.append(route_cost(state.rules, 0, route) == np.inf)
        assert (state.routes[0].lateness > 0) == verdicts[-1]
    assert 40 < sum(verdicts) < 360


@pytest.mark.parametrize("cores", [2, 3, 64])
def test_regions_repeat_exactly_and_keep_to_the_budget(cores):
    problem = working_day(200)
    first, second = searched(problem, 40_000, cores), searched(problem, 40_000, cores)
    assert first.best_routes() == second.best_routes() != searched(problem, 40_000).best_routes()
    assert first.steps == 40_000
    assert score_of(problem, first).unserved == ()


def test_regions_do_about_as_well_as_one_search_of_as_many_steps():
    problem = working_day(300)
    shared, alone = (score_of(problem, searched(problem, 100_000, cores)) for cores in (2, 1))
    assert shared.travel < 1.03 * alone.travel


def test_regions_serve_more_than_the_first_plan_when_the_fleet_is_short():
    problem = working_day(250, vehicles=16)
    first, later = (score_of(problem, searched(problem, steps, 2)) for steps in (1, 30_000))
    assert 0 < len(later.unserved) < len(first.unserved)


def test_regions_under_a_time_limit_never_spoil_a_start():
    problem = working_day(200)
    start = searched(problem, 30_000)
    later = searched(problem, 20_000, cores=2, seconds=60, start=start.best_routes())
    assert score_of(problem, later).travel <= score_of(problem, start).travel


def test_late_loading_is_kept_to_in_regions():
    instance = working_day(200, windows=0).instance
    stations = [replace(s, ready=300 + 60 * (n % 5)) for n, s in enumerate(instance.stations)]
    problem = Problem.of(replace(instance, stations=tuple(stations)))
    assert score_of(problem, searched(problem, 30_000, 2)).unserved == ()


def test_a_failure_in_a_thread_ends_the_run(monkeypatch):
    def fail(*_):
        raise MemoryError("in a region")

    monkeypatch.setattr(regions, "anneal", fail)
    with pytest.raises(MemoryError, match="in a region"):
        searched(working_day(200), 40_000, cores=2)

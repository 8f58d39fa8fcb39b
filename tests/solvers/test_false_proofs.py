"""No exact solver claims what is not so, on instances that are aimed at its weak points."""

import itertools
import random

import numpy as np
import pytest

from fdpbench import Problem, Run, Station, Vehicle, solve
from fdpbench_solvers.exact.incumbent import Incumbent
from fdpbench_solvers.exact.mip.ticks import Ticks
from tests.solvers.awkward import awkward, tied_day
from tests.solvers.claims import SWITCHES, contradiction, drawn_spec, every_spec, is_settled
from tests.support import day, line, make


def assert_agrees_with_dp(instance, specs, settled=False):
    best = solve(instance, "dp").score
    for spec in specs:
        found = solve(instance, spec)
        assert contradiction(found, best) is None, f"{instance.name}, {spec}"
        assert is_settled(found, best) or not settled, f"{instance.name}, {spec}"


@pytest.mark.parametrize("solver", SWITCHES)
def test_no_solver_contradicts_dp_on_awkward_instances(solver):
    for seed in range(60):
        assert_agrees_with_dp(awkward(seed, range(1, 7)), [drawn_spec(solver, seed)])


@pytest.mark.parametrize("solver", ["partition", "cpsat", "splits"])
def test_no_switch_makes_a_solver_contradict_dp(solver):
    assert_agrees_with_dp(awkward(6, [7]), every_spec(solver))


@pytest.mark.parametrize("spec", ["partition:start=0", "partition:start=0:listing=false"])
def test_partition_keeps_a_route_whose_first_stops_are_bettered(spec):
    for seed in range(60):
        assert_agrees_with_dp(tied_day(random.Random(seed), 5), [spec], settled=True)


def test_the_first_plan_in_hand_keeps_the_rules():
    best = Incumbent(Problem.of(line()), Run(), effort=0)
    for twice_or_too_heavy in ([[0, 3], [3]], [[0, 1], [2, 3, 2]], [[1, 2], []]):
        best.consider(twice_or_too_heavy)
        assert best.routes == []
    best.consider([[0], []])
    best.consider([[0], [2, 3]])
    best.consider([[1], []])
    assert best.routes == [[0], [2, 3]]


@pytest.mark.parametrize("listing", ["true", "false"])
def test_partition_proves_a_plan_that_is_far_cheaper_than_its_first(listing):
    costs = itertools.cycle([1e12, 3, 1, 1e12, 2, 5, 1e12])
    roads = [(*pair, next(costs)) for pair in itertools.combinations("ABCDEFG", 2)]
    instance = make(dict.fromkeys("ABCDEFG", 1), roads, [4, 4], legs="direct")
    assert_agrees_with_dp(instance, [f"partition:start=0:listing={listing}"], settled=True)


@pytest.mark.parametrize("late", [1e4, 1e6, 1e8, 9e8, 1e9 - 100])
@pytest.mark.parametrize("longest", [None, 90.1, 5e8])
def test_mip_proves_the_optimum_however_late_a_window_is(late, longest):
    stations = [
        Station("A", 1, window=(0, 50), service_time=0.1),
        Station("B", 1, window=(late, None), service_time=7.3),
        Station("C", 1, window=(late + 47.3, late + 47.3)),
        Station("D", 1, window=(60.1, 60.1)),
    ]
    fleet = [Vehicle(name, 4, "T", "T", max_duration=longest) for name in "12"]
    assert_agrees_with_dp(day(stations, fleet), ["mip"], settled=True)


@pytest.mark.parametrize(("closes", "served"), [(60, 3), (60 - 1e-5, 2)])
def test_mip_tells_times_apart_that_share_a_tick(closes, served):
    stations = [
        Station("A", 1, window=(20, 20), service_time=10),
        Station("B", 1, window=(40, 50)),
        Station("C", 1, window=(59, closes)),
    ]
    roads = [("T", "A", 1, 20), ("A", "B", 1, 15), ("B", "C", 1, 15)]
    solution = solve(day(stations, [Vehicle("1", 9, "T")], roads), "mip")
    assert (solution.status, solution.score.served) == ("optimal", served)


@pytest.mark.parametrize("seed", [3118, 3400])
def test_mip_finds_a_plan_that_is_one_step_in_a_hundred_million_cheaper(seed):
    assert_agrees_with_dp(awkward(seed), ["mip"], settled=True)


def test_ticks_stay_small_and_keep_the_order_of_windows():
    windows = [(0, 5), (6, 7), (9e8, 9e8 + 1), (9e8 + 2, 1e9)]
    stations = [Station(str(place), 1, window=window) for place, window in enumerate(windows)]
    ticks = Ticks(Problem.of(day(stations, [Vehicle("1", 9)])), work=100)
    limits = [(ticks.opening(opens), ticks.closing(closes)) for opens, closes in windows]
    assert (np.diff(np.ravel(limits)) > 0).all()
    assert limits[2][0] - limits[1][1] >= ticks.at_least(100)
    assert limits[3][1] <= 2**16


@pytest.mark.parametrize("least", [5e-324, 1e-300, 1e-30])
@pytest.mark.parametrize("dearest", [None, 1e12])
def test_costs_at_the_ends_of_floating_point_bring_no_false_claim(least, dearest):
    roads = [("A", "B", least), ("B", "C", dearest or 5 * least), ("C", "D", 2 * least)]
    specs = ["partition:start=0", "mip", "cpsat:start=0", "splits", "bound"]
    assert_agrees_with_dp(line(roads=roads, fleet=[20]), specs)


def test_the_bound_may_equal_the_dearest_plan():
    fleet = [Vehicle(str(cost), 1, fixed_cost=cost) for cost in (0.3, 0.2, 0.1)]
    solution = solve(make(dict.fromkeys("ABC", 1), [], fleet), "bound")
    assert solution.bound == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("case", "spec", "travel"),
    [
        ("partition-default-false-optimal", "partition", 38),
        ("partition-default-false-no-plan", "partition", 38),
        ("partition-false-optimal", "partition:start=0", 31),
        ("partition-invalid-10", "partition:start=0", 3),
        ("mip-false-optimal", "mip", 87),
    ],
)
def test_the_reported_cases_are_proved(shared, case, spec, travel):
    solution = solve(shared / f"cases/solvers/{case}.json", spec)
    assert (solution.status, solution.score.travel) == ("optimal", travel)
    assert not solution.score.unserved


def test_partition_stopped_at_its_root_gives_a_valid_plan(shared):
    spec = "partition:start=0:nodes=1:listing=false:cuts=capacity"
    solution = solve(shared / "cases/solvers/partition-invalid-10.json", spec)
    assert (solution.status, solution.message) == ("feasible", "stopped at its node limit")
    assert solution.bound <= 3

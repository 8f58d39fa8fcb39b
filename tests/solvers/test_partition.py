import itertools
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import RULES, Problem, Run, Vehicle, check, load, solve
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from fdpbench.model.ranking import exceeds
from fdpbench_solvers.exact.partition import cutting
from fdpbench_solvers.exact.partition.partition import Partition
from tests.strategies import days, instances
from tests.support import line, make

ITS_RULES = tuple(rule for rule in RULES if rule != "reloads")
SETTINGS = st.sampled_from(
    [
        "partition",
        "partition:start=0",
        "partition:start=0:listing=false",
        "partition:start=0:listing=false:cuts=none",
        "partition:start=0:cuts=capacity",
    ]
)


@st.composite
def towns(draw, rules=True):
    """Large enough for cuts and branches, and mostly servable."""
    seed, choice = draw(st.integers(0, 10**6)), lambda *values: draw(st.sampled_from(values))
    legs, family = choice("shortest", "direct"), choice("planar", "random", "grid")
    if rules and choice(True, False):
        day = Day(
            trips=1, metered=choice(0, 50, 100), windows=choice(0, 60), compartments=choice(0, 8)
        )
        return Blueprint(family, choice(9, 12), Recipe(seed, slack=40), 5, day=day).build("day")
    recipe = Recipe(seed, choice(2, 3, 4, 5), choice(0.3, 3, 10, 30), legs)
    shape = {"mixed": choice(True, False), "depot": choice(True, False), "one_way": choice(0, 30)}
    return Blueprint(family, choice(11, 14), recipe, choice(0, 9), **shape).build("town")


def assert_equals_dp(instance, solver):
    best, found = solve(instance, "dp").score, solve(instance, solver)
    if best.unserved:
        assert found.status in ("skipped", "feasible")
        assert found.message == "no plan serves every station"
    else:
        assert found.status == "optimal"
        assert found.score.travel == pytest.approx(best.travel, rel=1e-9)


@given(instances(most=8) | days(most=7, rules=ITS_RULES), SETTINGS)
def test_partition_equals_dp_on_odd_instances(instance, solver):
    assert_equals_dp(instance, solver)


@given(towns(), SETTINGS, st.booleans())
def test_partition_equals_dp_on_towns_and_days(instance, solver, integer_program):
    with mock.patch.object(cutting, "_INTEGER_PROGRAM", 500 * integer_program):
        assert_equals_dp(instance, solver)


@given(
    instances(most=8) | days(most=7, rules=("products", "access", "vehicle costs")),
    st.sampled_from(["cpsat", "cpsat:start=0"]),
)
def test_cpsat_equals_dp(instance, solver):
    assert_equals_dp(instance, solver)


def test_a_node_is_priced_to_the_end_once_its_plan_is_the_best():
    roads = [("A", "B", 3), ("A", "C", 3), ("A", "F", 7.77), ("B", "C", 1000), ("B", "E", 19)]
    roads += [("C", "D", 0.1), ("C", "E", 0.25), ("D", "E", 1000), ("E", "F", 0.25)]
    orders = dict(zip("ABCDEF", (3, 2, 0.2, 2.5, 0, 3), strict=True))
    instance = make(orders, roads, [Vehicle("T", 12.5, "F", "D")])
    assert_equals_dp(instance, "partition:start=0:listing=false:cuts=none")


class Stopping(Run):
    """The time is up once the clock has been read so often."""

    def __init__(self, readings):
        super().__init__(time_limit=60)
        self.left = itertools.chain([60] * readings, itertools.repeat(0))

    def seconds_left(self):
        return next(self.left)


@given(towns(), st.integers(0, 400), st.booleans())
def test_the_bound_holds_whenever_partition_is_stopped(instance, readings, listing):
    best, problem = solve(instance, "dp").score, Problem.of(instance)
    if not best.unserved:
        result = Partition(start=0, listing=listing).solve(problem, Stopping(readings))
        assert not exceeds(result.bound, best.travel)
        found = check(instance, problem.plan(result.routes))
        assert not result.optimal or found.travel == pytest.approx(best.travel)


@pytest.mark.parametrize("solver", ["partition", "cpsat"])
@pytest.mark.parametrize("seconds", [1e-6, 0.3])
def test_a_stopped_search_claims_no_more_than_it_knows(solver, seconds):
    solution = solve("dimacs/queen7_7", solver, time_limit=seconds)
    assert (solution.status, solution.message) == ("feasible", "stopped on time")
    assert 0 <= solution.bound <= 959


def test_partition_stops_at_its_memory_limit():
    solution = solve("dimacs/queen7_7", "partition:memory=10:start=1")
    assert (solution.status, solution.message) == ("feasible", "stopped at its memory limit")
    assert solution.bound <= 959


@pytest.mark.parametrize("solver", ["partition:start=0", "cpsat:start=0"])
@pytest.mark.parametrize("unit", [1e-9, 1, 1e9 / 7])
def test_plans_that_differ_by_a_hair_are_told_apart(solver, unit):
    roads = [("A", "B", unit), ("C", "D", unit), ("A", "C", unit), ("B", "D", unit * (1 - 2e-8))]
    solution = solve(make(dict.fromkeys("ABCD", 1), roads, [2, 2]), solver)
    assert solution.status == "optimal"
    assert sorted(sorted(route.stops) for route in solution.plan.routes) == [["A", "C"], ["B", "D"]]


@pytest.mark.parametrize("solver", ["partition", "cpsat"])
def test_a_fleet_that_is_too_small_is_declined(solver):
    solution = solve(line(fleet=[10]), solver)
    assert (solution.status, solution.message) == ("skipped", "no plan serves every station")


@pytest.mark.parametrize(
    ("file", "options", "travel"),
    [
        ("cvrplib-proofs/A-n39-k6.vrp", {"vehicles": 6}, 831),
        ("cvrplib-proofs/P-n50-k10.vrp", {"vehicles": 10}, 696),
        ("compartments/quebec-42.json", {}, 6171.35),
    ],
)
def test_published_optima_are_proved(shared, file, options, travel):
    solution = solve(load(shared / "data" / file, **options), "partition")
    assert (solution.status, round(solution.score.travel, 2)) == ("optimal", travel)

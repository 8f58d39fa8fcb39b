"""Every solver under random mixes of the tanker rules."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import RULES, Problem, Station, Vehicle, check, load, solve
from fdpbench_solvers.adapters.load_vectors import FIXED, WHOLE, load_vectors
from fdpbench_solvers.common.route_cost import route_cost
from fdpbench_solvers.common.rules import POINT, new_rules
from tests.solvers.enumeration import optimum
from tests.strategies import days
from tests.support import ROOT, assert_no_better_than_the_optimum, day, rows_of, solved, write

NO_RELOADS = tuple(rule for rule in RULES if rule != "reloads")


def ranking(score):
    return score.served, pytest.approx(score.cost, rel=1e-9, abs=1e-9)


@given(days(most=7))
def test_a_plan_passes_the_checker_and_never_beats_the_optimum(instance):
    solvers = ["hcsa", "ga", "naive", "dbo", "dbp", "sisr", "pyvrp", "ortools"]
    assert_no_better_than_the_optimum(instance, solvers, evaluations=1000, seconds=0.02)


@given(days(most=4))
def test_dp_equals_plain_enumeration(instance):
    found, best = solve(instance, "dp"), optimum(instance)
    assert (found.status, (best.served, best.cost)) == ("optimal", ranking(found.score))


@given(days(most=5, rules=NO_RELOADS))
def test_mip_equals_dp_and_the_bound_is_below_them(instance):
    found, best = solve(instance, "mip"), solve(instance, "dp").score
    assert (found.status, (best.served, best.cost)) == ("optimal", ranking(found.score))
    bound = solve(instance, "bound")
    assert bound.status == "no_plan"
    assert best.unserved or bound.bound <= best.travel + 1e-9


@given(days(most=6))
def test_sisr_finds_the_optimum_of_small_days(instance):
    assert not solve(instance, "dp").score.standing.beats(
        solved(instance, "sisr", 20_000).score.standing
    )


@given(days(most=6), st.integers())
def test_the_solvers_own_evaluation_agrees_with_the_checker(instance, seed):
    problem, rng = Problem.of(instance), random.Random(seed)
    rules = new_rules(problem)
    for _ in range(20):
        route = rng.sample(range(problem.stations), rng.randint(1, min(3, problem.stations)))
        for terminal in rng.sample(
            problem.reload_at[0], min(len(problem.reload_at[0]), rng.randint(0, 1))
        ):
            route.insert(rng.randint(0, len(route)), terminal)
        score = check(instance, problem.plan([route]))
        expected = score.travel if score.feasible else np.inf
        assert route_cost(rules, 0, np.array(route, POINT)) == pytest.approx(expected)


@given(days(most=6, rules=("products", "compartments")), st.integers())
def test_whatever_fits_the_load_vectors_can_be_loaded(instance, seed):
    problem, rng = Problem.of(instance), random.Random(seed)
    loads = load_vectors(problem)
    for _ in range(20):
        stops = rng.sample(range(problem.stations), rng.randint(1, problem.stations))
        if (loads.demand[stops].sum(axis=0) <= loads.capacity[0]).all():
            assert all(
                "cannot drive" in v for v in check(instance, problem.plan([stops])).violations
            )


@pytest.mark.parametrize("solver", ["pyvrp", "ortools"])
@pytest.mark.parametrize(("metered", "label"), [(True, FIXED), (False, WHOLE)])
def test_an_approximation_is_labelled(solver, metered, label):
    stations = [Station(str(k), orders={"a": 1, "b": 1}) for k in range(4)]
    instance = day(stations, [Vehicle("v", compartments=[4, 4], metered=metered, reload_at=["T"])])
    solution = solved(instance, solver, seconds=0.1)
    assert (solution.score.served, label in solution.message) == (4, True)


def test_a_solver_is_skipped_by_the_name_of_a_rule_that_it_does_not_declare():
    source = (ROOT / "instances/examples/my_solver.py").read_text()
    instance = day([Station("A", 1, vehicles=["v"])], [Vehicle("v", 1, fixed_cost=2)])
    assert (
        solve(instance, str(write("old.py", source))).message
        == "it does not handle access, vehicle costs"
    )
    declared = source.replace("seeded = False", "tanker_rules = ('access', 'vehicle costs')")
    assert solve(instance, str(write("new.py", declared))).score.travel == 2


@pytest.mark.parametrize("solver", ["hcsa", "naive"])
def test_the_assignment_scheme_opens_a_new_trip_only_when_it_must(solver):
    instance = day(
        [Station(name, 4) for name in "ABC"], [Vehicle("v", 8, "T", "T", reload_at=["T"])]
    )
    (route,) = solved(instance, f"{solver}:far_radius=100").plan.routes
    assert [len(trip.stops) for trip in route.trips] == [2, 1]


@pytest.mark.parametrize("solver", ["dp", "mip", "sisr"])
def test_the_reference_optima(shared, solver):
    rows = rows_of(shared / "reference/rules-optima.csv")
    assert len(rows) == 40
    for row in rows:
        instance = load(shared / f"reference/rules/{row['instance']}.json")
        found = solved(instance, solver, 30_000)
        if solver == "mip" and "reloads" in instance.rules:
            assert (found.status, found.message) == ("skipped", "it does not handle reloads")
            continue
        assert found.status == ("feasible" if solver == "sisr" else "optimal")
        assert (found.score.served, found.score.travel) == (
            int(row["served"]),
            pytest.approx(float(row["travel"])),
        )

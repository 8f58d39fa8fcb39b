from pathlib import Path

import highspy
import pytest
from hypothesis import given

from fdpbench import load, solve
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from fdpbench.model.ranking import exceeds
from tests.solvers.enumeration import optimum
from tests.strategies import instances
from tests.support import line, make, rows_of


@given(instances(most=5))
def test_dp_and_mip_equal_plain_enumeration(instance):
    best = optimum(instance)
    for solver in ("dp", "mip"):
        solution = solve(instance, solver)
        assert (solution.status, solution.score.served) == ("optimal", best.served)
        assert solution.score.cost == pytest.approx(best.cost, rel=1e-9)


@given(instances(most=10))
def test_the_bound_is_at_most_the_optimum(instance):
    best, bound = solve(instance, "dp").score, solve(instance, "bound")
    assert bound.status == "no_plan"
    assert best.unserved or not exceeds(bound.bound, best.travel)


@pytest.mark.parametrize("seconds", [1e-6, 0.01, 0.3])
def test_the_bound_holds_whenever_it_is_stopped(seconds):
    assert 0 < solve("dimacs/queen6_6", "bound", time_limit=seconds).bound <= 681


def test_there_is_no_bound_where_no_plan_serves_everyone():
    solution = solve(line(roads=[("A", "B", 1)], fleet=[99, 99]), "bound")
    assert (solution.bound, "no plan serves" in solution.message) == (None, True)


@pytest.mark.parametrize("seed", range(8))
def test_splits_agrees_with_dp(seed):
    instance = Blueprint("random", 15, Recipe(seed, 3, slack=8)).build("random")
    best, solution = solve(instance, "dp").score, solve(instance, "splits:start=1")
    if best.unserved:
        assert solution.status == "skipped"
    else:
        assert (solution.status, solution.score.travel) == ("optimal", best.travel)


def test_mip_makes_no_subtour_of_stations_without_demand():
    roads = [("A", "B", 1), ("B", "C", 100), ("C", "D", 1), ("D", "E", 1), ("E", "C", 1)]
    instance = make({"A": 1, "B": 1, "C": 0, "D": 0, "E": 0}, roads, [5])
    assert solve(instance, "mip").score.travel == 103


@pytest.mark.parametrize("seconds", [0.001, 0.5])
def test_mip_stopped_on_time_does_not_claim_optimal(seconds):
    instance = Blueprint("random", 25, Recipe(1, 6, slack=5), depot=True).build("hard")
    solution = solve(instance, "mip", time_limit=seconds)
    assert solution.status in ("feasible", "no_plan")
    assert "stopped" in solution.message


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_mip_writes_a_model_that_another_program_can_solve(name):
    assert solve(line(), f"mip:write={name}").status == "optimal"
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(Path(name)))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


@pytest.mark.parametrize("solver", ["dp", "mip"])
def test_a_large_instance_is_skipped_with_the_reason(solver):
    solution = solve("dimacs/queen6_6", solver)
    assert (solution.status, "36 stations" in solution.message) == ("skipped", True)


@pytest.mark.parametrize("solver", ["dp", "mip"])
def test_the_reference_optima(shared, solver):
    for row in rows_of(shared / "reference/tiny-optima.csv"):
        solution = solve(load(shared / f"reference/tiny/{row['instance']}.json"), solver)
        assert (solution.status, solution.score.served) == ("optimal", int(row["served"]))
        assert solution.score.cost == pytest.approx(float(row["cost"]))


@pytest.mark.parametrize(
    ("name", "solver", "travel"),
    [("E-n13-k4", "dp", 247), ("E-n13-k4", "mip", 247), ("P-n16-k8", "dp", 450)],
)
def test_published_cvrp_optima_are_proved(shared, name, solver, travel):
    solution = solve(shared / f"data/cvrplib/{name}.vrp", solver)
    assert (solution.status, solution.score.travel) == ("optimal", travel)

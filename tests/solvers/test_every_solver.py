import pytest
from hypothesis import given

from fdpbench import Problem, Run, check, load, solve
from fdpbench.contract.registry import parse_spec
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from tests.strategies import instances
from tests.support import assert_no_better_than_the_optimum, line, make, rows_of, solved

COUNTING = ["hcsa", "ga", "sisr"]
HEURISTICS = [*COUNTING, "naive", "dbo", "dbp", "ortools", "pyvrp"]
VARIANTS = ["hcsa:d=5:dup=2:local_search=fixed:assignment=random+dfs:penalty=additive"]


@given(instances(most=9))
def test_a_plan_passes_the_checker_and_never_beats_the_optimum(instance):
    assert_no_better_than_the_optimum(instance, HEURISTICS + VARIANTS, seconds=0.01)


@given(instances(most=7))
def test_sisr_finds_the_optimum_of_small_instances(instance):
    found = solved(instance, "sisr", 60_000).score.standing
    assert not solve(instance, "dp").score.standing.beats(found)


@pytest.mark.parametrize("solver", COUNTING)
def test_a_seed_and_an_evaluation_budget_repeat_exactly(solver):
    instance = load("dimacs/queen7_7")
    first, again, other = (solved(instance, solver, 5000, seed=seed) for seed in (1, 1, 2))
    assert first.plan == again.plan != other.plan
    assert first.evaluations == 5000


@pytest.mark.parametrize("solver", [*COUNTING, "ortools", "pyvrp"])
def test_the_reported_progress_only_improves_and_a_time_limit_ends_the_run(solver):
    problem, built = Problem.of(load("dimacs/myciel5")), parse_spec(solver).build()
    built.warm_up_for(problem)
    result = built.solve(problem, run := Run(0, time_limit=0.2))
    plans = [*(step.routes for step in run.improvements), result.routes]
    orders = [check(problem.instance, problem.plan(routes)).standing.order for routes in plans]
    assert len(orders) > 1
    assert orders == sorted(orders, reverse=True)


@pytest.mark.parametrize("solver", ["ortools", "pyvrp", "sisr", "mip", "dp"])
def test_an_overload_of_one_millilitre_in_a_billion_litres_is_seen(solver):
    instance = make(
        {"A": 5e8, "B": 5e8 + 0.001, "C": 1}, [("A", "B", 1), ("B", "C", 9)], [1e9, 1e9]
    )
    score = solved(instance, solver, seconds=0.1).score
    assert (score.served, score.travel) == (3, 9)


@pytest.mark.parametrize("solver", [*COUNTING, "ortools", "pyvrp", "mip", "dp"])
def test_where_one_must_be_left_out_the_cheapest_plan_drops_the_largest_order(solver):
    instance = line(demands={"A": 1, "B": 2, "C": 3, "D": 9}, fleet=[14], service_rate=10)
    assert solved(instance, solver, seconds=0.2).score.unserved == ("D",)


def test_every_station_of_the_22_graphs_is_served(shared):
    for row in rows_of(shared / "reference/dimacs.csv"):
        instance = load(shared / f"data/dimacs/{row['instance']}.col")
        for solver in [*COUNTING, "ortools", "pyvrp"]:
            assert solved(instance, solver, 20_000).score.unserved == (), (instance.name, solver)


def test_sisr_hits_every_reference_optimum(shared):
    for row in rows_of(shared / "reference/tiny-optima.csv"):
        score = solved(
            load(shared / f"reference/tiny/{row['instance']}.json"), "sisr", 200_000
        ).score
        assert (score.served, score.cost) == (int(row["served"]), pytest.approx(float(row["cost"])))


@pytest.mark.parametrize("options", [{}, {"depot": True, "mixed": True, "one_way": 2}])
def test_the_first_plan_of_a_large_instance_serves_all_that_it_can(options):
    instance = Blueprint("planar", 700, Recipe(), degree=4, **options).build("large")
    assert solved(instance, "sisr", 1).score.served == Problem.of(instance).most_served() > 690

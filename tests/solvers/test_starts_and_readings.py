import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import Problem, Run, check, load, solve
from fdpbench.contract.registry import parse_spec
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from tests.strategies import instances
from tests.support import make

ROUTES = "hcsa:refine=routes"
PARTS = st.sampled_from(["nothing", "hypermutation", "refinement", "selection", "immunity"])


@given(instances(most=8), PARTS)
def test_refining_routes_gives_a_sound_plan_within_the_budget(instance, part):
    solution = solve(instance, f"{ROUTES}:without={part}", max_evals=60)
    assert (solution.status, solution.evaluations <= 60) == ("feasible", True)


def test_refining_routes_beats_the_papers_swaps_and_repeats_exactly():
    first, again = (solve("dimacs/queen7_7", ROUTES, max_evals=3000) for _ in range(2))
    assert first.plan == again.plan
    assert (
        first.score.travel
        < 1.05 * 959
        < solve("dimacs/queen7_7", "hcsa", max_evals=50_000).score.travel
    )


@pytest.mark.parametrize("solver", ["hcsa", "ga", "sisr", "sisr:search=trips", "pyvrp", ROUTES])
def test_a_solver_never_ends_worse_than_its_start(solver):
    town = Blueprint("planar", 40, Recipe(3, slack=2)).build("town")
    problem, earlier = Problem.of(town), solve(town, max_evals=20_000)
    run = Run(time_limit=0.01, max_evals=5, start=problem.routes(earlier.plan))
    score = check(town, problem.plan(parse_spec(solver).build().solve(problem, run).routes))
    assert (score.feasible, earlier.score.standing.beats(score.standing)) == (True, False)


def test_dbp_can_take_the_nearest_tanker_with_room():
    roads = [("A", "B", 1), ("B", "C", 9), ("C", "D", 1)]
    instance = make({"A": 1, "B": 1, "C": 1, "D": 5}, roads, [3, 9, 9])
    plan = solve(instance, "dbp:reading=nearest", seed=0).plan  # the order is C, D, B, A
    assert [route.stops for route in plan.routes] == [("C", "B", "A"), ("D",)]


def test_dbp_prefers_the_nearer_of_two_tankers_under_way():
    roads = [("A", "D", 1), ("B", "C", 1), ("C", "D", 9)]
    instance = make({"A": 1, "B": 1, "C": 1, "D": 5}, roads, [3, 9, 9])
    plan = solve(instance, "dbp:reading=nearest", seed=0).plan
    assert [route.stops for route in plan.routes] == [("C", "B"), ("D", "A")]


def test_random_dfs_needs_more_long_searches():
    problem = Problem.of(load("networks/synthetic-82"))
    dfs2, other = (
        parse_spec(f"hcsa:assignment={scheme}").build().solve(problem, Run(max_evals=5000)).counters
        for scheme in ("dfs2", "random+dfs")
    )
    assert dfs2["long_searches"] < other["long_searches"] == other["searches"]

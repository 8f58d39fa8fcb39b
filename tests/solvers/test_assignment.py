import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import Problem, check, load
from fdpbench.contract.registry import parse_spec
from fdpbench_solvers.permutation.draft import routes_of
from fdpbench_solvers.permutation.evaluation import evaluate, new_evaluator
from tests.plain_assignment import PlainScheme
from tests.strategies import instances

SCHEMES = ["dfs2", "random+dfs"]


def assert_same_decode(instance, assignment, order):
    """The plain scheme takes the idle vehicle that the compiled one drew, if that is allowed."""
    problem = Problem.of(instance)
    evaluator = new_evaluator(
        parse_spec(f"naive:assignment={assignment}").build().scheme(problem), 0, None
    )
    fitness = evaluate(evaluator, np.array(order, np.uint16))
    routes = routes_of(evaluator.draft)

    def same_choice(idle, station):
        (vehicle,) = [v for v in idle if routes[v][:1] == [station]]
        return vehicle

    assert PlainScheme(problem, assignment).decode(order, same_choice)[0] == routes
    assert fitness == pytest.approx(check(instance, problem.plan(routes)).fitness)


@given(instances(most=24), st.sampled_from(SCHEMES), st.randoms(use_true_random=False))
def test_the_compiled_scheme_agrees_with_the_plain_one(instance, assignment, random):
    n = len(instance.stations)
    assert_same_decode(instance, assignment, random.sample(range(n), n))


@pytest.mark.parametrize("assignment", SCHEMES)
@pytest.mark.parametrize("name", ["myciel7", "queen9_9", "geo128-1170"])
def test_they_agree_where_a_bitset_has_several_words(name, assignment):
    instance, rng = load(f"dimacs/{name}"), np.random.default_rng(0)
    for _ in range(3):
        assert_same_decode(instance, assignment, rng.permutation(len(instance.stations)).tolist())

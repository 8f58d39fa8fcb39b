"""The solvers' own view of a route under windows, terminals and breaks, against the checker."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import Problem, check
from fdpbench_solvers.common.route_cost import route_cost
from fdpbench_solvers.common.rules import POINT, new_rules
from tests.strategies import random_route, real_days


@given(real_days(most=6) | real_days(most=6, rules=("times", "reloads")), st.integers())
def test_a_route_costs_what_the_checker_says(instance, seed):
    problem, rng = Problem.of(instance), random.Random(seed)
    rules = new_rules(problem)
    for _ in range(30):
        vehicle = rng.randrange(problem.vehicles)
        route = random_route(rng, problem, vehicle)
        score = check(instance, problem.plan([*[[]] * vehicle, route]))
        expected = score.travel if score.feasible else np.inf
        assert route_cost(rules, vehicle, np.array(route, POINT)) == pytest.approx(expected)

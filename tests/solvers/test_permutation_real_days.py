"""HCSA, the GA and the baselines under several windows, priorities, terminals and breaks."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import Problem, Run, Station, Vehicle, check, solve
from fdpbench_solvers.permutation.draft import new_scheme, routes_of
from fdpbench_solvers.permutation.evaluation import evaluate, new_evaluator
from fdpbench_solvers.permutation.ga import Ga
from tests.strategies import FEWER, real_days
from tests.support import day, solved

DAYS = real_days(most=6) | real_days(most=6, rules=("times", "reloads"))


def evaluator_of(problem, **keywords):
    """Its far radius takes in every station."""
    return new_evaluator(new_scheme(problem, 5, 100), 0, None, **keywords)


def one_high_or_two_normal():
    stations = [Station("A", 1), Station("B", 1), Station("H", 2, priority="high")]
    return day(stations, [Vehicle("v", 2, "T", "T")])


@pytest.mark.parametrize("solver", ["hcsa:d=4:dup=2", "dbp"])
@FEWER
@given(instance=DAYS)
def test_a_plan_passes_the_checker(solver, instance):
    assert solved(instance, solver, 300).status == "feasible"


@given(DAYS, st.integers())
def test_every_decode_is_feasible_and_the_best_by_the_ranking_is_kept(instance, seed):
    problem, rng = Problem.of(instance), random.Random(seed)
    evaluator, scores = evaluator_of(problem), []
    for _ in range(8):
        order = rng.sample(range(problem.stations), problem.stations)
        evaluate(evaluator, np.array(order, np.uint16))
        scores.append(check(instance, problem.plan(routes_of(evaluator.draft))))
    best = check(instance, problem.plan(routes_of(evaluator.best)))
    assert all(score.feasible and not score.standing.beats(best.standing) for score in scores)
    assert evaluator.counts[0].best_cost == pytest.approx(best.cost)


@given(DAYS)
def test_the_decoder_serves_a_lone_station_whenever_a_plan_can(instance):
    alone = replace(instance, stations=instance.stations[:1])
    assert solve(alone, "naive").score.served == solve(alone, "dp").score.served


@pytest.mark.parametrize("solver", ["hcsa", "ga", "naive", "dbo", "dbp"])
def test_one_station_of_high_priority_outweighs_two_others(solver):
    assert solved(one_high_or_two_normal(), solver, 300).score.unserved == ("A", "B")


def test_a_start_that_serves_more_stations_of_less_worth_is_beaten():
    run = Run(max_evals=300, start=[[0, 1]])
    assert Ga().solve(Problem.of(one_high_or_two_normal()), run).routes == [[2]]


@pytest.mark.parametrize(
    ("additive", "with_high", "without"),
    [(False, 20 * (1 + 2**4), 40 / 2 * (1 + 3**4)), (True, 20 + 2e6 / 3, 40 / 2 + 3e6 / 3)],
)
def test_an_unassigned_station_counts_as_often_as_it_is_worth(additive, with_high, without):
    problem = Problem.of(replace(one_high_or_two_normal(), service_rate=0))
    evaluator = evaluator_of(problem, additive=additive)
    fitness = [evaluate(evaluator, np.array(order, np.uint16)) for order in ([2, 0, 1], [0, 1, 2])]
    assert fitness == pytest.approx([with_high, without])

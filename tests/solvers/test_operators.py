"""Each operator of HCSA and the GA does what the paper says."""

import math

import numpy as np
import pytest

from fdpbench import Problem, Run, load
from fdpbench.contract.registry import parse_spec
from fdpbench_solvers.common.compiled import new_rng
from fdpbench_solvers.permutation import immune_operators as operators
from fdpbench_solvers.permutation.cells import EMPTY, add_newcomers, new_cells
from fdpbench_solvers.permutation.evaluation import evaluate
from fdpbench_solvers.permutation.ga import order_crossover, tournament

N = 36


@pytest.fixture
def evaluator():
    """The vehicles are equal, so a permutation's fitness does not depend on chance."""
    return parse_spec("hcsa").build().evaluator(Problem.of(load("dimacs/queen6_6")), Run())


def cells_with(fitness, age):
    cells = new_cells(len(age), N)
    cells.fitness[:], cells.age[:] = fitness, age
    for row, genes in enumerate(cells.genes):
        genes[:] = np.roll(genes, row)
    return cells


def test_cloning_makes_dup_copies_with_the_parents_age():
    parents, clones = cells_with([5, 7], [1, 3]), new_cells(6, N)
    operators.clone(parents, clones)
    assert clones.age.tolist() == [1, 1, 1, 3, 3, 3]
    assert (clones.genes == np.repeat(parents.genes, 3, axis=0)).all()


def test_the_mutation_rate_falls_as_fitness_rises():
    assert operators.normalised_fitness(200.0, 100.0, 0.5) == 0.25
    assert operators.mutation_rate(0.5, 5.5) == pytest.approx(math.exp(-2.75))
    assert [operators.swap_count(rate, 100) for rate in (0.0, 0.0639, 1.0)] == [1, 7, 101]


def test_hypermutation_swaps_less_in_fitter_cells(evaluator):
    clones = cells_with([1000] * 50 + [1e6] * 50, [4] * 100)
    before = clones.genes.copy()
    operators.hypermutate(evaluator, clones, 5.5, 0.5)
    moved = (clones.genes != before).sum(axis=1)
    assert moved[:50].max() == 2 * int(math.exp(-2.75) * N + 1) < moved[50:].min()
    assert (np.sort(clones.genes) == np.arange(N)).all()
    assert evaluator.counts[0].evaluations == 100


def test_only_a_clone_that_beats_its_parent_gets_age_0(evaluator):
    clones = cells_with([1, 1e12], [4, 4])
    operators.hypermutate(evaluator, clones, 5.5, 0.5)
    assert clones.age.tolist() == [4, 0]


@pytest.mark.parametrize("accumulate", [True, False])
@pytest.mark.parametrize("radius", [1, 4, N - 1])
def test_the_local_search_keeps_each_improving_swap_within_the_radius(
    evaluator, accumulate, radius
):
    genes, found = np.arange(N, dtype=np.uint16), new_cells(1000, N)
    start = bar = evaluate(evaluator, genes)
    current, expected = genes.copy(), []
    pairs = [(a, b) for a in range(N) for b in range(a + 1, N) if b - a <= radius]
    for a, b in pairs:
        neighbour = current.copy()
        neighbour[[a, b]] = neighbour[[b, a]]
        if (fitness := evaluate(evaluator, neighbour)) < bar:
            expected.append(neighbour.tolist())
            current, bar = (neighbour, fitness) if accumulate else (current, bar)
    evaluator.counts[0].evaluations = 0
    operators.local_search(evaluator, genes, start, radius, accumulate, found)
    assert found.genes[found.age == 0].tolist() == expected != []
    assert evaluator.counts[0].evaluations == len(pairs)


@pytest.mark.parametrize(("tau", "ages"), [(5.0, [5, EMPTY, 10, 1]), (math.inf, [5, 6, 10, 1])])
def test_aging_erases_old_cells_but_spares_the_best(tau, ages):
    cells = cells_with([3, 2, 1, 4], [4, 5, 9, 0])
    operators.grow_older(cells, tau)
    assert cells.age.tolist() == ages


def test_selection_keeps_the_best_survivors():
    cells, chosen = cells_with([9, 1, 5, 3, 7], [1, EMPTY, 2, 3, 4]), new_cells(3, N)
    operators.select(cells, chosen, np.empty(4, np.int64))
    assert (chosen.fitness.tolist(), chosen.age.tolist()) == ([3, 5, 7], [3, 2, 4])
    assert (chosen.genes == cells.genes[[3, 2, 4]]).all()


def test_newcomers_fill_a_shortfall(evaluator):
    chosen = new_cells(3, N)
    operators.select(cells_with([9, 1], [7, EMPTY]), chosen, np.empty(4, np.int64))
    add_newcomers(evaluator, chosen)
    assert chosen.age.tolist() == [7, 0, 0]
    assert chosen.fitness[1] == evaluate(evaluator, chosen.genes[1]) != chosen.fitness[2]


def test_the_additive_penalty_is_a_million_over_n_for_each_unserved_station():
    problem = Problem.of(load("dimacs/queen6_6"))
    evaluator = parse_spec("hcsa:penalty=additive").build().evaluator(problem, Run())
    assert evaluator.added[N - 2 :].tolist() == pytest.approx([2e6 / N, 1e6 / N, 0])


def test_order_crossover():
    mother, father = np.arange(8, dtype=np.uint16), np.array([3, 7, 0, 5, 1, 6, 2, 4], np.uint16)
    child = np.empty(8, np.uint16)
    order_crossover(mother, father, 2, 5, child, np.empty((2, 9), np.uint16))
    assert child.tolist() == [5, 1, 2, 3, 4, 6, 7, 0]


def test_a_binary_tournament_picks_the_fitter_of_two_three_times_in_four():
    cells, rng = cells_with([1, 2], [0, 0]), new_rng(0)
    assert np.mean([tournament(rng, cells) == 0 for _ in range(2000)]) == pytest.approx(
        0.75, abs=0.04
    )


def test_the_baselines_orders():
    orders = {
        n: parse_spec(n).build().order(9, np.random.RandomState(0)) for n in ("naive", "dbo", "dbp")
    }
    assert (
        orders["naive"].tolist()
        == sorted(orders["dbp"])
        == list(range(9))
        != orders["dbp"].tolist()
    )
    assert orders["dbo"][0] != 0
    assert (np.diff(orders["dbo"]) % 9 == 1).all()

"""The genetic algorithm that the paper compares HCSA with."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, parameter
from fdpbench.model.arrays import Ints

from ..common.compiled import Rng, copy_into, inline, kernel, random_below, random_share, unsigned
from .base import PopulationSolver
from .cells import Cells, add_newcomers, copy_cell, fittest, new_cells, swap_two
from .evaluation import Evaluator, evaluate, spent


class Ga(PopulationSolver):
    """The paper's genetic algorithm: binary tournament, order crossover, swaps, one elite."""

    population: int = parameter(100, "population size", least=2, most=1_000_000)
    crossover: float = parameter(1.0, "chance that a child has two parents", least=0, most=1)
    mutation: float = parameter(0.3, "chance that a child gets one swap", least=0, most=1)

    def cells(self) -> int:
        return 2 * self.population

    def solve(self, problem: Problem, run: Run) -> Result:
        evaluator, n = self.evaluator(problem, run), problem.stations
        cells = new_cells(self.population, n, run.start), new_cells(self.population, n)
        scratch = np.empty((2, n + 1), np.uint16)
        rates = _Rates(crossover=self.crossover, mutation=self.mutation)
        evolve = partial(_evolve, evaluator, cells, scratch, rates)
        return self.drive(problem, evaluator, run, evolve)


class _Rates(NamedTuple):
    crossover: float
    """The chance that a child has two parents."""
    mutation: float
    """The chance that a child gets one swap."""


@kernel
def _evolve(
    evaluator: Evaluator,
    cells: tuple[Cells, Cells],
    scratch: Ints,
    rates: _Rates,
    evaluations: int,
    generations: int,
) -> None:
    counts = evaluator.counts[0]
    while counts.evaluations < evaluations and counts.generation < generations:
        parents, children = cells[counts.generation % 2], cells[1 - counts.generation % 2]
        add_newcomers(evaluator, parents)
        copy_cell(children, 0, parents, fittest(parents))
        for row in range(1, len(children.age)):
            if spent(evaluator):
                return
            _breed(evaluator, parents, children.genes[row], scratch, rates)
            children.fitness[row], children.age[row] = evaluate(evaluator, children.genes[row]), 0
        counts.generation += 1


@inline
def _breed(evaluator: Evaluator, parents: Cells, child: Ints, scratch: Ints, rates: _Rates) -> None:
    rng = evaluator.rng
    mother = parents.genes[tournament(rng, parents)]
    if random_share(rng) < rates.crossover:
        father = parents.genes[tournament(rng, parents)]
        one, other = random_below(rng, len(child)), random_below(rng, len(child))
        order_crossover(mother, father, min(one, other), max(one, other) + 1, child, scratch)
    else:
        copy_into(child, mother)
    if random_share(rng) < rates.mutation:
        swap_two(evaluator, child)


@inline
def tournament(rng: Rng, cells: Cells) -> int:
    one, other = random_below(rng, len(cells.age)), random_below(rng, len(cells.age))
    return one if cells.fitness[one] <= cells.fitness[other] else other


@inline
def order_crossover(
    mother: Ints, father: Ints, first: int, stop: int, child: Ints, scratch: Ints
) -> None:
    """Keep `mother[first:stop]`; the rest follows from `stop` on, in the father's order."""
    missing, rest = scratch[0], scratch[1]
    for station in range(len(child)):
        missing[station] = 1
    for station in mother[first:stop]:
        missing[station] = 0
    count = 0
    for part in (father[stop:], father[:stop]):
        for station in part:
            # Always writing, and counting only what is missing, avoids an unpredictable branch.
            rest[unsigned(count)] = station
            count += missing[station]
    tail = len(child) - stop
    copy_into(child[first:stop], mother[first:stop])
    copy_into(child[stop:], rest[:tail])
    copy_into(child[:first], rest[tail:count])

"""HCSA, the hybrid clonal selection algorithm of Pavone, Costanza and Cutello (2015)."""

import math
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, parameter
from fdpbench.model.arrays import Ints

from ..common.compiled import copy_into, kernel, random_below
from . import immune_operators as operators
from .base import PopulationSolver
from .cells import Cells, add_newcomers, copy_cell, fittest, new_cells, rows
from .evaluation import EVALUATIONS, GENERATION, Evaluator, spent


class Hcsa(PopulationSolver):
    """The paper's immune algorithm: clonal selection with a local search."""

    d: int = parameter(100, "population size", least=1, most=1_000_000)
    dup: int = parameter(15, "clones of each cell", least=1, most=10_000)
    tau: float = parameter(15.0, "τ_B, the generations that a cell lives", least=1, most=math.inf)
    rho: float = parameter(5.5, "ρ: the larger, the fewer mutations", least=0)
    theta: float = parameter(0.5, "Θ, used to normalise the fitness", least=0, most=1)
    local_search: Literal["accumulate", "fixed", "off"] = parameter(
        "accumulate", "whether an improving swap is kept for the next ones, or undone"
    )

    def cells(self) -> int:
        return self.d * (self.dup + 3)

    def mutation(self, normalised: float, stations: int) -> tuple[float, int]:
        """The mutation rate and the number of swaps of a cell with this normalised fitness."""
        rate = operators.mutation_rate(normalised, self.rho)
        return rate, operators.swap_count(rate, stations)

    def solve(self, problem: Problem, run: Run) -> Result:
        evaluator, n = self.evaluator(problem, run), problem.stations
        searches, accumulate = self.local_search != "off", self.local_search == "accumulate"
        state = _State(
            new_cells(self.d, n),
            new_cells(self.d * (self.dup + 2), n),
            np.empty(n, np.uint16),
            np.empty(self.d + 1, np.int64),
        )
        settings = _Settings(self.tau, self.rho, self.theta, searches, accumulate)
        return self.drive(evaluator, run, partial(_evolve, evaluator, state, settings))


class _Settings(NamedTuple):
    tau: float
    rho: float
    theta: float
    searches: bool
    accumulate: bool


class _State(NamedTuple):
    population: Cells
    candidates: Cells
    """P(t), then P(LS), then the clones."""
    genes: Ints
    ranked: Ints


@kernel
def _evolve(
    evaluator: Evaluator, state: _State, settings: _Settings, evaluations: int, generations: int
) -> None:
    """The loop of the paper's Table 1."""
    population, candidates, counts = state.population, state.candidates, evaluator.counts
    d, n = population.genes.shape
    found, clones = rows(candidates, d, 2 * d), rows(candidates, 2 * d, len(candidates.age))
    while counts[EVALUATIONS] < evaluations and counts[GENERATION] < generations:
        add_newcomers(evaluator, population)
        if spent(evaluator):
            return
        operators.clone(population, clones)
        operators.hypermutate(evaluator, clones, settings.rho, settings.theta)
        if settings.searches:
            best, radius = fittest(clones), 1 + random_below(evaluator.rng, n - 1)
            copy_into(state.genes, clones.genes[best])
            operators.local_search(
                evaluator, state.genes, clones.fitness[best], radius, settings.accumulate, found
            )
        for row in range(d):
            copy_cell(candidates, row, population, row)
        operators.grow_older(candidates, settings.tau)
        operators.select(candidates, population, state.ranked)
        counts[GENERATION] += 1

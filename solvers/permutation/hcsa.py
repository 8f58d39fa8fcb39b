"""HCSA, the hybrid clonal selection algorithm of Pavone, Costanza and Cutello (2015)."""

import math
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, parameter
from fdpbench.model.arrays import Ints

from ..common.compiled import copy_into, kernel, random_below
from ..common.warm_up import is_plain
from . import immune_operators as operators
from .base import PopulationSolver, warm_up
from .cells import Cells, add_newcomers, copy_cell, fittest, new_cells, rows
from .evaluation import Evaluator, spent
from .routes.evolution import Evolution, Part, Settings

_FITS = -1
_SIZES = {"swaps": (100, 15), "routes": (2, 3)}
"""d and dup. A refined cell costs as much as a hundred decodes."""


class Hcsa(PopulationSolver):
    """The paper's hybrid clonal selection algorithm: an immune algorithm with a local search."""

    d: int = parameter(
        _FITS,
        "population size; -1 is 100, or fewer with refine=routes",
        least=_FITS,
        most=1_000_000,
    )
    dup: int = parameter(
        _FITS,
        "clones of each cell; -1 is 15, or fewer with refine=routes",
        least=_FITS,
        most=10_000,
    )
    tau: float = parameter(15.0, "τ_B, the generations that a cell lives", least=1, most=math.inf)
    rho: float = parameter(5.5, "ρ: the larger, the fewer mutations", least=0)
    theta: float = parameter(0.5, "Θ, used to normalise the fitness", least=0, most=1)
    local_search: Literal["accumulate", "fixed", "off"] = parameter(
        "accumulate", "whether an improving swap is kept for the next ones, or undone"
    )
    refine: Literal["swaps", "routes"] = parameter(
        "swaps", "the paper's swaps in a permutation, or a local search on the routes"
    )
    without: Part = parameter("nothing", "with refine=routes, a part to switch off")

    def __post_init__(self) -> None:
        for name in ("d", "dup"):
            if getattr(self, name) == 0:
                raise ValueError(f"{name} is '0'; it must be at least 1, or -1 for the default")
        if self.without != "nothing" and self.refine != "routes":
            raise ValueError(f"without={self.without} needs refine=routes")
        if self.local_search != "accumulate" and self.refine == "routes":
            raise ValueError("local_search is for refine=swaps")

    @property
    def _sizes(self) -> tuple[int, int]:
        d, dup = _SIZES[self.refine]
        return d if self.d == _FITS else self.d, dup if self.dup == _FITS else self.dup

    def cells(self) -> int:
        return self._sizes[0] * (self._sizes[1] + 3)

    def skip(self, problem: Problem) -> str | None:
        if self.refine == "routes" and not is_plain(problem.rules):
            return "refine=routes takes no tanker rules but products"
        return super().skip(problem)

    def warm_up_for(self, problem: Problem) -> None:
        warm_up(type(self)(refine=self.refine), problem.rules)

    def mutation(self, normalised: float, stations: int) -> tuple[float, int]:
        """The mutation rate and the number of swaps of a cell with this normalised fitness."""
        rate = operators.mutation_rate(normalised, self.rho)
        return rate, operators.swap_count(rate, stations)

    def solve(self, problem: Problem, run: Run) -> Result:
        (d, dup), n = self._sizes, problem.stations
        if self.refine == "routes":
            parts = Settings(
                d=d,
                dup=dup,
                tau=self.tau,
                rho=self.rho,
                theta=self.theta,
                generations=self.generations,
                without=self.without,
            )
            return Evolution(problem, parts, run).result()
        evaluator = self.evaluator(problem, run)
        state = _State(
            population=new_cells(d, n, run.start),
            candidates=new_cells(d * (dup + 2), n),
            genes=np.empty(n, np.uint16),
            ranked=np.empty(d + 1, np.int64),
        )
        settings = _Settings(
            tau=self.tau,
            rho=self.rho,
            theta=self.theta,
            searches=self.local_search != "off",
            accumulate=self.local_search == "accumulate",
        )
        return self.drive(problem, evaluator, run, partial(_evolve, evaluator, state, settings))


class _Settings(NamedTuple):
    tau: float
    """The generations that a cell lives."""
    rho: float
    """ρ of Eq. 3: the larger, the fewer mutations."""
    theta: float
    """Θ, which normalises the fitness."""
    searches: bool
    """Whether the local search runs."""
    accumulate: bool
    """Whether an improving swap is kept for the next ones."""


class _State(NamedTuple):
    population: Cells
    """P(t), the d cells of this generation."""
    candidates: Cells
    """P(t), then P(LS), then the clones."""
    genes: Ints
    """Scratch: the permutation that the local search changes."""
    ranked: Ints
    """Scratch: rows of `candidates`, in the order of their fitness."""


@kernel
def _evolve(
    evaluator: Evaluator, state: _State, settings: _Settings, evaluations: int, generations: int
) -> None:
    """The loop of the paper's Table 1."""
    population, candidates, counts = state.population, state.candidates, evaluator.counts[0]
    d, n = population.genes.shape
    found, clones = rows(candidates, d, 2 * d), rows(candidates, 2 * d, len(candidates.age))
    while counts.evaluations < evaluations and counts.generation < generations:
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
        counts.generation += 1

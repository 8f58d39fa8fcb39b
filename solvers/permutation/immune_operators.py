"""The operators of the paper's Table 1."""

import math

from fdpbench.model.arrays import Ints

from ..common.compiled import copy_into, inline, kernel, swap
from .assignment import assign, clear
from .cells import EMPTY, Cells, copy_cell, fittest, swap_two
from .evaluation import Evaluator, evaluate, evaluate_after_prefix, spent


@kernel
def clone(parents: Cells, clones: Cells) -> None:
    """Static cloning: equally many copies of each cell, with its fitness and age."""
    dup = len(clones.age) // len(parents.age)
    for row in range(len(clones.age)):
        copy_cell(clones, row, parents, row // dup)


@inline
def normalised_fitness(fitness: float, best: float, theta: float) -> float:
    return (1 - theta) * (1.0 if fitness == best else best / fitness)


@inline
def mutation_rate(normalised: float, rho: float) -> float:
    """Eq. 3."""
    return math.exp(-rho * normalised)


@inline
def swap_count(rate: float, stations: int) -> int:
    """Eq. 4."""
    return int(rate * stations + 1)


@inline
def swaps_for(fitness: float, best: float, rho: float, theta: float, stations: int) -> int:
    return swap_count(mutation_rate(normalised_fitness(fitness, best, theta), rho), stations)


@kernel
def hypermutate(evaluator: Evaluator, clones: Cells, rho: float, theta: float) -> None:
    """Mutate and evaluate each clone: the fitter, the fewer swaps. One that improves gets age 0."""
    best = clones.fitness[fittest(clones)]
    for row in range(len(clones.age)):
        if spent(evaluator):
            return
        genes, inherited = clones.genes[row], clones.fitness[row]
        for _ in range(swaps_for(inherited, best, rho, theta, len(genes))):
            swap_two(evaluator, genes)
        clones.fitness[row] = evaluate(evaluator, genes)
        if clones.fitness[row] < inherited:
            clones.age[row] = 0


@kernel
def local_search(
    evaluator: Evaluator, genes: Ints, fitness: float, radius: int, accumulate: bool, found: Cells
) -> None:
    """Try every swap of two positions at most `radius` apart, and put improvements in `found`.

    With `accumulate` an improving swap stays in `genes` for the swaps after it.
    """
    clear(evaluator.scheme, evaluator.prefix)
    for first in range(len(genes) - 1):
        for second in range(first + 1, min(first + radius + 1, len(genes))):
            if spent(evaluator):
                return
            swap(genes, first, second)
            neighbour = evaluate_after_prefix(evaluator, genes[first:])
            if neighbour < fitness:
                _replace_worst(found, genes, neighbour)
                if accumulate:
                    fitness = neighbour
                    continue
            swap(genes, first, second)
        assign(evaluator.scheme, evaluator.prefix, genes[first : first + 1], evaluator.rng)


@kernel
def _replace_worst(found: Cells, genes: Ints, fitness: float) -> None:
    """`found` has d rows, and loses nothing by it: selection could not keep more than d."""
    worst = 0
    for row in range(len(found.age)):
        if found.age[row] == EMPTY:
            worst = row
            break
        if found.fitness[row] > found.fitness[worst]:
            worst = row
    if found.age[worst] == EMPTY or fitness < found.fitness[worst]:
        copy_into(found.genes[worst], genes)
        found.fitness[worst], found.age[worst] = fitness, 0


@kernel
def grow_older(cells: Cells, tau: float) -> None:
    """Elitist static aging: a cell that turns `tau` + 1 is erased, unless it is the best."""
    best = fittest(cells)
    for row in range(len(cells.age)):
        if cells.age[row] != EMPTY:
            cells.age[row] += 1
            if cells.age[row] > tau and row != best:
                cells.age[row] = EMPTY


@kernel
def select(cells: Cells, chosen: Cells, ranked: Ints) -> None:
    """(μ + λ)-selection: move the best of `cells` to `chosen`. `ranked` is scratch space."""
    count = 0
    for row in range(len(cells.age)):
        if cells.age[row] == EMPTY:
            continue
        place = count
        while place > 0 and cells.fitness[row] < cells.fitness[ranked[place - 1]]:
            ranked[place] = ranked[place - 1]
            place -= 1
        ranked[place] = row
        count = min(count + 1, len(chosen.age))
    for place in range(len(chosen.age)):
        if place < count:
            copy_cell(chosen, place, cells, ranked[place])
        else:
            chosen.age[place] = EMPTY
    for row in range(len(cells.age)):
        cells.age[row] = EMPTY

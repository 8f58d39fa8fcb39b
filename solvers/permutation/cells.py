"""A population of permutations, held in flat arrays."""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.solver import Routes
from fdpbench.model.arrays import Floats, Ints

from ..common.compiled import copy_into, inline, kernel, random_below, shuffle, swap
from .evaluation import Evaluator, evaluate, spent

EMPTY = -1
"""The age of a row that holds no cell."""
_GIVEN = -2
"""The age of a cell that comes from a starting plan, until it is evaluated."""


class Cells(NamedTuple):
    genes: Ints
    """A row for each cell: its permutation of the stations."""
    fitness: Floats
    """The lower, the better."""
    age: Ints
    """The generations since the cell last improved, or EMPTY."""


def new_cells(count: int, stations: int, start: Routes | None = None) -> Cells:
    """The first lists the stops of any starting plan in turn, and then the other stations."""
    genes = np.tile(np.arange(stations, dtype=np.uint16), (count, 1))
    cells = Cells(genes, np.full(count, np.inf), np.full(count, EMPTY))
    if start:
        stops = (point for route in start for point in route if point < stations)
        genes[0], cells.age[0] = [*dict.fromkeys([*stops, *range(stations)])], _GIVEN
    return cells


@inline
def rows(cells: Cells, first: int, stop: int) -> Cells:
    """A view of some rows."""
    return Cells(cells.genes[first:stop], cells.fitness[first:stop], cells.age[first:stop])


@inline
def copy_cell(target: Cells, to: int, source: Cells, row: int) -> None:
    copy_into(target.genes[to], source.genes[row])
    target.fitness[to], target.age[to] = source.fitness[row], source.age[row]


@kernel
def fittest(cells: Cells) -> int:
    """The row of the best cell; the first of them if several tie."""
    best = 0
    for row in range(len(cells.age)):
        better = cells.age[best] == EMPTY or cells.fitness[row] < cells.fitness[best]
        if better and cells.age[row] != EMPTY:
            best = row
    return best


@kernel
def add_newcomers(evaluator: Evaluator, cells: Cells) -> None:
    """Fill each empty row with a random permutation of age 0."""
    for row in range(len(cells.age)):
        if cells.age[row] < 0 and not spent(evaluator):
            if cells.age[row] == EMPTY:
                shuffle(evaluator.rng, cells.genes[row])
            cells.fitness[row], cells.age[row] = evaluate(evaluator, cells.genes[row]), 0


@inline
def swap_two(evaluator: Evaluator, genes: Ints) -> None:
    """Swap two different stations, chosen at random."""
    if len(genes) > 1:
        first = random_below(evaluator.rng, len(genes))
        second = random_below(evaluator.rng, len(genes) - 1)
        swap(genes, first, second + (second >= first))

"""The loop of the paper's Table 1, over cells that are routes and inherit their refinement."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run
from fdpbench.model.arrays import Ints

from ...common.compiled import new_rng
from ...common.packing import packed_tours
from ...common.reference import by_reference, by_value
from ...common.scales import typical_leg, typical_order
from ...common.tours import NONE, routes_in
from ...sisr.long_routes.chain import BREADTH
from ...sisr.long_routes.reconnect import new_chain
from ...sisr.long_routes.state import new_search
from ..immune_operators import swaps_for
from .refinement import Workbench, develop

Part: TypeAlias = Literal["nothing", "hypermutation", "refinement", "selection", "immunity"]

_REACH = 8
_FEASIBLE_SHARE, _PRICE_STEP, _PRICE_RANGE = 0.2, 1.05, 1e3
_SURCHARGE = 0.3
"""In mean orders, for being overloaded at all."""


class Settings(NamedTuple):
    d: int
    dup: int
    tau: float
    rho: float
    theta: float
    generations: int
    without: Part


class Cell(NamedTuple):
    after: Ints
    """The node that follows each, as in `Tours`."""
    travel: float
    overload: int
    age: int


class Evolution:
    """A cell may be overloaded, at a price that keeps some of the new ones free of that."""

    def __init__(self, problem: Problem, settings: Settings, run: Run) -> None:
        self._settings, self._run, self._stations = settings, run, problem.stations
        self._rng = np.random.default_rng(run.seed)
        rng = new_rng(run.seed)
        leg = typical_leg(problem)
        search = new_search(problem, tours := packed_tours(problem, rng, run.start), rng)
        served = np.flatnonzero(tours.owner[: problem.stations] != NONE)
        chain = new_chain(problem.stations, not problem.instance.network.directed, len(BREADTH) + 1)
        notes = np.zeros(problem.stations + 1, np.int64), np.zeros(problem.stations, bool)
        least_gain = 1e-9 * (leg + search.tally[0]["travel"])
        self._bench = by_reference(Workbench(by_value(search), chain, served, *notes, least_gain))
        self._search, self._tally, self._served = search, search.tally[0], len(served)
        self._first, self._reach = tours.after.copy(), min(_REACH, search.near.shape[1])
        self._first_price = self._tally["price"] = leg / typical_order(problem.demand)
        self._tally["surcharge"] = _SURCHARGE * typical_order(problem.demand)
        self._reported, self._route = -1, self._served // max(1, int(np.count_nonzero(search.size)))

    def result(self) -> Result:
        settings, generation, population = self._settings, 0, list[Cell]()
        while self._served and not self._spent() and generation < (settings.generations or np.inf):
            while len(population) < settings.d and not self._spent():
                population.append(self._newcomer())
            if population and settings.without != "immunity":
                population = self._selected(self._aged(population + self._clones(population)))
            else:
                population = []
            generation += 1
            self._report(generation)
        routes = routes_in(self._search.best, self._stations)
        return Result(routes, evaluations=self._steps, counters={"generations": generation})

    @property
    def _steps(self) -> int:
        return int(self._tally["steps"])

    def _spent(self) -> bool:
        return self._run.exhausted(self._steps)

    def _fitness(self, cell: Cell) -> float:
        return cell.travel + float(self._tally["price"]) * cell.overload

    def _newcomer(self) -> Cell:
        """The first plan, thoroughly shuffled. A starting plan enters the population as it is."""
        given = self._run.start and self._steps < self._settings.d
        return self._developed(self._first, 0 if given else 2 * self._served, 0)

    def _clones(self, population: list[Cell]) -> list[Cell]:
        """Eq. 4 gives the swaps, for a mean route. A clone that beats its parent gets the age 0."""
        settings, clones = self._settings, list[Cell]()
        best = min(map(self._fitness, population))
        for parent in population:
            swaps = swaps_for(
                self._fitness(parent), best, settings.rho, settings.theta, self._route
            )
            for _ in range(settings.dup):
                if self._spent():
                    return clones
                clone = self._developed(
                    parent.after, swaps * (settings.without != "hypermutation"), self._reach
                )
                better = self._fitness(clone) < self._fitness(parent) * (1 - 1e-12)
                clones.append(clone if better else clone._replace(age=parent.age))
        return clones

    def _developed(self, parent: Ints, swaps: int, reach: int) -> Cell:
        tally, after = self._tally, parent.copy()
        develop(self._bench, after, swaps, reach, self._settings.without != "refinement")
        factor = _PRICE_STEP ** (_FEASIBLE_SHARE - (tally["overload"] == 0))
        share = np.clip(tally["price"] * factor / self._first_price, 1 / _PRICE_RANGE, _PRICE_RANGE)
        tally["price"] = share * self._first_price
        return Cell(after, float(tally["travel"]), int(tally["overload"]), 0)

    def _aged(self, cells: list[Cell]) -> list[Cell]:
        best, tau = min(cells, key=self._fitness), self._settings.tau
        return [c._replace(age=c.age + 1) for c in cells if c.age + 1 <= tau or c is best]

    def _selected(self, cells: list[Cell]) -> list[Cell]:
        """A clone that the local search has led back to a known plan counts once."""
        distinct = [*{(round(c.travel, 9), c.overload): c for c in reversed(cells)}.values()]
        if self._settings.without == "selection":
            return [
                distinct[place]
                for place in self._rng.permutation(len(distinct))[: self._settings.d]
            ]
        return sorted(distinct, key=self._fitness)[: self._settings.d]

    def _report(self, generation: int) -> None:
        if (step := int(self._tally["best_step"])) > self._reported:
            self._reported = step
            self._run.improved(routes_in(self._search.best, self._stations), step, generation)

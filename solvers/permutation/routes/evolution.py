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
from ...sisr.long_routes.chain import wide_scope
from ...sisr.long_routes.reconnect import new_chain
from ...sisr.long_routes.state import new_search
from ..immune_operators import swaps_for
from .refinement import LocalSearch, develop

Part: TypeAlias = Literal["nothing", "hypermutation", "refinement", "selection", "immunity"]

_REACH = 8
_FEASIBLE_SHARE, _PENALTY_STEP, _PENALTY_RANGE = 0.2, 1.05, 1e3
_SURCHARGE = 0.3
"""In mean orders, for being overloaded at all."""


class Settings(NamedTuple):
    d: int
    """The size of the population."""
    dup: int
    """The clones of each cell."""
    tau: float
    """The generations that a cell lives."""
    rho: float
    """ρ of Eq. 3: the larger, the fewer mutations."""
    theta: float
    """Θ, which normalises the fitness."""
    generations: int
    """Stop after this many; 0 is no limit."""
    without: Part
    """The part that is switched off."""


class Cell(NamedTuple):
    after: Ints
    """The node that follows each, as in `Tours`."""
    travel: float
    """The sum of all legs."""
    overload: int
    """Millilitres above the capacities, with a surcharge for each overloaded route."""
    age: int
    """The generations since it last beat its parent."""


class Evolution:
    """A cell may be overloaded, at a penalty that keeps some of the new ones free of that."""

    def __init__(self, problem: Problem, settings: Settings, run: Run) -> None:
        self._settings, self._run, self._stations = settings, run, problem.stations
        self._rng = np.random.default_rng(run.seed)
        rng = new_rng(run.seed)
        leg = typical_leg(problem)
        search = new_search(problem, tours := packed_tours(problem, rng, run.start), rng)
        served = np.flatnonzero(tours.owner[: problem.stations] != NONE)
        scope = wide_scope()
        chain = new_chain(problem.stations, not problem.instance.network.directed, scope.most_cuts)
        totals = search.totals[0]
        local_search = LocalSearch(
            search=by_value(search),
            chain=chain,
            scope=scope,
            served=served,
            agenda=np.zeros(problem.stations, np.int64),
            waiting=np.zeros(1, np.int64),
            on_agenda=np.zeros(problem.stations, bool),
            least_gain=1e-9 * (leg + totals.travel),
        )
        self._local_search = by_reference(local_search)
        self._search, self._totals, self._served = search, totals, len(served)
        self._first, self._reach = tours.after.copy(), min(_REACH, search.near.shape[1])
        self._first_penalty = leg / typical_order(problem.demand)
        self._penalty = totals.overload_penalty = self._first_penalty
        totals.surcharge = int(_SURCHARGE * typical_order(problem.demand))
        self._mean_route = self._served // max(1, int(np.count_nonzero(search.size)))
        self._steps, self._reported = int(totals.steps), -1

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

    def _spent(self) -> bool:
        return self._run.exhausted(self._steps)

    def _fitness(self, cell: Cell) -> float:
        return cell.travel + self._penalty * cell.overload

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
                self._fitness(parent), best, settings.rho, settings.theta, self._mean_route
            )
            if settings.without == "hypermutation":
                swaps = 0
            for _ in range(settings.dup):
                if self._spent():
                    return clones
                clone = self._developed(parent.after, swaps, self._reach)
                better = self._fitness(clone) < self._fitness(parent) * (1 - 1e-12)
                clones.append(clone if better else clone._replace(age=parent.age))
        return clones

    def _developed(self, parent: Ints, swaps: int, reach: int) -> Cell:
        """A mutated and refined copy of the parent. The penalty then adapts to its overload."""
        totals, after = self._totals, parent.copy()
        develop(self._local_search, after, swaps, reach, self._settings.without != "refinement")
        self._steps += 1
        cell = Cell(after, float(totals.travel), int(totals.overload), age=0)
        factor = _PENALTY_STEP ** (_FEASIBLE_SHARE if cell.overload else _FEASIBLE_SHARE - 1)
        share = self._penalty * factor / self._first_penalty
        share = min(max(share, 1 / _PENALTY_RANGE), _PENALTY_RANGE)
        self._penalty = totals.overload_penalty = share * self._first_penalty
        return cell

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
        if (step := int(self._totals.best_step)) > self._reported:
            self._reported = step
            self._run.improved(routes_in(self._search.best, self._stations), step, generation)

"""A proven lower bound on travel, valid whenever it is stopped."""

from itertools import pairwise

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver
from fdpbench.model.arrays import Bools, Floats, Ints
from fdpbench.model.ranking import exceeds
from fdpbench.model.rules import RULES

from ...common.packing import packed_routes
from ...common.scales import most_travel
from ...common.warm_up import solve_a_toy
from ..highs import own_threads
from ..relaxation.links import Links
from ..relaxation.separation import Loads, Support, broken_cuts
from .degree_model import DegreeModel

_NOTHING_TO_BOUND = "no plan serves every station, so there is nothing to bound"
_NEAREST = 6
_ROUNDS_PER_PRICING = 5
_PATIENCE = 4
_LINKS_PER_STATION = 6
_MOST_STATIONS_IN_WHOLE_NUMBERS = 1_500


class Bound(Solver):
    """A lower bound on travel: a degree model with subtour and capacity cuts, in HiGHS."""

    seeded = False
    exact = True
    finds_plans = False
    tanker_rules = tuple(rule for rule in RULES if rule != "reloads")

    def warm_up(self) -> None:
        solve_a_toy(self)

    @own_threads()
    def solve(self, problem: Problem, run: Run) -> Result:
        if problem.most_served() < problem.stations:
            return Result(message=_NOTHING_TO_BOUND)
        search = _Search(problem, run)
        if search.cut_and_price() and problem.stations <= _MOST_STATIONS_IN_WHOLE_NUMBERS:
            search.solve_in_whole_numbers()
        if search.bound == np.inf:
            return Result(message=_NOTHING_TO_BOUND)
        bound = _at_vehicles_prices(problem, search.links.as_travel(search.bound))
        if exceeds(bound, most_travel(problem)):
            return Result(message=_NOTHING_TO_BOUND)
        return Result(bound=bound)


def _at_vehicles_prices(problem: Problem, legs: float) -> float:
    """The relaxation drops the other rules, which can only make a plan dearer."""
    fewest = Loads.of(problem).vehicles_for(np.ones((1, problem.stations), bool))[0]
    return float(problem.cost_factor.min() * legs + np.sort(problem.fixed_cost)[:fewest].sum())


class _Search:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run, self._rng = problem, run, np.random.default_rng(0)
        self.links, self._loads = Links(problem), Loads.of(problem)
        self.bound, self._nearest = _nearest_links(self.links, problem.vehicles)
        self._model = DegreeModel(problem, self.links, self._loads, run)

    def cut_and_price(self) -> bool:
        """Add cuts and links to the linear program until it gains no more. False if out of time."""
        model, depot, history = self._model, self.links.depot, [self.bound]
        if self._run.exhausted():
            return False
        ends = np.column_stack([np.arange(depot), np.full(depot, depot)])
        model.add_links(np.r_[self._nearest, ends, ends[:, ::-1]])
        if depot <= _MOST_STATIONS_IN_WHOLE_NUMBERS:
            routes = packed_routes(self._problem, 0)
            model.add_links(np.array([(0, 0), *(leg for r in routes for leg in pairwise(r))]))
        while model.program.solve() and (pricing := model.price()):
            self.bound = max(self.bound, pricing.bound)
            history.append(self.bound)
            cuts = self._cuts(model, model.program.values())
            stalled = len(history) > _PATIENCE and history[-1] <= history[-1 - _PATIENCE] * 1.0001
            model.drop_slack_cuts()
            best_first = pricing.pairs[np.argsort(pricing.reduced_costs)]
            if not model.add_links(best_first[: 5 * depot]) and (stalled or not len(cuts)):
                return model.program.solve()
            model.add_cuts(cuts)
            for _ in range(_ROUNDS_PER_PRICING - 1):
                if not model.program.solve():
                    return False
                model.add_cuts(self._cuts(model, model.program.values()))
        return False

    def solve_in_whole_numbers(self) -> None:
        """Solve over the links of low reduced cost, and cut off each solution, round by round.

        A plan with any other link costs at least the linear bound plus that link's reduced cost.
        """
        pricing = self._model.price(np.inf)
        if pricing is None:
            return
        order = np.argsort(pricing.reduced_costs)
        floors = pricing.bound + np.r_[np.maximum(pricing.reduced_costs[order], 0), np.inf]
        count, cuts = _LINKS_PER_STATION * self.links.depot, self._model.cuts[:, :-1]
        while not self._run.exhausted():
            count = min(count, len(order))
            bound, solved, new = self._round(pricing.pairs[order[:count]], cuts)
            self.bound = max(self.bound, min(bound, floors[count]))
            if not solved or not (len(new) or bound > floors[count]):
                return
            count, cuts = count * 2 if bound > floors[count] else count, np.r_[cuts, new]

    def _round(self, pairs: Ints, cuts: Bools) -> tuple[float, bool, Bools]:
        """The integer program's bound, whether it is the optimum, and the cuts that it broke."""
        model = DegreeModel(self._problem, self.links, self._loads, self._run)
        model.add_links(pairs)
        model.add_cuts(cuts)
        model.require_whole_links()
        solved, highs = model.program.solve(), model.program.highs
        if model.program.infeasible():
            return np.inf if len(pairs) < self._all_links() else 0.0, True, cuts[:0]
        solutions = [np.array(s.col_value) for s in highs.getSavedMipSolutions()[-3:]]
        solutions += [model.program.values()] if solved else []
        new = np.concatenate([cuts[:0], *(self._cuts(model, values) for values in solutions)])
        return highs.getInfo().mip_dual_bound, solved, np.unique(new, axis=0)

    def _all_links(self) -> int:
        return sum(np.isfinite(self.links.costs_from(b)).sum() for b in self.links.blocks())

    def _cuts(self, model: DegreeModel, values: Floats) -> Bools:
        support = Support.of(self.links.depot, model.pairs, values[1:])
        return broken_cuts(self._loads, support, self._rng)


def _nearest_links(links: Links, vehicles: int) -> tuple[float, Ints]:
    """A first bound, and each station's cheapest links.

    Each station is left for another, except that one for each vehicle may go to the depot.
    """
    n, pairs, onward, home = links.depot, [], [], []
    for tails in links.blocks():
        costs = links.costs_from(tails, both_ways=True)
        nearest = np.argpartition(costs[:, :n], min(_NEAREST, n - 1), axis=1)[:, :_NEAREST]
        pairs.append(np.column_stack([np.repeat(tails, nearest.shape[1]), nearest.ravel()]))
        onward.append(costs[:, :n].min(axis=1))
        home.append(costs[:, n])
    to_next, to_depot = np.concatenate(onward)[:n], np.concatenate(home)[:n]
    last = np.argsort(to_depot - to_next)[:vehicles]
    cheapest = np.where(np.isinf(to_next), to_depot, to_next)
    cheapest[last] = np.minimum(to_next, to_depot)[last]
    return float(cheapest.sum()), np.concatenate(pairs)

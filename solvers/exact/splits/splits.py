"""An exact method for nearly full tankers: branch on the few ways in which the orders fit."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.arrays import Floats, Ints

from ...common.warm_up import solve_a_toy
from ...sisr.sisr import Sisr
from ..dp.subsets import subset_sums
from ..highs import own_threads
from ..mip.model import objective_of
from ..relaxation.links import Links
from .fleet_model import FleetModel

MAX_STATIONS, MAX_ORDERS, MAX_VEHICLES, MAX_SPLITS = 70, 24, 4, 1_000_000


class Splits(Solver):
    """Exact branch and bound over the splits of the orders, for equal and nearly full tankers."""

    seeded = False
    exact = True
    by_default = False
    tanker_rules = ("products",)

    start: int = parameter(300_000, "steps of sisr that give the first plan", least=1, most=10**12)

    def skip(self, problem: Problem) -> str | None:
        if problem.stations > MAX_STATIONS or np.count_nonzero(problem.demand) > MAX_ORDERS:
            return f"it takes up to {MAX_STATIONS} stations, of which {MAX_ORDERS} may order fuel"
        if problem.vehicles > MAX_VEHICLES or len(problem.vehicle_kinds()) > 1:
            return f"it takes up to {MAX_VEHICLES} vehicles, which must be equal"
        links = Links(problem)
        if not (links.symmetric and links.whole and problem.legs.max() < 1e5):
            return "it needs whole leg costs below 100,000 that are the same in both directions"
        splits = fitting_splits(problem)
        if splits is None:
            return f"the orders fit in more than {MAX_SPLITS:,} ways"
        return None if len(splits) else "no plan serves every station"

    def warm_up(self) -> None:
        solve_a_toy(self)

    @own_threads()
    def solve(self, problem: Problem, run: Run) -> Result:
        splits = fitting_splits(problem)
        assert splits is not None
        seconds = None if run.time_limit is None else run.seconds_left() / 2
        start = Sisr(search="long_routes").solve(problem, Run(0, seconds, self.start)).routes or []
        search = _Search(problem, run, [list(route) for route in start])
        proved = search.explore(splits, *search.model.free_bounds())
        counters = {"splits": len(splits), "splits_left": search.splits_left, "nodes": search.nodes}
        if proved:
            return Result(search.routes, optimal=True, bound=search.travel, counters=counters)
        return Result(search.routes, message="stopped on time", counters=counters)


def fitting_splits(problem: Problem) -> Ints | None:
    """A row for each way to share out the orders: a bitset of them for each vehicle.

    Each vehicle takes the first order that is left, so no split appears under two numberings.
    """
    loads, capacity = subset_sums(problem.demand[problem.demand > 0]), int(problem.capacity[0])
    least = int(loads[-1]) - (problem.vehicles - 1) * capacity
    parts = np.flatnonzero((loads >= least) & (loads <= capacity))
    splits, left = np.empty((1, 0), np.int64), np.array([len(loads) - 1])
    for vehicles_after in range(problem.vehicles - 1, 0, -1):
        if len(left) * len(parts) > 10_000 * MAX_SPLITS:
            return None
        choices, count = [parts[:0]], 0
        for rest in left:
            own = parts[((parts & ~rest) == 0) & ((parts & rest & -rest) == (rest & -rest))]
            choices.append(own[loads[rest ^ own] <= vehicles_after * capacity])
            if (count := count + len(choices[-1])) > MAX_SPLITS:
                return None
        parent = np.repeat(np.arange(len(left)), [*map(len, choices[1:])])
        chosen = np.concatenate(choices)
        splits, left = np.column_stack([splits[parent], chosen]), left[parent] ^ chosen
    return np.asarray(np.column_stack([splits, left])[loads[left] <= capacity])


class _Search:
    def __init__(self, problem: Problem, run: Run, routes: list[list[int]]) -> None:
        self._problem, self._orders = problem, np.flatnonzero(problem.demand)
        self.model, self.routes = FleetModel(problem, run), routes
        complete = sum(map(len, routes)) == problem.stations
        self.travel = objective_of(problem, routes) if complete else np.inf
        self.nodes = self.splits_left = 0

    def explore(self, splits: Ints, lower: Floats, upper: Floats) -> bool:
        """Find any better plan with one of `splits` and within the bounds. False if cut short."""
        self.nodes += 1
        bits = np.arange(len(self._orders))
        may_serve = np.bitwise_or.reduce(splits)[:, None] >> bits & 1
        upper = upper.copy()
        self.model.serves(upper)[:, self._orders] *= may_serve
        try:
            values = self.model.relax(lower, upper, self.travel - 1)
        except TimeoutError:
            self.splits_left += len(splits)
            return False
        if values is None:
            return True
        if len(splits) > 1:
            return all([self.explore(part, lower, upper) for part in self._divide(splits, values)])  # noqa: C419
        column = self.model.most_fractional(values)
        if column is None:
            self.routes = self.model.routes(values)
            self.travel = objective_of(self._problem, self.routes)
            return True
        raised, lowered = lower.copy(), upper.copy()
        raised[column], lowered[column] = np.ceil(values[column]), np.floor(values[column])
        return self.explore(splits, raised, upper) and self.explore(splits, lower, lowered)

    def _divide(self, splits: Ints, values: Floats) -> list[Ints]:
        """By the vehicle of the order on which the splits disagree most with the relaxation."""
        sample = splits[:: 1 + len(splits) // 500]
        shares = (sample[:, :, None] >> np.arange(len(self._orders)) & 1).mean(axis=0)
        agreement = (shares * self.model.serves(values)[:, self._orders]).sum(axis=0)
        weight = self._problem.demand[self._orders] ** 0.25
        order = int(np.argmax(np.where(shares.max(axis=0) < 1, (1.01 - agreement) * weight, -1)))
        parts = (splits[column >> order & 1 == 1] for column in splits.T)
        return [part for part in parts if len(part)]

"""PyVRP's iterated local search, put together as `pyvrp.solve` does it."""

import math
import warnings
from collections.abc import Callable

import pyvrp
from pyvrp import search
from pyvrp.exceptions import PenaltyBoundWarning

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import ALL_RULES

from ..common.scales import typical_leg, typical_order
from ..common.warm_up import is_plain
from .incumbent import Incumbent
from .pyvrp_model import Model, has_work
from .pyvrp_prices import Prices
from .pyvrp_visits import visits
from .warm_up import warm_up_adapter

MAX_STATIONS = 7_000

# PyVRP's defaults suit runs of at least this long. In a shorter one they end before the search
# has settled, so both shrink with the time limit.
_SECONDS_PER_STATION = 0.3
_HISTORY, _UPDATES = 300, 500
_SHORTEST_HISTORY = 3
_FEASIBLE_PLANS_MISSED = 13
"""Prices get a surcharge once the search has missed this many of the feasible plans it aims at."""
_SHARE_TO_SERVE_ALL = 0.3
_SHARE_AT_LOW_PRICES = 0.7
"""Where low prices pay, they get no surcharge for this share of the time."""


class PyVrp(Solver):
    """PyVRP's iterated local search, with penalties scaled to the instance."""

    libraries = ("pyvrp",)
    takes_a_start = True
    tanker_rules = tuple(rule for rule in ALL_RULES if rule != "breaks")

    penalty: float = parameter(
        0.0,
        "the first penalty for an overload of one mean order, in short legs; 0 chooses it",
        least=0,
        most=1e6,
    )
    feasible: float = parameter(0.65, "the share of feasible plans to aim at", least=0, most=1)
    updates: int = parameter(
        0, "the plans between two updates of the penalties; 0 chooses it", least=0, most=10**6
    )
    history: int = parameter(
        0, "the length of late acceptance; 0 chooses it by the time limit", least=0, most=10**6
    )
    neighbours: int = parameter(
        0, "how many near stations a move considers; 0 chooses it", least=0, most=1000
    )
    perturbations: int = parameter(25, "the most changes in a perturbation", least=1, most=1000)

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrices need too much memory for more than {MAX_STATIONS:,} stations"
        if len(visits(problem)) > MAX_STATIONS:
            return (
                f"it takes at most {MAX_STATIONS:,} clients, and a station is one for each of its "
                "windows and each kind of terminal"
            )
        return None

    def warm_up_for(self, problem: Problem) -> None:
        warm_up_adapter(self, problem, seconds=0.01)

    def solve(self, problem: Problem, run: Run) -> Result:
        """If no plan serves every station after a share of the time, stations become optional."""
        incumbent, iterations = Incumbent(problem, run), 0
        if not has_work(incumbent):
            return incumbent.result(iterations=0)
        may_serve_all = incumbent.complete or problem.most_served() >= incumbent.servable.sum()
        patience = _SHARE_TO_SERVE_ALL * (run.time_limit or 0) if may_serve_all else 0

        def gives_up(_: object) -> bool:
            return run.exhausted() or (not incumbent.complete and run.elapsed() >= patience)

        if not gives_up(None):
            iterations += self._search(Model(incumbent, optional=False), incumbent, gives_up)
        if not run.exhausted():
            model = Model(incumbent, optional=not incumbent.complete)
            iterations += self._search(model, incumbent, lambda _: run.exhausted())
        return incumbent.result(iterations=iterations)

    def _search(self, model: Model, incumbent: Incumbent, stops: Callable[..., bool]) -> int:
        run, data = incumbent.run, model.data
        rng, (penalty, neighbours) = pyvrp.RandomNumberGenerator(run.seed), _fitting(incumbent)
        near = search.compute_neighbours(
            data,
            search.NeighbourhoodParams(num_neighbours=self.neighbours or neighbours),
        )
        kicks = search.PerturbationManager(search.PerturbationParams(1, self.perturbations))
        improve = search.LocalSearch(data, rng, near, kicks)
        for operator in search.OPERATORS:
            if operator.supports(data):
                improve.add_operator(operator(data))
        length = min(1.0, (run.time_limit or math.inf) / (_SECONDS_PER_STATION * data.num_clients))
        history = self.history or max(_SHORTEST_HISTORY, round(_HISTORY * length))
        penalty = self.penalty or penalty
        stays_low = not model.optional and _low_prices_pay(incumbent, penalty)
        prices = self._prices(model, run, penalty, history, stays_low)
        start = _first_optimum(model, incumbent, improve, prices, rng)
        (callbacks := _Callbacks(model, incumbent)).on_best(start)
        if stays_low:
            start = improve(start, prices.cost_evaluator(), exhaustive=True)
            callbacks.on_best(start)
        settings = pyvrp.IteratedLocalSearchParams(history_length=history, callbacks=callbacks)
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            algorithm = pyvrp.IteratedLocalSearch(data, prices, improve, start, settings)
            return algorithm.run(stops, collect_stats=False).num_iterations

    def _prices(
        self, model: Model, run: Run, penalty: float, history: int, stays_low: bool
    ) -> Prices:
        """Given `updates`, prices change only that often, so there is no surcharge."""
        low_until = _SHARE_AT_LOW_PRICES * (run.time_limit or math.inf) if stays_low else 0

        def patience() -> float:
            if self.updates or not self.feasible or run.elapsed() < low_until:
                return math.inf
            return max(_FEASIBLE_PLANS_MISSED / self.feasible, history)

        updates = self.updates or min(_UPDATES, 25 * history)
        return Prices(model, penalty, self.feasible, updates, patience)


def _low_prices_pay(incumbent: Incumbent, penalty: float) -> bool:
    """Whether the search must cross overloaded plans, and has no reason to stay among them.

    It must where the fleet has less than a mean order to spare. It would stay where overloading
    by an order costs little more than that order's share of a trip from the depot.
    """
    problem, n = incumbent.problem, incumbent.problem.stations
    order = typical_order(problem.demand)
    if not is_plain(problem.rules) or problem.capacity.sum() - problem.demand.sum() > order:
        return False
    trips = problem.legs[problem.start, :n].max() + problem.legs[:n, problem.end].max()
    share_of_a_trip = trips * order / problem.capacity.mean()
    return bool(2 * share_of_a_trip < penalty * typical_leg(problem))


def _first_optimum(
    model: Model,
    incumbent: Incumbent,
    improve: search.LocalSearch,
    prices: Prices,
    rng: pyvrp.RandomNumberGenerator,
) -> pyvrp.Solution:
    """A local search at firm prices, so that even the shortest run has a good feasible plan.

    The shared first plan fills its vehicles, which leaves moves little room. So where capacity is
    the only limit, the library's own random start comes first. It must be feasible, and with
    vehicle costs also cheaper than the other, which tends to need fewer vehicles.
    """
    firm, given = prices.max_cost_evaluator(), incumbent.run.start
    plain, optima = is_plain(incumbent.problem.rules), []
    if incumbent.packs and not given and not model.optional:
        optima.append(improve(pyvrp.Solution.make_random(model.data, rng), firm, exhaustive=True))
        if plain and optima[0].is_feasible():
            return optima[0]
    routes = [*map(list, given)] if given and not plain else incumbent.routes
    optima.append(improve(model.solution(routes), firm, exhaustive=True))
    return min(optima, key=firm.penalised_cost)


def _fitting(incumbent: Incumbent) -> tuple[float, int]:
    """The first penalty, and the neighbours. Under more limits a low price stays infeasible."""
    if is_plain(incumbent.problem.rules):
        return 5.0, 20
    return 30.0 if incumbent.packs else 200.0, 50


class _Callbacks(pyvrp.IteratedLocalSearchCallbacks):
    """Hands the incumbent each new best plan, as soon as it has time for one."""

    def __init__(self, model: Model, incumbent: Incumbent) -> None:
        self._model, self._incumbent = model, incumbent
        self._unread: pyvrp.Solution | None = None

    def on_best(self, best: pyvrp.Solution) -> None:
        if best.is_feasible():
            self._unread = best
        self._hand_over()

    def on_iteration(self, *_: object, **__: object) -> None:
        self._hand_over()

    def on_end(self, result: pyvrp.Result) -> None:
        self._hand_over(is_last=True)

    def _hand_over(self, is_last: bool = False) -> None:
        if (best := self._unread) is not None and (is_last or self._incumbent.has_time_to_read):
            self._incumbent.read(lambda: self._model.routes(best))
            self._unread = None

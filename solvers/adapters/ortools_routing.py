"""Google's OR-Tools routing library, with guided local search."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import ALL_RULES, FURTHER_RULES

from ..common.scales import typical_order
from .incumbent import Incumbent, Routes
from .integer_model import IntegerModel
from .ortools_model import Model
from .ortools_rounds import search_in_rounds
from .ortools_search import LONGEST_LIMIT, guided_search
from .warm_up import warm_up_adapter

MAX_STATIONS = 3_000
_LARGEST = 2**46
_SOFT = 0.7
_SHARE_TO_CATCH_UP = 0.5
"""The library's own search has this share of the time to beat the shared first plan."""


class OrTools(Solver):
    """OR-Tools routing: guided local search, with soft capacities first if the fleet is full."""

    seeded = False
    libraries = ("ortools",)
    tanker_rules = ALL_RULES

    guidance: float = parameter(0.1, "λ of the guided local search", least=0, most=1000)
    soft: float = parameter(
        -1.0,
        "the share of the time in which overloads are allowed; -1 chooses it",
        least=-1,
        most=0.9,
    )
    overload: float = parameter(
        2.0, "the penalty for an overload of one mean order, in short legs", least=1e-3, most=1e6
    )

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrix interface is too slow for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        warm_up_adapter(self, problem, seconds=0.05)

    def solve(self, problem: Problem, run: Run) -> Result:
        """The library's own search comes first, unless its first plan shows a full fleet."""
        incumbent, limit = Incumbent(problem, run), run.time_limit or LONGEST_LIMIT
        if not incumbent.servable.any() or run.exhausted():
            return incumbent.result()
        numbers = IntegerModel(incumbent.without_outliers(), incumbent.loads, _LARGEST)
        if not (incumbent.packs or set(FURTHER_RULES).isdisjoint(problem.rules)):
            search_in_rounds(incumbent, numbers, self.guidance, limit)
            return incumbent.result()
        shared, own, is_full = incumbent.routes, None, False
        if incumbent.complete and not _has_a_vehicle_for_each_station(incumbent):
            # With required stations, a first plan that leaves one out would use up the time.
            model = Model(incumbent, numbers, optional=True)
            own = guided_search(model, incumbent, self.guidance, limit, gives_up=lambda: True)
            is_full = own is None or not incumbent.serves_all(own)
        if incumbent.packs and is_full and own:
            incumbent.repacked(own)
        fitting = _SOFT if is_full else 0.0
        soft = self.soft if self.soft >= 0 else fitting

        def is_behind() -> bool:
            return incumbent.routes is shared and run.elapsed() >= _SHARE_TO_CATCH_UP * limit

        start = None
        if soft and incumbent.packs and incumbent.complete and not run.exhausted():
            start = self._after_soft_search(incumbent, numbers, soft * limit)
        elif not is_full and not run.exhausted():
            guided_search(
                Model(incumbent, numbers), incumbent, self.guidance, limit, own, is_behind
            )
        if not run.exhausted():
            model = Model(incumbent, numbers)
            guided_search(model, incumbent, self.guidance, limit, start or incumbent.routes)
        return incumbent.result()

    def _after_soft_search(
        self, incumbent: Incumbent, numbers: IntegerModel, until: float
    ) -> Routes:
        price = self.overload * numbers.short_leg / typical_order(numbers.demand[:, 0])
        model = Model(incumbent, numbers, price)
        loose = guided_search(model, incumbent, self.guidance, until, incumbent.routes)
        repacked = incumbent.repacked(loose or incumbent.routes)
        return repacked if incumbent.serves_all(repacked) else incumbent.routes


def _has_a_vehicle_for_each_station(incumbent: Incumbent) -> bool:
    """Then no first plan can run out of room."""
    problem = incumbent.problem
    fewest = min(map(len, incumbent.vehicle_kinds()))
    return incumbent.packs and fewest >= problem.stations and bool(np.isfinite(problem.legs).all())

"""Google's OR-Tools routing library, with guided local search."""

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import RULES

from ..common.scales import typical_order
from ..common.warm_up import solve_a_toy
from .integer_model import IntegerModel
from .keeper import Keeper, Routes
from .ortools_model import Model
from .ortools_search import LONGEST_LIMIT, guided_search

MAX_STATIONS = 3_000
_LARGEST = 2**46
_SOFT = 0.7
_SHARE_TO_CATCH_UP = 0.5
"""The library's own search has this share of the time to beat the shared first plan."""


class OrTools(Solver):
    """OR-Tools routing: guided local search, with soft capacities first if the fleet is full."""

    seeded = False
    libraries = ("ortools",)
    tanker_rules = RULES

    guidance: float = parameter(0.1, "λ of the guided local search", least=0, most=1000)
    soft: float = parameter(
        -1.0, "the share of the time with soft capacities; -1 fits the fleet", least=-1, most=0.9
    )
    overload: float = parameter(
        2.0, "the price then of overloading by a mean order, in short legs", least=1e-3, most=1e6
    )

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrix interface is too slow for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        solve_a_toy(type(self)(), problem.rules, seconds=0.05)

    def solve(self, problem: Problem, run: Run) -> Result:
        """The library's own search comes first. It is left only if it falls behind."""
        keeper, limit = Keeper(problem, run), run.time_limit or LONGEST_LIMIT
        if not keeper.servable.any() or run.exhausted():
            return keeper.result()
        numbers = IntegerModel(keeper.without_outliers(), keeper.loads, _LARGEST)
        shared, may_soften = keeper.routes, keeper.packs and keeper.complete

        def gives_up(own: Routes) -> bool:
            if may_soften and self.soft > 0:
                return True
            if keeper.routes is not shared:
                return False
            is_late = run.elapsed() >= _SHARE_TO_CATCH_UP * limit
            return is_late or (keeper.complete and not keeper.serves_all(own))

        model = Model(keeper, numbers, optional=True)
        own = guided_search(model, keeper, self.guidance, limit, gives_up=gives_up)
        is_full = own is None or not keeper.serves_all(own)
        soft = self.soft if self.soft >= 0 else _SOFT * is_full
        if may_soften and own is not None and is_full:
            keeper.repacked(own)
        start = keeper.routes
        if may_soften and soft and not run.exhausted():
            start = self._after_soft_search(keeper, numbers, soft * limit)
        if not run.exhausted():
            guided_search(Model(keeper, numbers), keeper, self.guidance, limit, start)
        return keeper.result()

    def _after_soft_search(self, keeper: Keeper, numbers: IntegerModel, until: float) -> Routes:
        price = self.overload * numbers.short_leg / typical_order(numbers.demand[:, 0])
        model = Model(keeper, numbers, price)
        loose = guided_search(model, keeper, self.guidance, until, keeper.routes)
        repacked = keeper.repacked(loose or keeper.routes)
        return repacked if keeper.serves_all(repacked) else keeper.routes

"""Setting the search up for a problem, and steering it from Python."""

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run

from ...common.compiled import new_rng
from ...common.packing import packed_tours
from ...common.reference import by_reference
from ...common.scales import typical_leg, typical_order
from ...common.tours import routes_in
from ..schedule import QUENCH, QUENCH_FROM, Annealer
from ..settings import Settings
from .annealing import anneal, new_moves
from .ruin_and_recreate import new_ruin
from .state import Totals, new_search, return_to_incumbent

# While some station is unassigned, these shares of the budget that is left go in turn to fitting in
# one more and to shortening the routes.
_PROBING, _POLISHING = 0.2, 0.5
# The overload penalty changes this often in a cooling, or after so many steps if that is sooner.
_PERIODS, _LONGEST_PERIOD = 2_000, 100
_RETURNS_FROM = 0.4
"""After this share of a cooling, a fruitless search goes back to its incumbent."""
_SURCHARGE = 0.8
"""In mean orders. Without it, the search lingers where a few litres are too many."""


class LongRouteSearch(Annealer):
    totals: Totals

    def __init__(self, problem: Problem, settings: Settings, run: Run) -> None:
        super().__init__(settings, run, problem.stations)
        rng, self.scale, self._most = new_rng(run.seed), typical_leg(problem), problem.most_served()
        self._search = new_search(problem, packed_tours(problem, rng, run.start), rng)
        self.totals, metric = self._search.totals[0], problem.instance.legs == "shortest"
        ruin = new_ruin(settings.string, settings.strings, settings.places, metric)
        self._moves = by_reference(new_moves(problem, ruin, settings.chains))
        self.totals.overload_penalty, self.totals.period = self._moves.first_penalty, 1
        self.totals.surcharge = int(_SURCHARGE * typical_order(problem.demand))

    def best_routes(self) -> list[list[int]]:
        return routes_in(self._search.best, self._stations)

    def search(self) -> None:
        while self._most and not self.run.exhausted(self.steps):
            served = self.served
            if served == self._most:
                self._aim_at(served, share=1.0)
                continue
            self._aim_at(served + 1, _PROBING)
            if self.served == served:
                self._aim_at(served, _POLISHING)

    def _aim_at(self, target: int, share: float) -> None:
        """Vehicles may be overloaded to serve `target` stations. A new record ends the attempt."""
        totals, probing = self.totals, target > self.served
        if share < 1 or totals.served != target:
            return_to_incumbent(self._search)
        totals.target, totals.feasible_share, self.temperature_factor = (
            target,
            self.settings.feasible,
            1.0,
        )
        for progress in self.cool(share):
            totals.period = min(_LONGEST_PERIOD, 1 + int(self.steps / progress // _PERIODS))
            if probing:
                if self.served >= target:
                    return
            elif progress > QUENCH_FROM and self.temperature_factor == 1:
                self._quench()
            elif progress > _RETURNS_FROM and self.is_due_to_return():
                return_to_incumbent(self._search)

    def _quench(self) -> None:
        """Colder, and less often overloaded."""
        return_to_incumbent(self._search)
        self.totals.feasible_share, self.temperature_factor = (
            max(0.5, self.settings.feasible),
            QUENCH,
        )
        self.totals.overload_penalty *= 3

    def _anneal(self, temperature: float, steps: int) -> None:
        anneal(self._search, self._moves, temperature, steps)

"""Setting the search up for a problem, and steering it from Python."""

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run

from ...common.compiled import new_rng
from ...common.packing import packed_tours
from ...common.reference import by_reference
from ...common.scales import typical_leg
from ...common.tours import routes_in
from ..schedule import Annealer
from ..settings import Settings
from .annealing import anneal, new_moves
from .ruin_and_recreate import new_ruin
from .state import new_search, return_to_best

# While some station is unserved, these shares of the budget that is left go in turn to fitting in
# one more and to shortening the routes.
_PROBING, _POLISHING = 0.2, 0.5


class PlainSearch(Annealer):
    def __init__(self, problem: Problem, settings: Settings, run: Run) -> None:
        super().__init__(settings, run, problem.stations)
        rng, self.scale, self._most = new_rng(run.seed), typical_leg(problem), problem.most_served()
        self._search = new_search(problem, packed_tours(problem, rng), rng)
        self.tally, metric = self._search.tally[0], problem.instance.legs == "shortest"
        ruin = new_ruin(int(settings.string), settings.strings, settings.places, metric)
        self._moves = by_reference(new_moves(problem, ruin, settings.chains, settings.feasible))
        self.tally["price"] = self._moves.first_price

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
        probing = target > self.served
        if share < 1 or self.tally["served"] != target:
            return_to_best(self._search)
        self.tally["target"] = target
        for _ in self.cool(share):
            if probing and self.served >= target:
                return

    def _anneal(self, temperature: float, steps: int) -> None:
        anneal(self._search, self._moves, temperature, steps)

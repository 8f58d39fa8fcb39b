"""OR-Tools under windows, priorities, terminals and breaks: its search, in rounds.

Two choices are beyond the library's moves, so they are made between rounds: who takes a break, and
a new trip for a station that is left out.
"""

import numpy as np

from fdpbench.model.arrays import Bools

from .incumbent import Incumbent, Routes
from .integer_model import IntegerModel
from .ortools_model import Model
from .ortools_search import Search

CHOSEN_BREAKS = "who takes a break is chosen before each round of the search"
_SHARE_OF_A_ROUND = 0.25
"""Of the time, while stations are left out."""
_SET_UPS_IN_A_ROUND = 3
"""A round is given at least this many times what its model took to build."""
_LEAST_PATIENCE = 10
_CHOICES = 4
"""Of who rests."""


def search_in_rounds(
    incumbent: Incumbent, numbers: IntegerModel, guidance: float, limit: float
) -> None:
    """While rounds gain nothing they last longer, and in turn drop a route or change who rests."""
    problem, run, stalls = incumbent.problem, incumbent.run, 0
    if "breaks" in problem.rules:
        incumbent.remarks.add(CHOSEN_BREAKS)
    while not run.exhausted():
        before, (turn, drops_a_route) = incumbent.routes, divmod(stalls, 2)
        began = run.elapsed()
        start, rests = [*before], _who_rests(incumbent, turn % _CHOICES)
        if drops_a_route:
            start[(turn + turn // _CHOICES) % problem.vehicles] = []
        model = Model(incumbent, numbers, optional=stalls > 0, rests=rests)
        search = Search(model, incumbent, guidance)
        if not search.starts_from(start) and not run.exhausted():
            if not stalls:
                model = Model(incumbent, numbers, optional=True, rests=rests)
                search = Search(model, incumbent, guidance)
            _start_from_most(search, start)
        patience = max(_LEAST_PATIENCE, problem.stations) * (1 + turn // _CHOICES)
        seconds = max(_SHARE_OF_A_ROUND * limit, _SET_UPS_IN_A_ROUND * (run.elapsed() - began))
        found = search.best(limit, _Round(incumbent, patience, seconds).is_over)
        if stalls or not incumbent.complete:
            incumbent.top_up(found or incumbent.routes)
        stalls = stalls + 1 if incumbent.routes is before else 0


def _who_rests(incumbent: Incumbent, choice: int) -> Bools:
    """Those who can on their routes, those who must, everyone, or only those with no short day."""
    problem = incumbent.problem
    if choice == 0:
        return incumbent.keep_their_rules(break_above=0.0)
    has_no_short_day = problem.break_needed_above == 0
    if choice == 1:
        return np.asarray(has_no_short_day | ~incumbent.keep_their_rules(break_minutes=0.0))
    return np.asarray(has_no_short_day | (choice == 2))


def _start_from_most(search: Search, routes: Routes) -> None:
    """Leaves out the routes that the model's narrower hours rule out."""
    kept: Routes = [[] for _ in routes]
    for vehicle, route in enumerate(routes):
        trial = [*kept[:vehicle], route, *kept[vehicle + 1 :]]
        if route and search.starts_from(trial):
            kept = trial
    search.starts_from(kept)


class _Round:
    """It is over after `patience` plans with no better one, or when it is time to top up."""

    def __init__(self, incumbent: Incumbent, patience: int, seconds: float) -> None:
        self._incumbent, self._patience = incumbent, patience
        self._until = incumbent.run.elapsed() + seconds
        self._best, self._plans_since = incumbent.routes, 0

    def is_over(self) -> bool:
        incumbent = self._incumbent
        self._plans_since = self._plans_since + 1 if incumbent.routes is self._best else 0
        self._best = incumbent.routes
        if incumbent.complete and "breaks" not in incumbent.problem.rules:
            return False
        is_due = not incumbent.complete and incumbent.run.elapsed() >= self._until
        return is_due or self._plans_since > self._patience

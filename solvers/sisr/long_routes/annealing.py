"""Steps at one temperature, under a penalty for overload that adapts."""

import math
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem

from ...common.compiled import inline, kernel, random_share
from ...common.scales import typical_leg, typical_order
from .chain import Scope, exchange_legs, tight_scope
from .misfits import MOST_CUTS
from .reconnect import Chain, new_chain
from .ruin_and_recreate import Ruin, ruin_and_recreate
from .state import Search, keep_if_best, recount

_PENALTY_STEP, _PROBING_PENALTY_STEP = 1.01, 1.08
"""A steady penalty finds shorter routes. Fitting in one more station may take a far higher one."""
_PAIR_MARGIN = 0.8
"""In short legs."""
_PAIR_WIDTH = 0.2
"""In mean orders."""
_PENALTY_RANGE = 1e3


class Moves(NamedTuple):
    ruin: Ruin
    chain: Chain
    scope: Scope
    chains: float
    """The share of steps that exchange legs."""
    first_penalty: float
    most_penalty: float


def new_moves(problem: Problem, ruin: Ruin, chains: float) -> Moves:
    """At first a mean order of overload costs a short leg. At most, the least one costs many."""
    leg, unit = typical_leg(problem), np.gcd.reduce(np.r_[problem.demand, problem.capacity])
    chain = new_chain(problem.stations, not problem.instance.network.directed, 2 * MOST_CUTS)
    penalties = leg / typical_order(problem.demand), float(_PENALTY_RANGE * leg / unit)
    scope = tight_scope(_PAIR_MARGIN * leg, math.ceil(_PAIR_WIDTH * typical_order(problem.demand)))
    return Moves(ruin, chain, scope, chains, *penalties)


@kernel
def anneal(search: Search, moves: Moves, temperature: float, steps: int) -> None:
    for _ in range(steps):
        search.totals[0].steps += 1
        allowance = -temperature * math.log(random_share(search.rng))
        if random_share(search.rng) < moves.chains:
            changed = exchange_legs(search, moves.chain, moves.scope, allowance)
        else:
            changed = ruin_and_recreate(search, moves.ruin, allowance)
        if changed:
            keep_if_best(search)
        _adapt_penalty(search, moves)
    recount(search)


@inline
def _adapt_penalty(search: Search, moves: Moves) -> None:
    totals = search.totals[0]
    totals.feasible_steps += totals.overload == 0
    if totals.steps % totals.period == 0:
        step = _PROBING_PENALTY_STEP if totals.target > totals.best_served else _PENALTY_STEP
        if totals.feasible_steps < totals.feasible_share * totals.period:
            totals.overload_penalty = min(totals.overload_penalty * step, moves.most_penalty)
        else:
            totals.overload_penalty = max(
                totals.overload_penalty / step, moves.first_penalty / _PENALTY_RANGE
            )
        totals.feasible_steps = 0

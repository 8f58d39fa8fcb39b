"""Steering the routes' penalty weights from Python: towards a share of overloads, or to none."""

import math

from .annealing import anneal, scale_weights
from .settings import OneDepotSettings
from .state import Search

_SHORTEST_PERIOD, _CHANGES = 50, 2_000
"""The weights change this often in a cooling, or once for each station's step if that is more."""
_REPAIR_ROUNDS, _REPAIR_FACTOR, _REPAIR_STEPS = 16, 2.0, 8
"""Each round of a repair raises the weights, and has these steps for each overloaded route."""


def reset_weights(search: Search, weight: float) -> None:
    search.routes["weight"][:-1] = weight
    scale_weights(search, 1.0)


def aim_weights(
    search: Search, settings: OneDepotSettings, routes: int, progress: float, steps: float
) -> None:
    """Let ever fewer of the `routes` be overloaded, in a cooling of about this many `steps`."""
    constants, closing = search.constants[0], progress / settings.closing
    # If this share of routes is overloaded at random, `feasible` of the steps have none.
    last = min(settings.overloaded, -math.log(settings.feasible) / routes)
    share = settings.overloaded ** (1 - closing) * last**closing if closing < 1 else 0.0
    constants.rise = math.exp(settings.weight_step * (1 - share))
    constants.fall = math.exp(-settings.weight_step * share)
    constants.period = max(_SHORTEST_PERIOD, int(min(constants.stations, steps / _CHANGES)))


def repair(search: Search, temperature: float, last_step: float) -> None:
    """Try to end every overload, without counting beyond `last_step`."""
    totals = search.totals[0]
    for _ in range(_REPAIR_ROUNDS):
        if not totals.overloaded:
            return
        scale_weights(search, _REPAIR_FACTOR)
        steps = min(_REPAIR_STEPS * totals.overloaded, last_step - totals.steps)
        anneal(search, temperature, int(steps), True)

"""Steps at one temperature, under penalty weights that adapt."""

import math

from ...common.compiled import inline, kernel, random_below, random_share, unsigned
from .exchanges import eject, exchange_legs
from .recreate import ruin_and_recreate
from .state import Route, Search, keep_if_best, overload

_EXCHANGES, _EJECTIONS = 5, 5
"""How many of each a step of cheap moves tries."""


@kernel
def anneal(search: Search, temperature: float, steps: int, repairing: bool) -> None:
    """While `repairing`, the steps work at overloaded routes, and end when there is none."""
    totals, constants, rng = search.totals[0], search.constants[0], search.rng
    for _ in range(steps):
        if repairing and not totals.overloaded:
            break
        totals.steps += 1
        station = _on_overloaded_route(search) if repairing else _next_seed(search)
        if random_share(rng) >= constants.exchange_share:
            ruin_and_recreate(search, station, -temperature * math.log(random_share(rng)))
        else:
            for _ in range(_EXCHANGES):
                exchange_legs(search, station, -temperature * math.log(random_share(rng)))
            for _ in range(_EJECTIONS):
                eject(search, station, -temperature * math.log(random_share(rng)))
        keep_if_best(search)
        if totals.steps % constants.period == 0:
            _adapt_weights(search)


@inline
def _next_seed(search: Search) -> int:
    totals = search.totals[0]
    totals.turn = totals.turn + 1 if totals.turn + 1 < search.constants[0].seed_count else 0
    return unsigned(search.seeds[totals.turn])


@inline
def _on_overloaded_route(search: Search) -> int:
    constants = search.constants[0]
    number = random_below(search.rng, constants.nowhere)
    while search.routes[number].room >= 0:
        number = (number + 1) % constants.nowhere
    station = search.nodes[constants.stations + number].next
    for _ in range(random_below(search.rng, search.routes[number].stops)):
        station = search.nodes[station].next
    return station


@inline
def _adapt_weights(search: Search) -> None:
    constants = search.constants[0]
    for route in search.routes[: constants.nowhere]:
        if route.stops > 0:
            _scale_weight(search, route, constants.rise if route.room < 0 else constants.fall)


@kernel
def scale_weights(search: Search, factor: float) -> None:
    for route in search.routes[: search.constants[0].nowhere]:
        _scale_weight(search, route, factor)


@inline
def _scale_weight(search: Search, route: Route, factor: float) -> None:
    constants = search.constants[0]
    route.weight = min(max(route.weight * factor, constants.least_weight), constants.most_weight)
    route.penalty = route.weight * overload(constants, route.room)

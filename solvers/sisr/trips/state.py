"""The state of the search: the routes, what is known along them, and the best plan so far."""

from typing import Any, NamedTuple

from fdpbench.model.arrays import Ints

from ...common.clock import Stretch
from ...common.compiled import Rng, copy_into, inline, kernel, view
from ...common.rules import Rules, record

NOBODY = -1
CURRENT, SAVED, BEST = range(3)

_STRETCHES = " ".join(
    f"{stretch}_{part}"
    for stretch in ("before", "through", "onward", "after")
    for part in ("busy", "done", "latest")
)
STOP = record(
    "vehicle load prev next place first last key carried carried_key waiting",
    f"{_STRETCHES} ready since since_before load_latest price round_trip",
)
"""What is known at each station.

`prev` and `next` are the points beside it. Its trip has the places `first` to `last` of the route,
and the `load`, the `key` and the `ready` of all its stops; `carried` and `carried_key` count up
to this one. Four stretches of time lead from the start to the point `before` it and
`through` it, and to the end from it `onward` and from the point `after` it. `since` is the busy
time from the trip's loading through it. An unserved station has its place among the `waiting`,
and a `price`. A trip of its own is taken to add at least `round_trip`.
"""
ROUTE = record(
    "size trips overload broken touched saved_size best_size stale", "length cost service"
)
"""A route is `broken` if it breaks a rule but capacity, and `stale` if not the best plan's."""
TALLY = record(
    "steps used most_used overload touched removed waiting stale best_served best_step light_steps",
    "cost absence price best_cost",
)
"""`absence` is the price of the waiting stations, and `price` that of a millilitre of overload.

A station gets a route of its own only while fewer than `most_used` vehicles are `used`.
"""


class Day(NamedTuple):
    rules: Rules
    stops: Any
    routes: Any
    points: Ints
    """`[CURRENT, SAVED or BEST, vehicle, place]`"""
    near: Ints
    fleet: Ints
    """A row for each kind: how many of it are idle, how many there are, and then those vehicles."""
    lists: Ints
    """Rows of the TOUCHED vehicles, the REMOVED stations, the WAITING and the SERVABLE ones.

    STALE has the vehicles whose route is not the best plan's. ENDS is scratch space.
    """
    tally: Any
    settings: Any
    rng: Rng


IDLE, MEMBERS, FIRST_MEMBER = range(3)
TOUCHED, REMOVED, WAITING, SERVABLE, STALE, ENDS = range(6)


@inline
def before(stop: Any) -> Stretch:
    return stop.before_busy, stop.before_done, stop.before_latest


@inline
def through(stop: Any) -> Stretch:
    return stop.through_busy, stop.through_done, stop.through_latest


@inline
def onward(stop: Any) -> Stretch:
    return stop.onward_busy, stop.onward_done, stop.onward_latest


@inline
def after(stop: Any) -> Stretch:
    return stop.after_busy, stop.after_done, stop.after_latest


@view
def points_of(day: Day, vehicle: int) -> Ints:
    return day.points[CURRENT, vehicle, : day.routes[vehicle].size]


@inline
def objective(day: Day) -> float:
    tally = day.tally[0]
    return float(tally.cost + tally.absence + tally.price * tally.overload)


@inline
def touch(day: Day, vehicle: int) -> None:
    """Save the route before its first change in a step."""
    route, tally = day.routes[vehicle], day.tally[0]
    if not route.touched:
        route.touched, route.saved_size = True, route.size
        copy_into(day.points[SAVED, vehicle], points_of(day, vehicle))
        day.lists[TOUCHED, tally.touched] = vehicle
        tally.touched += 1


@inline
def resize(day: Day, vehicle: int, size: int) -> None:
    route = day.routes[vehicle]
    freed = (size == 0) - (route.size == 0)
    day.fleet[day.rules.tankers[vehicle].kind, IDLE] += freed
    day.tally[0].used -= freed
    route.size = size


@inline
def idle_vehicle(day: Day, kind: int) -> int:
    """The kind must have one."""
    place = FIRST_MEMBER
    while day.routes[day.fleet[kind, place]].size:
        place += 1
    return int(day.fleet[kind, place])


@inline
def start_waiting(day: Day, station: int) -> None:
    tally = day.tally[0]
    day.stops[station].waiting, day.lists[WAITING, tally.waiting] = tally.waiting, station
    tally.waiting += 1


@inline
def stop_waiting(day: Day, station: int) -> None:
    tally, place = day.tally[0], day.stops[station].waiting
    tally.waiting -= 1
    last = day.lists[WAITING, tally.waiting]
    day.lists[WAITING, place], day.stops[last].waiting = last, place
    day.stops[station].waiting = NOBODY


@kernel
def keep_if_best(day: Day) -> None:
    tally = day.tally[0]
    served = day.settings[0].servable - tally.waiting
    if tally.overload or served < tally.best_served:
        return
    if served > tally.best_served or tally.cost < tally.best_cost * (1 - 1e-12):
        tally.best_served, tally.best_cost, tally.best_step = served, tally.cost, tally.steps
        for vehicle in day.lists[STALE, : tally.stale]:
            route = day.routes[vehicle]
            copy_into(day.points[BEST, vehicle], points_of(day, vehicle))
            route.best_size, route.stale = route.size, False
        tally.stale = 0

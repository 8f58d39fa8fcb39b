"""The state of the search: the routes, what is known along them, and the incumbent."""

from typing import NamedTuple

from fdpbench.model.arrays import Ints

from ...common.clock import TimeSegment
from ...common.compiled import Rng, copy_into, inline, kernel, random_below, view
from ...common.records import Records
from ...common.rules import Rules
from .records import Kind, Route, StepSettings, Stop, Totals

NOBODY = -1
CURRENT, SAVED, INCUMBENT = range(3)


class State(NamedTuple):
    """Of the lists `touched`, `removed`, `unassigned` and `stale`, `totals` has the lengths."""

    rules: Rules
    stops: Records[Stop]
    """One for each station."""
    routes: Records[Route]
    """One for each vehicle."""
    points: Ints
    """`[CURRENT, SAVED or INCUMBENT, vehicle, place]`: a station, or a terminal for a reload."""
    near: Ints
    """For each station, the nearest others."""
    kinds: Records[Kind]
    """One for each kind of vehicle."""
    members: Ints
    """`[kind, number]`: the vehicles of each kind."""
    servable: Ints
    """The stations that some vehicle may serve."""
    touched: Ints
    """The vehicles whose routes this step has changed."""
    removed: Ints
    """The stations that this step has to insert."""
    unassigned: Ints
    """The servable stations that were on no route when this step began."""
    stale: Ints
    """The vehicles whose routes may differ from the incumbent's."""
    trip_ends: Ints
    """Scratch space for the first and last stations of trips."""
    totals: Records[Totals]
    """One record."""
    settings: Records[StepSettings]
    """One record."""
    rng: Rng


@inline
def before(stop: Stop) -> TimeSegment:
    return stop.before_busy, stop.before_done, stop.before_latest


@inline
def through(stop: Stop) -> TimeSegment:
    return stop.through_busy, stop.through_done, stop.through_latest


@inline
def onward(stop: Stop) -> TimeSegment:
    return stop.onward_busy, stop.onward_done, stop.onward_latest


@inline
def after(stop: Stop) -> TimeSegment:
    return stop.after_busy, stop.after_done, stop.after_latest


@view
def points_of(state: State, vehicle: int) -> Ints:
    return state.points[CURRENT, vehicle, : state.routes[vehicle].count]


@inline
def objective(state: State) -> float:
    totals = state.totals[0]
    return float(
        totals.cost + totals.unassigned_penalty + totals.overload_penalty * totals.overload
    )


@inline
def touch(state: State, vehicle: int) -> None:
    """Save the route before its first change in a step."""
    route, totals = state.routes[vehicle], state.totals[0]
    if not route.touched:
        route.touched, route.saved_count = True, route.count
        copy_into(state.points[SAVED, vehicle], points_of(state, vehicle))
        state.touched[totals.touched] = vehicle
        totals.touched += 1


@inline
def resize(state: State, vehicle: int, size: int) -> None:
    route = state.routes[vehicle]
    freed = (size == 0) - (route.count == 0)
    state.kinds[state.rules.tankers[vehicle].kind].idle += freed
    state.totals[0].used -= freed
    route.count = size


@inline
def idle_vehicle(state: State, kind: int) -> int:
    """The kind must have one."""
    number = 0
    while state.routes[state.members[kind, number]].count:
        number += 1
    return int(state.members[kind, number])


@inline
def random_neighbour(state: State, station: int, among: int) -> int:
    """One of the `among` nearest stations; the station itself if there is no other."""
    if not state.near.shape[1]:
        return station
    return int(state.near[station, random_below(state.rng, min(among, state.near.shape[1]))])


@inline
def add_unassigned(state: State, station: int) -> None:
    totals = state.totals[0]
    state.stops[station].slot, state.unassigned[totals.unassigned] = totals.unassigned, station
    totals.unassigned += 1


@inline
def drop_unassigned(state: State, station: int) -> None:
    totals, place = state.totals[0], state.stops[station].slot
    totals.unassigned -= 1
    last = state.unassigned[totals.unassigned]
    state.unassigned[place], state.stops[last].slot = last, place
    state.stops[station].slot = NOBODY


@kernel
def update_incumbent(state: State) -> None:
    totals = state.totals[0]
    served = len(state.servable) - totals.unassigned
    if totals.overload or served < totals.best_served:
        return
    if served > totals.best_served or totals.cost < totals.best_cost * (1 - 1e-12):
        totals.best_served, totals.best_cost, totals.best_step = served, totals.cost, totals.steps
        for vehicle in state.stale[: totals.stale]:
            route = state.routes[vehicle]
            copy_into(state.points[INCUMBENT, vehicle], points_of(state, vehicle))
            route.best_count, route.stale = route.count, False
        totals.stale = 0

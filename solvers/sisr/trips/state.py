"""The state of the search: the routes, what is known along them, and the incumbent."""

from typing import NamedTuple

from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import Rng, copy_into, inline, kernel, random_below, view
from ...common.records import Records
from ...common.rules import Rules, Tanker
from .records import Kind, Place, Route, StepSettings, Stop, Totals
from .timing import WarpSegment, minutes_late

NOBODY = -1
CURRENT, SAVED, INCUMBENT = range(3)


class State(NamedTuple):
    """Of the lists from `servable` to `stale`, `totals` has the lengths."""

    rules: Rules
    stops: Records[Stop]
    """One for each station."""
    routes: Records[Route]
    """One for each vehicle."""
    points: Ints
    """`[CURRENT, SAVED or INCUMBENT, vehicle, place]`: a station, or a terminal for a reload."""
    trial: Ints
    """Two rows of scratch space for a route: the one being tried, and the best so far."""
    worth: Ints
    """For each station. The plan whose stations are worth more is the better."""
    weights: Floats
    """For each station, the factor of its penalty that its priority gives."""
    near: Ints
    """For each station, the nearest others."""
    orderings: Floats
    """`[row, station]`: keys by which the removed stations may be sorted."""
    kinds: Records[Kind]
    """One for each kind of vehicle."""
    members: Ints
    """`[kind, number]`: the vehicles of each kind."""
    servable: Ints
    """The stations that some vehicle may serve, near ones together. A region has only its own."""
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
    candidates: Ints
    """Scratch space for the stations beside which another may fit."""
    place: Records[Place]
    """One record, for the station that is being inserted."""
    totals: Records[Totals]
    """One record."""
    settings: Records[StepSettings]
    """One record."""
    rng: Rng


@inline
def before(stop: Stop) -> WarpSegment:
    return stop.before_span, stop.before_warp, stop.before_earliest, stop.before_latest


@inline
def through(stop: Stop) -> WarpSegment:
    return stop.through_span, stop.through_warp, stop.through_earliest, stop.through_latest


@inline
def onward(stop: Stop) -> WarpSegment:
    return stop.onward_span, stop.onward_warp, stop.onward_earliest, stop.onward_latest


@inline
def after(stop: Stop) -> WarpSegment:
    return stop.after_span, stop.after_warp, stop.after_earliest, stop.after_latest


@inline
def lateness(state: State, tanker: Tanker, route: WarpSegment) -> float:
    return surcharged(state, minutes_late(tanker, route))


@inline
def surcharged(state: State, minutes: float) -> float:
    """Without the surcharge, the search would linger where a route is only just late."""
    return minutes + state.settings[0].late_surcharge if minutes else 0.0


@inline
def penalties(state: State, route: Route) -> float:
    totals = state.totals[0]
    return totals.overload_penalty * route.overload + totals.lateness_penalty * route.lateness


@view
def points_of(state: State, vehicle: int) -> Ints:
    return state.points[CURRENT, vehicle, : state.routes[vehicle].count]


@inline
def objective(state: State) -> float:
    totals = state.totals[0]
    overload = totals.overload_penalty * totals.overload
    reloads = totals.reload_penalty * totals.reloads
    late = totals.lateness_penalty * totals.lateness if totals.late else 0.0
    return totals.cost + totals.unassigned_penalty + overload + late + reloads


@inline
def touch(state: State, vehicle: int) -> None:
    """Save the route before its first change in a step."""
    route, totals = state.routes[vehicle], state.totals[0]
    if not route.touched:
        route.touched, route.saved_count = True, route.count
        route.saved_first_terminal, route.saved_lateness = route.first_terminal, route.lateness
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
    """NOBODY if the kind has none."""
    for vehicle in state.members[kind]:
        if not (state.routes[vehicle].count or state.routes[vehicle].foreign):
            return int(vehicle)
    return NOBODY


@inline
def random_station(state: State) -> int:
    return int(state.servable[random_below(state.rng, state.totals[0].servable)])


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
    totals.worth -= state.worth[station]


@inline
def drop_unassigned(state: State, station: int) -> None:
    totals, place = state.totals[0], state.stops[station].slot
    totals.unassigned -= 1
    totals.worth += state.worth[station]
    last = state.unassigned[totals.unassigned]
    state.unassigned[place], state.stops[last].slot = last, place
    state.stops[station].slot = NOBODY


@kernel
def update_incumbent(state: State) -> None:
    totals = state.totals[0]
    if totals.overload or totals.late or totals.worth < totals.best_worth:
        return
    if totals.worth > totals.best_worth or totals.cost < totals.best_cost * (1 - 1e-12):
        totals.best_worth, totals.best_served = totals.worth, totals.servable - totals.unassigned
        totals.best_cost, totals.best_step = totals.cost, totals.steps
        for vehicle in state.stale[: totals.stale]:
            route = state.routes[vehicle]
            copy_into(state.points[INCUMBENT, vehicle], points_of(state, vehicle))
            route.best_count, route.stale = route.count, False
            route.best_first_terminal = route.first_terminal
        totals.stale = 0

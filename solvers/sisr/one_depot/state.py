"""The state of the search: routes as doubly linked rings, and the incumbent.

Nodes 0..n-1 are the stations. Node n + r is the depot as route r's first and last node.
"""

from typing import NamedTuple

from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import Rng, inline, kernel, unsigned
from ...common.records import Index, Record, Records
from .layout import Legs


class Node(Record):
    next: Index
    prev: Index
    route: Index
    next_point: Index
    """The row of `next` in the leg matrix."""
    prev_point: Index
    leg_out: float
    """The cost of the leg to `next`."""
    leg_in: float
    demand: float
    """Whole millilitres."""


class Route(Record):
    room: float
    """Whole millilitres left; negative if the route is overloaded."""
    weight: float
    """What a millilitre of overload costs on this route."""
    penalty: float
    """The cost of its present overload."""
    stops: int
    ruined_at: int
    """The last step that took a string from it."""


class Totals(Record):
    travel: float
    change: float
    """What the present move has added to travel and penalties so far."""
    overloaded: int
    """The number of overloaded routes."""
    steps: int
    turn: int
    """The place in `Search.seeds` of the last step's station."""
    idle: Index
    """A route that had no stops when it was last sought."""
    best_travel: float
    best_served: int
    best_step: int


class Constants(Record):
    """What stays the same during a slice of steps."""

    stations: Index
    """Their number, which is also the depot's row in the leg matrix."""
    nowhere: Index
    """The route of a station that is taken out, or outside the region. No place in it is cheap."""
    seed_count: int
    capacity: float
    surcharge: float
    """Millilitres that any overload counts on top. Without them a few litres too many linger."""
    steepness: float
    """Overload also counts by its square times this, or one route would take all far stations."""
    longest_string: float
    most_strings: float
    places: int
    exchange_share: float
    period: int
    """The number of steps between two changes of the weights."""
    rise: float
    """The factor of an overloaded route's weight at such a change."""
    fall: float
    least_weight: float
    most_weight: float


class Removal(Record):
    station: Index
    behind: Index
    """The node that it followed."""


class Notes(NamedTuple):
    """Scratch space for one step."""

    removals: Records[Removal]
    queue: Ints
    """The removed stations, in the order in which they go back."""
    keys: Floats
    gaps: Ints
    """The nodes behind which a string was taken out."""
    ruined: Ints
    """The routes that lost a string."""
    costs: Floats
    """The cost of each place that is tried for a station."""
    places: Ints
    stops: Ints
    """The stations of the routes that an exchange makes."""


class Search(NamedTuple):
    legs: Legs
    near: Ints
    """For each station, the nearest others."""
    near_legs: Floats
    depot_legs: Floats
    nodes: Records[Node]
    routes: Records[Route]
    seeds: Ints
    """The stations of the region, in the order in which steps work at them."""
    best: Ints
    """Each node's `next` in the incumbent."""
    totals: Records[Totals]
    constants: Records[Constants]
    notes: Notes
    rng: Rng


@inline
def overload(constants: Constants, room: float) -> float:
    """The millilitres that count against a route with this much room."""
    excess = -room if room < 0 else 0.0
    surcharge = excess * constants.surcharge
    surcharge = surcharge if surcharge < constants.surcharge else constants.surcharge
    return surcharge + excess + constants.steepness * excess * excess


@inline
def extra_penalty(constants: Constants, route: Route, added: float) -> float:
    """What the route's penalty grows by with `added` more millilitres."""
    return route.weight * overload(constants, route.room - added) - route.penalty


@inline
def point_of(search: Search, node: int) -> int:
    return min(unsigned(node), search.constants[0].stations)


@inline
def link(search: Search, tail: int, head: int) -> None:
    first, second = search.nodes[unsigned(tail)], search.nodes[unsigned(head)]
    first.next, second.prev = head, tail
    first.next_point, second.prev_point = point_of(search, head), point_of(search, tail)
    first.leg_out = second.leg_in = search.legs[second.prev_point, first.next_point]


@inline
def set_room(search: Search, route: Route, room: float) -> None:
    totals, penalty = search.totals[0], route.weight * overload(search.constants[0], room)
    totals.overloaded += (room < 0) - (route.room < 0)
    totals.change += penalty - route.penalty
    route.room, route.penalty = room, penalty


@inline
def add_travel(search: Search, travel: float) -> None:
    totals = search.totals[0]
    totals.travel += travel
    totals.change += travel


@kernel
def remove(search: Search, station: int) -> None:
    node = search.nodes[unsigned(station)]
    route = search.routes[node.route]
    link(search, node.prev, node.next)
    add_travel(search, search.nodes[node.prev].leg_out - node.leg_in - node.leg_out)
    set_room(search, route, route.room + node.demand)
    route.stops -= 1
    node.route = search.constants[0].nowhere


@kernel
def insert(search: Search, station: int, behind: int) -> None:
    node, before = search.nodes[unsigned(station)], search.nodes[unsigned(behind)]
    route, replaced = search.routes[before.route], before.leg_out
    link(search, station, before.next)
    link(search, behind, station)
    add_travel(search, node.leg_in + node.leg_out - replaced)
    set_room(search, route, route.room - node.demand)
    route.stops += 1
    node.route = before.route


@kernel
def set_route(search: Search, number: int, stops: Ints) -> None:
    """Give the route these stops. The caller sees to the total travel."""
    depot = last = search.constants[0].stations + number
    load = 0.0
    for station in stops:
        link(search, last, station)
        search.nodes[station].route = number
        load += search.nodes[station].demand
        last = station
    link(search, last, depot)
    search.routes[number].stops = len(stops)
    set_room(search, search.routes[number], search.constants[0].capacity - load)


@inline
def keep_if_best(search: Search) -> None:
    totals = search.totals[0]
    if not totals.overloaded and totals.travel < totals.best_travel * (1 - 1e-12):
        totals.best_travel, totals.best_step = totals.travel, totals.steps
        for number in range(len(search.nodes)):
            search.best[number] = search.nodes[number].next

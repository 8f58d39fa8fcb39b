"""The records of the search. Loads are in millilitres, and times in minutes."""

from ...common.records import Record


class Stop(Record):
    """What is known at a station.

    Unless it is on a route, only `vehicle`, `slot`, `penalty` and `round_trip` count.
    """

    vehicle: int
    """The vehicle that serves it, or NOBODY."""
    room: int
    """The most demand that its trip may still take; NO_LIMIT if the hold may be overloaded."""
    free_orders: int
    """The most orders that its trip may still take."""
    slot: int
    """Its place in the list of the unassigned stations, or NOBODY."""
    penalty: float
    """What it costs to leave it unassigned."""
    round_trip: float
    """A trip of its own is taken to add at least this cost."""
    place: int
    """Its place among the points of its route."""
    prev: int
    """The point before it."""
    next: int
    """The point after it."""
    first: int
    """The place of its trip's first stop."""
    last: int
    """The place of its trip's last stop."""
    load: int
    """The demand of all the stops of its trip."""
    key: int
    """The sum of their keys."""
    ready: float
    """The earliest start of loading for them."""
    carried: int
    """The demand of its trip's stops up to and including this one."""
    carried_orders: int
    """The number of their orders."""
    carried_key: int
    """The sum of their keys."""
    before_span: float
    before_warp: float
    before_earliest: float
    before_latest: float
    """These four are the time segment from the route's start through the point before it."""
    through_span: float
    through_warp: float
    through_earliest: float
    through_latest: float
    """The time segment from the route's start through this stop."""
    onward_span: float
    onward_warp: float
    onward_earliest: float
    onward_latest: float
    """The time segment from this stop to the route's end."""
    after_span: float
    after_warp: float
    after_earliest: float
    after_latest: float
    """The time segment from the point after it to the route's end."""


class Route(Record):
    """What is known of a vehicle's route."""

    count: int
    """How many points it has."""
    saved_count: int
    """How many it had when this step began, if it is `touched`."""
    best_count: int
    """How many it has in the incumbent."""
    trips: int
    """How many times it loads."""
    first_terminal: int
    """The point at which its first trip loads: its start, unless it starts empty."""
    saved_first_terminal: int
    """The same when this step began, if it is `touched`."""
    best_first_terminal: int
    """The same in the incumbent."""
    overload: int
    """The load above the capacity, summed over its trips."""
    lateness: float
    """The minutes by which it is late, with the surcharge for being late at all."""
    saved_lateness: float
    """The same when this step began, if it is `touched`."""
    spare: float
    """The minutes that its vehicle may work, less those of driving, loading and unloading."""
    broken: bool
    """Whether it breaks a rule that no penalty covers."""
    touched: bool
    """Whether this step has changed it."""
    stale: bool
    """Whether it may differ from the incumbent's route."""
    foreign: bool
    """Whether the vehicle belongs to another region, so that this search must leave it idle."""
    length: float
    """The sum of its legs."""
    service: float
    """The sum of its stations' own costs."""
    cost: float
    """Its fixed cost, its length times the vehicle's factor, and its service."""


class Kind(Record):
    """A set of interchangeable vehicles."""

    example: int
    """One of them."""
    idle: int
    """How many of them have no route."""


class Place(Record):
    """The cheapest way found so far to insert a station."""

    cost: float
    """What it adds to the objective."""
    vehicle: int
    """The route that takes the station; NOBODY for a new one."""
    place: int
    """The place in that route; NOBODY while none is found."""
    reload_before: int
    """The terminal of a new reload just before the station, or NO_TERMINAL."""
    reload_after: int
    """The same just after the station."""
    kind: int
    """Unless it is NOBODY, an idle vehicle of this kind takes the route."""
    first_terminal: int
    """Where that route's first trip then loads, if the route was tried as a whole."""
    lateness: float
    """Its lateness in that trial."""


class Totals(Record):
    """Sums over the current plan, the lengths of the state's lists, and the incumbent's figures."""

    steps: int
    """How many steps have been made."""
    sweep: int
    """It counts up with the steps, and says where among the servable stations the seeds lie."""
    cost: float
    """The cost of all routes, without penalties."""
    overload: int
    """The overload of all routes."""
    overload_penalty: float
    """The penalty for a millilitre of overload."""
    feasible_steps: int
    """How many steps have ended without overload since that penalty last changed."""
    lateness: float
    """The lateness of all routes."""
    late: int
    """How many routes are late."""
    lateness_penalty: float
    """The penalty for a minute of lateness."""
    punctual_steps: int
    """How many steps have ended with no late route since that penalty last changed."""
    unassigned_penalty: float
    """The sum of the penalties of the unassigned stations."""
    reloads: int
    """The reloads of all routes."""
    reload_penalty: float
    """The penalty for each of them."""
    used: int
    """How many vehicles have a route."""
    most_used: int
    """A station gets a route of its own only while fewer vehicles than this are used."""
    mean_trip: float
    """The mean number of stops on a trip."""
    servable: int
    """The length of `State.servable`."""
    touched: int
    """The length of `State.touched`."""
    removed: int
    """The length of `State.removed`."""
    unassigned: int
    """The length of `State.unassigned`."""
    stale: int
    """The length of `State.stale`."""
    worth: int
    """The worth of the stations that are served."""
    best_worth: int
    """The same in the incumbent."""
    best_served: int
    """How many stations the incumbent serves."""
    best_cost: float
    """The incumbent's cost."""
    best_step: int
    """The step that found the incumbent."""


class StepSettings(Record):
    """What a step needs of `TripSettings`, and what is worked out from the problem."""

    string: float
    """The most stops in a removed string."""
    strings: int
    """The most strings in a step. 0 gives as many as take out `removed` stations on average."""
    removed: float
    """The mean number of stations that a step takes out."""
    split: float
    """The share of strings that keep some stops in their middle."""
    depth: float
    """The chance that such a string keeps no further stop."""
    places: int
    """A station is tried beside this many near stations."""
    blink: int
    """One near station in this many is overlooked."""
    chains: float
    """The share of steps that exchange parts of routes."""
    swaps: float
    """The share of the other steps that first move a route to another vehicle."""
    fresh: float
    """The share of steps in which a new route is offered at a discount."""
    draws: int
    """An unassigned seed is the one of highest priority among this many drawn."""
    by_priority: float
    """The share of steps that insert the stations of higher priority first."""
    feasible: float
    """The share of steps without overload that the penalty aims at."""
    penalty_growth: float
    """The factor by which an unassigned station's penalty rises each time that penalties adapt."""
    least_overload_penalty: float
    """The floor of the penalty for a millilitre of overload."""
    most_overload_penalty: float
    """Its ceiling, at which any overload costs more than leaving a station out."""
    spare_vehicles: int
    """A new trip is tried on this many random routes, besides those that a step has changed."""
    punctual: float
    """The share of steps with no late route that the penalty aims at."""
    late_surcharge: float
    """The minutes that a route is charged for being late at all."""
    least_lateness_penalty: float
    """The floor of the penalty for a minute of lateness."""
    most_lateness_penalty: float
    """Its ceiling, at which any lateness costs more than leaving a station out."""
    most_unassigned_penalty: float
    """More than any plan costs. Times a station's weight, it is the ceiling of its penalty."""
    reach: float
    """An exchange of legs that adds more than this is not tried."""
    longest: int
    """The most points in a route."""
    reloads: bool
    """Whether any vehicle may make several trips."""
    larger: bool
    """Whether the vehicles differ in capacity."""
    detours_only_add: bool
    """Whether legs obey the triangle inequality, so that a step may give up early."""

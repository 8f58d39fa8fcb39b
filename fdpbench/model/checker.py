"""The checker: the only code whose scores reach a user. No solver shares any of it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import InitVar, dataclass

from .instance import Instance
from .itinerary import Drive, Itinerary
from .litres import millilitres
from .plan import Plan, Route
from .ranking import Standing
from .resumed import ResumedDrive

BETA = 4


@dataclass(frozen=True)
class Score:
    """What a plan achieves, and every rule that it breaks."""

    stations: int
    served: int
    travel: float
    service: float
    violations: tuple[str, ...]
    unserved: tuple[str, ...]
    high_and_low: InitVar[tuple[int, int]] = (0, 0)
    """No field, because users' programs unpack `astuple(score)` into six values."""

    def __post_init__(self, high_and_low: tuple[int, int]) -> None:
        vars(self)["high_and_low"] = high_and_low

    @property
    def high(self) -> int:
        """How many of the served stations have a high priority."""
        return int(vars(self)["high_and_low"][0])

    @property
    def low(self) -> int:
        return int(vars(self)["high_and_low"][1])

    @property
    def normal(self) -> int:
        return self.served - self.high - self.low

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float:
        return self.travel + self.service

    @property
    def standing(self) -> Standing:
        return Standing(self.stations, self.served, self.travel, self.cost, self.high, self.low)

    @property
    def fitness(self) -> float:
        """The paper's Eq. 1."""
        return fitness_of(self.stations, self.served, self.cost)


def fitness_of(stations: int, served: int, cost: float) -> float:
    return cost / served * (1 + math.pow(stations - served, BETA)) if served else math.inf


def check(instance: Instance, plan: Plan) -> Score:
    """Score `plan`, and list in words each rule that it breaks."""
    violations = [*_unknown_and_repeated(instance, plan), *_out_of_service(plan)]
    charges: list[float] = []
    served: set[str] = set()
    for route, drive in _drives(instance, plan):
        served.update(route.stops)
        charges += drive.charges
        violations += drive.violations()
    delivered = [millilitres(s.demand) for s in instance.stations if s.id in served]
    priorities = Counter(s.priority for s in instance.stations if s.id in served)
    return Score(
        stations=len(instance.stations),
        served=len(delivered),
        travel=math.fsum(charges),
        service=instance.service_rate * (sum(delivered) / 1000),
        violations=tuple(violations),
        unserved=tuple(station.id for station in instance.stations if station.id not in served),
        high_and_low=(priorities["high"], priorities["low"]),
    )


def itineraries(instance: Instance, plan: Plan) -> tuple[Itinerary, ...]:
    """The trips, the loading and the timetable of each route that has any."""
    return tuple(drive.itinerary() for _, drive in _drives(instance, plan))


def drive_of(instance: Instance, route: Route, now: float | None = None) -> Drive | None:
    """None if it has nothing to drive, or no vehicle. `now` is its plan's."""
    if route.past and route.past.entries:
        return ResumedDrive(instance, route)
    vehicle = instance.vehicle_named.get(route.vehicle)
    if vehicle is None or not (route.stops or route.reloads):
        return None
    return Drive(instance, vehicle, route, max(now or 0.0, route.past.free if route.past else 0.0))


def _drives(instance: Instance, plan: Plan) -> Iterator[tuple[Route, Drive]]:
    now = plan.now
    for route in plan.routes:
        if drive := drive_of(instance, route, now):
            yield route, drive


def _out_of_service(plan: Plan) -> Iterator[str]:
    """Of tankers that never set out. A resumed drive speaks for the others."""
    for route in plan.routes:
        if route.past and route.past.out_of_service and route.stops and not route.past.entries:
            yield f"vehicle {route.vehicle} is out of service, but has stops"


def _unknown_and_repeated(instance: Instance, plan: Plan) -> Iterator[str]:
    """A vehicle or a station of the past may have left the instance since."""
    past = [(route, route.past) for route in plan.routes if route.past]
    retired = {route.vehicle for route, own in past if own.entries or not route.stops}
    served = {(route.vehicle, stop) for route, own in past for stop in own.served}
    for vehicle, routes in Counter(route.vehicle for route in plan.routes).items():
        if vehicle not in instance.vehicle_named and vehicle not in retired:
            yield f"vehicle {vehicle} is not in the fleet"
        elif routes > 1:
            yield f"vehicle {vehicle} has {routes} routes; it may have one"
    visitors = defaultdict(list)
    for route in plan.routes:
        for stop in route.stops:
            if stop in instance.station_point:
                visitors[stop].append(route.vehicle)
            elif (route.vehicle, stop) not in served or route.stops.count(stop) > 1:
                what = "a junction" if stop in instance.network.index else "not in the instance"
                yield f"vehicle {route.vehicle} stops at {stop}, which is {what}"
    for stop, by in visitors.items():
        if len(by) > 1:
            names = " and ".join(f"vehicle {vehicle}" for vehicle in dict.fromkeys(by))
            yield f"station {stop} is served {len(by)} times, by {names}"

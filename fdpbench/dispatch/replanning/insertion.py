"""Fitting open orders into the routes one by one, which changes as few routes as there are orders.

It also makes the choices that no solver is given: another terminal for a tanker that is out, a stop
among those aboard, and turning back for an order that matters more than those aboard.
"""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import islice

from ...model.litres import millilitres
from ...model.parties import Station
from ...model.plan import Reload, trips_of
from ...model.resumed import cargo_of
from .repair import Repair
from .steadiness import Steadiness
from .tanker import Days, Steps, Tanker, stops_in

_MOST_PLACES_WEIGHED, _MOST_ROUTES_CHECKED = 100_000, 4_000
"""In one pass. They bound its time on a large day, whose other orders are left to the solver."""
_MOST_ORDERS, _MOST_TURNS = 100, 200


class Insertion:
    def __init__(self, steadiness: Steadiness) -> None:
        self._steadiness, self._tankers = steadiness, steadiness.tankers
        self._instance = instance = steadiness.instance
        self._rows = instance.depot_point | instance.station_point

    def with_orders(self, days: Days, orders: Sequence[Station]) -> Days:
        """`orders` are open, and those of the highest priority come first."""
        places = sum(len(steps) + 1 for steps in days.values())
        orders = orders[: min(_MOST_ORDERS, 1 + _MOST_PLACES_WEIGHED // places)]
        tries, left = _MOST_ROUTES_CHECKED // max(1, len(orders)), []
        for station in orders:
            if longer := self._with(days, station, tries):
                days = longer
            else:
                left.append(station)
        for station in left:
            days = self._turned_back_for(days, station, _MOST_TURNS // len(left))
        return days

    def _with(self, days: Days, station: Station, tries: int) -> Days | None:
        options = (
            (detour + self._price(name, days[name]), name, place, added)
            for name, tanker in self._tankers.items()
            if self._may_serve(tanker, station)
            for detour, place, added in self._places(tanker, days[name], station)
        )
        for _, name, place, added in nsmallest(tries, options, key=lambda option: option[0]):
            steps = days[name][:place] + added + days[name][place:]
            if self._tankers[name].can_drive(steps):
                return days | {name: steps}
        return None

    def _price(self, name: str, steps: Steps) -> float:
        return 0.0 if self._steadiness.is_changed(name, steps) else self._steadiness.price

    def _may_serve(self, tanker: Tanker, station: Station) -> bool:
        is_open = tanker.past is None or tanker.past.free <= station.hours[-1][1] + 1
        return tanker.in_service and is_open and station.admits(tanker.name)

    def _places(
        self, tanker: Tanker, steps: Steps, station: Station
    ) -> Iterator[tuple[float, int, Steps]]:
        """Each with an estimate of its cost, and the steps that it adds there."""
        vehicle, stop = tanker.vehicle, station.id
        here = tanker.past.places[-1] if tanker.past and tanker.past.places else vehicle.start
        nodes = [here, *(s.at if isinstance(s, Reload) else s for s in steps), vehicle.end]
        fixed = 0.0 if steps or tanker.has_begun else vehicle.fixed_cost

        def option(place: int, *added: str | Reload) -> tuple[float, int, Steps]:
            way = [nodes[place], *(s.at if isinstance(s, Reload) else s for s in added)]
            way.append(nodes[place + 1])
            detour = sum(map(self._cost, way, way[1:])) - self._cost(way[0], way[-1])
            return fixed + vehicle.cost_factor * detour, place, added

        first, trips = 0, trips_of(steps)
        for number, trip in enumerate(trips):
            last = first + len(trip.stops)
            if self._has_room(tanker, trip.stops, station, is_first=not number):
                yield from (option(place, stop) for place in range(first, last + 1))
            if last or not tanker.loads_at_start:
                yield from (option(last, Reload(node), stop) for node in vehicle.reload_at)
            first = last + 1
        if steps and tanker.loads_at_start:
            yield from (option(0, stop, Reload(node)) for node in vehicle.reload_at)

    def _has_room(
        self, tanker: Tanker, stops: Sequence[str], station: Station, is_first: bool
    ) -> bool:
        if is_first and not tanker.loads_at_start:
            return bool(tanker.past and tanker.past.aboard.get(station.id) == cargo_of(station))
        stations, points = self._instance.stations, self._instance.station_point
        load = station.demand + sum(stations[points[stop]].demand for stop in stops)
        return millilitres(load) <= millilitres(tanker.vehicle.capacity) + 1

    def _cost(self, tail: str | None, head: str | None) -> float:
        """0 from a junction, and where there is no way: the checker has the last word."""
        if tail not in self._rows:
            return 0.0
        cost = float(self._instance.leg_costs[self._rows[tail], self._rows[head]])
        return cost if cost < float("inf") else 0.0

    def _turned_back_for(self, days: Days, station: Station, tries: int) -> Days:
        """A tanker that is out loads the order next, and what it then misses is fitted in anew."""
        stations, points, best = self._instance.stations, self._instance.station_point, days
        for name, sooner in islice(self._ways_back(days, station), tries):
            tanker = self._tankers[name]
            if not tanker.can_drive(sooner):
                continue
            later = days[name][len(tanker.in_hand(days[name])) :]
            new = days | {name: Repair().mended(tanker, sooner + later)}
            for stop in (stop for stop in stops_in(days[name]) if stop not in new[name]):
                new = self._with(new, stations[points[stop]], tries) or new
            if self._steadiness.is_better(new, best):
                best = new
        return best

    def _ways_back(self, days: Days, station: Station) -> Iterator[tuple[str, Steps]]:
        """Those that give up the fewest stops aboard come first."""
        hands = {
            name: tanker.in_hand(days[name])
            for name, tanker in self._tankers.items()
            if tanker.has_begun and self._may_serve(tanker, station)
        }
        for given_up in range(1 + max(map(len, hands.values()), default=0)):
            for name, hand in hands.items():
                for node in self._tankers[name].vehicle.reload_at if given_up <= len(hand) else ():
                    yield name, (*hand[: len(hand) - given_up], Reload(node), station.id)

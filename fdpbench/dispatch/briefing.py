"""A plan as people read it. The page and the workbook both show this."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..model.checker import Score, check, itineraries
from ..model.instance import Instance
from ..model.itinerary import Call, Itinerary
from ..model.litres import in_litres, millilitres
from ..model.parties import Station, Vehicle
from ..model.plan import Plan, Route
from ..model.rules.compartments import Fill
from ..model.rules.times import Span, clock
from .faults import Faults
from .hours import span_in_words, window_of
from .labels import labels_in_words
from .printed_plan import priority_in_words, served_by_priority
from .unserved import explain_unserved


class Hold(NamedTuple):
    """A compartment on one trip. A tanker without compartments has one for each product."""

    number: int | None
    size: float | None
    product: str
    litres: float
    stations: tuple[str, ...]


class Stop(NamedTuple):
    call: Call
    station: Station | None
    delivery: str
    fault: str
    """What it breaks, in a few words, or nothing."""
    span: Span | None
    """When it may begin. Of a station's several windows, the one that is used."""

    @property
    def window(self) -> str:
        return span_in_words(self.span)

    @property
    def place(self) -> str | None:
        return self.call.place or ("on the road" if self.call.action == "break" else None)


@dataclass(frozen=True)
class Sheet:
    """One driver's day."""

    vehicle: Vehicle
    day: Itinerary
    stops: list[Stop]
    holds: list[list[Hold] | None]
    """For each trip; None if it cannot be loaded."""

    @property
    def litres(self) -> float:
        return sum(stop.call.litres for stop in self.stops if stop.station)


@dataclass(frozen=True)
class Briefing:
    instance: Instance
    plan: Plan
    score: Score
    sheets: list[Sheet]
    unserved: dict[str, str]
    changes: Sequence[str]

    @classmethod
    def of(
        cls, instance: Instance, plan: Plan, changes: Sequence[str] = (), solved: bool = True
    ) -> Self:
        score = check(instance, plan)
        sheets = [
            _sheet(instance, route, day)
            for route in plan.routes
            for day in itineraries(instance, Plan((route,)))
        ]
        unserved = explain_unserved(instance, score.unserved, solved)
        return cls(instance, plan, score, sheets, unserved, changes)

    @property
    def timed(self) -> bool:
        return "times" in self.instance.rules

    def station(self, name: str) -> Station:
        return self.instance.stations[self.instance.station_point[name]]

    def totals(self) -> dict[str, str]:
        score, calls = self.score, [sheet.day.timetable for sheet in self.sheets]
        totals = {
            "served": f"{score.served:,} of {score.stations:,}",
            **served_by_priority(self.instance, score.unserved),
            "delivered": litres(sum(sheet.litres for sheet in self.sheets)),
            "tankers": f"{len(self.sheets):,} of {len(self.instance.vehicles):,}",
            "trips": f"{sum(len(sheet.day.trips) for sheet in self.sheets):,}",
            "travel": amount(score.travel),
        }
        totals |= {"cost": amount(score.cost)} if score.service else {}
        if self.timed and calls:
            starts = [day[0].begins for day in calls]
            if any(day[0].action == "start" for day in calls):
                totals["first start"] = moment(min(starts))
                starts = [call.begins for day in calls for call in day if call.action == "load"]
            totals["first loading"] = moment(min(starts, default=math.inf))
            totals["last return"] = moment(max(day[-1].leaves for day in calls))
        return totals


def litres(volume: float) -> str:
    return in_litres(millilitres(volume))


def amount(cost: float) -> str:
    return f"{cost:,.2f}".rstrip("0").removesuffix(".") if math.isfinite(cost) else "no way"


def moment(minute: float) -> str:
    return clock(minute) if math.isfinite(minute) else "never"


def remarks(station: Station) -> str:
    """Its priority unless that is normal, and its labels."""
    return "; ".join(filter(None, (priority_in_words(station), labels_in_words(station))))


def _sheet(instance: Instance, route: Route, day: Itinerary) -> Sheet:
    vehicle, points = instance.vehicle_named[day.vehicle], instance.station_point
    trips = [
        [instance.stations[points[s]] for s in trip.stops if s in points] for trip in day.trips
    ]
    holds = [
        None if fills is None else [*_holds(vehicle, stations, fills)]
        for stations, fills in zip(trips, day.loading, strict=True)
    ]
    stops, faults = [], Faults(instance, route, day)
    for call in day.timetable:
        station = instance.stations[points[str(call.place)]] if call.action == "unload" else None
        delivery = _delivery(station, holds[call.trip - 1]) if station else ""
        if call.action == "start":
            delivery = "leave empty"
        elif call.action == "break" and vehicle.driver_break:
            delivery = f"rest {vehicle.driver_break.minutes:.15g} min"
        fault, span = ", ".join(faults.at(call)), window_of(instance, day, call)
        stops.append(Stop(call, station, delivery, fault, span))
    return Sheet(vehicle, day, stops, holds)


def _holds(vehicle: Vehicle, stations: list[Station], fills: Sequence[Fill]) -> Iterator[Hold]:
    def takers(product: str) -> tuple[str, ...]:
        return tuple(station.id for station in stations if product in station.wanted)

    if not vehicle.compartments:
        for product in dict.fromkeys(name for station in stations for name in station.wanted):
            total = sum(station.wanted.get(product, 0) for station in stations) / 1000
            yield Hold(None, None, product, total, takers(product))
    by_number = {fill.compartment: fill for fill in fills}
    for number, part in enumerate(vehicle.compartments, 1):
        if fill := by_number.get(number):
            who = (fill.station,) if fill.station else takers(fill.product)
            yield Hold(number, part.litres, fill.product, fill.litres, who)
        else:
            yield Hold(number, part.litres, "", 0.0, ())


def _delivery(station: Station, holds: list[Hold] | None) -> str:
    parts = []
    for product, volume in station.wanted.items():
        own = (h for h in holds or () if h.product == product and station.id in h.stations)
        sources = "+".join(str(hold.number) for hold in own if hold.number)
        parts.append(f"{product} {in_litres(volume)}{f' from {sources}' * bool(sources)}".strip())
    return "; ".join(parts)

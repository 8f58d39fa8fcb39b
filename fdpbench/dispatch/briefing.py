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
from ..model.plan import Plan
from ..model.rules.compartments import Fill
from ..model.rules.times import TOLERANCE, clock, limits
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

    @property
    def window(self) -> str:
        opens, closes = (self.station and self.station.window) or (None, None)
        if opens is None:
            return "" if closes is None else f"until {clock(closes)}"
        return f"from {clock(opens)}" if closes is None else f"{clock(opens)}–{clock(closes)}"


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
        sheets = [_sheet(instance, day) for day in itineraries(instance, plan)]
        unserved = explain_unserved(instance, score.unserved, solved)
        return cls(instance, plan, score, sheets, unserved, changes)

    @property
    def timed(self) -> bool:
        return "times" in self.instance.rules

    def totals(self) -> dict[str, str]:
        score, calls = self.score, [sheet.day.timetable for sheet in self.sheets]
        totals = {
            "served": f"{score.served:,} of {score.stations:,}",
            "delivered": litres(sum(sheet.litres for sheet in self.sheets)),
            "tankers": f"{len(self.sheets):,} of {len(self.instance.vehicles):,}",
            "trips": f"{sum(len(sheet.day.trips) for sheet in self.sheets):,}",
            "travel": amount(score.travel),
        }
        totals |= {"cost": amount(score.cost)} if score.service else {}
        if self.timed and calls:
            totals["first loading"] = moment(min(day[0].begins for day in calls))
            totals["last return"] = moment(max(day[-1].leaves for day in calls))
        return totals


def litres(volume: float) -> str:
    return in_litres(millilitres(volume))


def amount(cost: float) -> str:
    return f"{cost:,.2f}".rstrip("0").removesuffix(".") if math.isfinite(cost) else "no way"


def moment(minute: float) -> str:
    return clock(minute) if math.isfinite(minute) else "never"


def _sheet(instance: Instance, day: Itinerary) -> Sheet:
    vehicle, points = instance.vehicle_named[day.vehicle], instance.station_point
    trips = [
        [instance.stations[points[s]] for s in trip.stops if s in points] for trip in day.trips
    ]
    holds = [
        None if fills is None else [*_holds(vehicle, stations, fills)]
        for stations, fills in zip(trips, day.loading, strict=True)
    ]
    stops = []
    for call in day.timetable:
        station = instance.stations[points[str(call.place)]] if call.action == "unload" else None
        delivery = _delivery(station, holds[call.trip - 1]) if station else ""
        stops.append(Stop(call, station, delivery, ", ".join(_faults(vehicle, day, call, station))))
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


def _faults(vehicle: Vehicle, day: Itinerary, call: Call, station: Station | None) -> Iterator[str]:
    """The checker's own sentences stand beside these."""
    if call.leg == math.inf:
        yield "no way here"
    if call.action == "load" and day.loading[call.trip - 1] is None:
        yield "cannot be loaded"
    if station and not station.admits(vehicle.id):
        yield "may not enter"
    pin = day.trips[call.trip - 1].loads_at
    if call.action == "load":
        latest = math.inf if pin is None else pin
    else:
        latest = limits(station.window if station else vehicle.shift)[1]
    if latest + TOLERANCE < call.begins < math.inf:
        yield "too late"

"""A plan as people read it. The page and the workbook both show this."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..model.calls import Call, Cargo, Entry
from ..model.checker import Score, check, itineraries
from ..model.instance import Instance
from ..model.itinerary import Itinerary
from ..model.litres import in_litres, millilitres
from ..model.parties import Station, Vehicle
from ..model.plan import Plan, Route
from ..model.resumed import vehicle_of
from ..model.rules.compartments import Fill
from ..model.rules.times import Span, clock
from ..model.timetables import entries_ahead
from ..model.units import AmountUnit, in_measure
from .call_windows import span_in_words, window_of
from .compartment_draws import Draw, draws_of
from .fault_marks import Faults
from .labels import labels_in_words
from .outdated_deliveries import outdated_deliveries
from .printed_plan import priority_in_words, served_by_priority, state_in_words
from .reasons.unserved import explain_unserved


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
    done: bool
    """Whether it had begun when the day was replanned."""
    draws: Sequence[Draw]
    """Of a delivery from compartments."""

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
    route: Route
    day: Itinerary
    stops: list[Stop]
    holds: list[list[Hold] | None]
    """For each trip; None if it cannot be loaded."""
    notes: list[str]
    """What the driver must know beyond the stops."""

    @property
    def deliveries(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.call.action == "unload"]

    @property
    def trips(self) -> int:
        return sum(stop.call.action == "load" for stop in self.stops)

    @property
    def litres(self) -> float:
        return sum(stop.call.litres for stop in self.deliveries)


@dataclass(frozen=True)
class Briefing:
    instance: Instance
    plan: Plan
    score: Score
    sheets: list[Sheet]
    unserved: dict[str, str]
    changes: Sequence[str]
    changed: Sequence[str]
    """The vehicles whose sheets must be printed again."""

    @classmethod
    def of(
        cls,
        instance: Instance,
        plan: Plan,
        changes: Sequence[str] = (),
        solved: bool = True,
        changed: Sequence[str] = (),
    ) -> Self:
        score = check(instance, plan)
        sheets = [
            _sheet(instance, route, day)
            for route in plan.routes
            for day in itineraries(instance, Plan((route,)))
        ]
        unserved = explain_unserved(instance, score.unserved, solved, plan)
        return cls(instance, plan, score, sheets, unserved, changes, changed)

    @property
    def timed(self) -> bool:
        return "times" in self.instance.rules

    def station(self, name: str) -> Station:
        return self.instance.stations[self.instance.station_point[name]]

    def driving(self, sheets: Sequence[Sheet]) -> dict[str, str]:
        """Their distance or driving time, where the travel is something else."""
        units = self.instance.units
        if units.legs in (None, "money", units.travel):
            return {}
        driven = math.fsum(stop.call.leg for sheet in sheets for stop in sheet.stops)
        name = "distance" if units.legs in ("m", "km", "mi") else "driving time"
        return {name: in_measure(driven, units.legs)}

    def totals(self) -> dict[str, str]:
        units = self.instance.units
        score, calls = self.score, [sheet.day.timetable for sheet in self.sheets]
        outdated = sum(
            len(outdated_deliveries(self.instance, sheet.day.vehicle, sheet.day.past))
            for sheet in self.sheets
        )
        delivered = "delivered" if self.plan.now is None else "delivered and to deliver"
        totals = {
            "served": f"{score.served:,} of {score.stations:,}",
            **served_by_priority(self.instance, score.unserved),
            **({"served, but the order has changed since": f"{outdated:,}"} if outdated else {}),
            delivered: litres(sum(sheet.litres for sheet in self.sheets), units.amounts),
            "tankers": f"{len(self.sheets):,} of {len(self.instance.vehicles):,}",
            "trips": f"{sum(sheet.trips for sheet in self.sheets):,}",
            **self.driving(self.sheets),
            "travel": in_measure(score.travel, units.travel),
        }
        totals |= {"cost": in_measure(score.cost, units.travel)} if score.service else {}
        if self.timed and calls:
            starts = [day[0].begins for day in calls]
            if any(day[0].action == "start" for day in calls):
                totals["first start"] = moment(min(starts))
                starts = [call.begins for day in calls for call in day if call.action == "load"]
            totals["first loading"] = moment(min(starts, default=math.inf))
            totals["last return"] = moment(max(day[-1].leaves for day in calls))
        if self.plan.now is not None:
            totals["replanned at"] = moment(self.plan.now)
        return totals


def litres(volume: float, unit: AmountUnit) -> str:
    return in_litres(millilitres(volume), unit)


def moment(minute: float) -> str:
    return clock(minute) if math.isfinite(minute) else "never"


def remarks(station: Station) -> str:
    """Its priority unless that is normal, and its labels."""
    return "; ".join(filter(None, (priority_in_words(station), labels_in_words(station))))


def _sheet(instance: Instance, route: Route, day: Itinerary) -> Sheet:
    vehicle, points = vehicle_of(instance, day.vehicle), instance.station_point
    entries = [*(day.past.entries if day.past else ()), *entries_ahead(instance, day)]
    cargoes = [_cargoes(day, entries, trip) for trip in range(1, len(day.loading) + 1)]
    draws = [draws_of(fills or (), own) for fills, own in zip(day.loading, cargoes, strict=True)]
    holds = [
        None if fills is None else [*_holds(vehicle, own, fills, drawn)]
        for fills, own, drawn in zip(day.loading, cargoes, draws, strict=True)
    ]
    unit = instance.units.amounts
    stops, faults = [], Faults(instance, route, day)
    outdated = outdated_deliveries(instance, day.vehicle, day.past)
    for number, (call, entry) in enumerate(zip(day.timetable, entries, strict=True)):
        point = points.get(str(call.place)) if call.action == "unload" else None
        station = None if point is None or call.place in outdated else instance.stations[point]
        fault, span = ", ".join(faults.at(call)), window_of(instance, day, call)
        drawn = draws[call.trip - 1].get(str(call.place), []) if call.action == "unload" else []
        task = _draws_in_words(drawn, unit) or _task(entry, holds[call.trip - 1], unit)
        stops.append(Stop(call, station, task, fault, span, number < day.calls_made, drawn))
    return Sheet(vehicle, route, day, stops, holds, [*state_in_words(instance, day)])


def _cargoes(day: Itinerary, entries: Sequence[Entry], trip: int) -> dict[str, Cargo]:
    """What the trip carries for each station, in the order of their first calls, if any."""
    cargoes: dict[str, Cargo] = {}
    past = day.past if day.past and trip <= len(day.past.loadings) else None
    for number, (call, cargo, _) in enumerate(entries):
        if cargo is None or call.trip != trip:
            continue
        if past is None or number < day.calls_made or past.aboard.get(str(call.place)) == cargo:
            cargoes.setdefault(str(call.place), cargo)
    is_in_hand = past is not None and trip == len(past.loadings)
    return cargoes | day.left_over if is_in_hand else cargoes


def _holds(
    vehicle: Vehicle,
    cargoes: Mapping[str, Cargo],
    fills: Sequence[Fill],
    draws: Mapping[str, list[Draw]],
) -> Iterator[Hold]:
    def takers(product: str) -> tuple[str, ...]:
        return tuple(name for name, cargo in cargoes.items() if product in (cargo.products or ()))

    def may_draw(station: str, number: int) -> bool:
        return station not in draws or any(draw.compartment == number for draw in draws[station])

    if not (fills or vehicle.compartments):
        totals: Counter[str] = Counter()
        for cargo in cargoes.values():
            totals.update(cargo.products or {})
        yield from (Hold(None, None, p, total / 1000, takers(p)) for p, total in totals.items())
    sizes = {number: part.litres for number, part in enumerate(vehicle.compartments, 1)}
    by_number = {fill.compartment: fill for fill in fills}
    for number in sorted({*sizes, *by_number}):
        if fill := by_number.get(number):
            who = (fill.station,) if fill.station else takers(fill.product)
            who = tuple(station for station in who if may_draw(station, number))
            yield Hold(number, sizes.get(number), fill.product, fill.litres, who)
        else:
            yield Hold(number, sizes[number], "", 0.0, ())


def _task(entry: Entry, holds: list[Hold] | None, unit: AmountUnit) -> str:
    call, cargo = entry.call, entry.cargo
    if call.action == "unload" and cargo:
        return _delivery(str(call.place), cargo, holds, unit)
    if call.action == "break":
        minutes = call.leaves - call.begins
        return f"rest {round(minutes, 6):.15g} min" if math.isfinite(minutes) else "rest"
    tasks = {"start": "leave empty", "failed": "not delivered", "pass": "nothing here; drive on"}
    return tasks.get(call.action, "")


def _delivery(station: str, cargo: Cargo, holds: list[Hold] | None, unit: AmountUnit) -> str:
    if cargo.products is None:
        return cargo.in_words(unit)
    parts = []
    for product, volume in cargo.products.items():
        own = (h for h in holds or () if h.product == product and station in h.stations)
        sources = "+".join(str(hold.number) for hold in own if hold.number)
        fuel = f"{product} {in_litres(volume, unit)}".strip()
        parts.append(f"{fuel} from {sources}" if sources else fuel)
    return "; ".join(parts)


def _draws_in_words(draws: Sequence[Draw], unit: AmountUnit) -> str:
    """Such as 'diesel 9,000 l (7,000 l from 1, 2,000 l from 2); petrol 500 l from 3'."""
    parts = []
    for product in dict.fromkeys(draw.product for draw in draws):
        own = [draw for draw in draws if draw.product == product]
        words = ", ".join(f"{in_litres(d.millilitres, unit)} from {d.compartment}" for d in own)
        if len(own) > 1:
            words = f"{in_litres(sum(draw.millilitres for draw in own), unit)} ({words})"
        parts.append(f"{product} {words}".strip())
    return "; ".join(parts)

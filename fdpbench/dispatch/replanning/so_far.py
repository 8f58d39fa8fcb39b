"""What a tanker has done by now, by the timetable that its driver has, and where that leaves it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...model.calls import Call, Cargo, Entry
from ...model.instance import Instance
from ...model.past import Leg, Past
from ...model.plan import Route
from ...model.rules.times import TOLERANCE, clock


class SoFar(NamedTuple):
    past: Past
    planned: tuple[Entry, ...]
    """The calls of the driver's timetable that have not begun."""


def so_far(instance: Instance, route: Route, now: float, late: float, stopped: bool) -> SoFar:
    """A tanker that is `late` has done what its timetable shows by that much before `now`."""
    before, shown = route.past or Past(0.0, 0.0), route.shown or ()
    reached = now - late - TOLERANCE
    begun = sum(entry.call.begins < reached for entry in shown)
    entries, planned = before.entries + shown[:begun], shown[begun:]
    stopped = stopped or before.out_of_service
    if not entries:
        due = planned[0].call.begins if planned and late else max(now, before.free)
        return SoFar(Past(now, max(now, due + late), out_of_service=stopped), planned)
    leaves = entries[-1].call.leaves if begun else before.free
    is_held = begun or before.free > before.now or (planned and not before.way)
    free = max(now, leaves + late) if is_held and leaves >= reached else now
    past = Past(now, free, entries, (), _aboard(before, shown, begun), stopped)
    if stopped:
        return SoFar(past, planned)
    drives = [*_drives(leaves, (entry.call for entry in planned))]
    way: list[Leg] = []
    if drives and (leaves < reached or (_rests_away(entries) if begun else before.way)):
        place, cost, minutes = drives.pop(0)
        arrives = leaves + minutes
        way.append(Leg(place, cost, arrives + late if arrives >= reached else arrives))
    # Nothing is known of a node that is gone, but for the way on that was planned from there.
    for place, cost, minutes in drives:
        if [None, *past.places, *(leg.place for leg in way)][-1] in instance.network.index:
            break
        way.append(Leg(place, cost, max([free, *(leg.arrives for leg in way)]) + minutes))
    return SoFar(replace(past, way=tuple(way)), planned)


def _aboard(before: Past, shown: Sequence[Entry], begun: int) -> dict[str, Cargo]:
    aboard = dict(before.aboard)
    for call, *_ in shown[:begun]:
        if call.action == "load":
            aboard = {
                str(e.call.place): e.cargo for e in shown if e.cargo and e.call.trip == call.trip
            }
        elif call.action == "unload":
            aboard.pop(str(call.place), None)
    return aboard


def _rests_away(entries: Sequence[Entry]) -> bool:
    """Whether the last call is a break that began after the tanker had left the place before."""
    last = entries[-1].call
    return last.action == "break" and last.place != entries[-2].call.place


def _drives(leaves: float, calls: Iterable[Call]) -> Iterator[tuple[str, float, float]]:
    """The goal, the cost and the minutes of each leg, without a break that lies on it."""
    for call in calls:
        if call.action == "break":
            leaves += call.leaves - call.arrives
        elif call.place is not None:
            yield call.place, call.leg, call.arrives - leaves
            leaves = call.leaves


def with_failure(days: dict[str, SoFar], station: str, late: Mapping[str, float]) -> str:
    """Mark the station's delivery as not made, and return its tanker. The fuel stays aboard."""
    for name, (past, planned) in days.items():
        for number, entry in enumerate(past.entries):
            if (entry.call.action, entry.call.place) != ("unload", station) or not entry.cargo:
                continue
            failure = entry._replace(call=entry.call._replace(action="failed", litres=0.0))
            entries = (*past.entries[:number], failure, *past.entries[number + 1 :])
            kept = {station: entry.cargo} if entry.call.trip == len(past.loadings) else {}
            days[name] = SoFar(
                replace(past, entries=entries, aboard={**past.aboard, **kept}), planned
            )
            return name
    raise InputError(f"--failed names {station}, but {_no_delivery(days, station, late)}")


def _no_delivery(days: dict[str, SoFar], station: str, late: Mapping[str, float]) -> str:
    tried = any(e.cargo and e.call.place == station for d in days.values() for e in d.past.entries)
    earlier = "its earlier failure is on record already"
    for name, (past, planned) in days.items():
        for call in (e.call for e in planned if e.cargo and e.call.place == station):
            due = clock(call.begins + late.get(name, 0.0))
            return (
                f"{f'{earlier}, and ' * tried}{name} has not begun that delivery by "
                f"{clock(past.now)}; it is due at {due}{' with its delay' * (name in late)}, so "
                "--now must be later than that"
            )
    return earlier if tried else "the plan has no delivery there"

"""The minute that `--now` means. A time of day recurs, and a plan's day may pass midnight."""

import math
from collections.abc import Iterator
from numbers import Real

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.instance import Instance
from ...model.plan import Plan
from ...model.rules.times import LATEST, TOLERANCE, Hours, clock, limits
from ..route_sheet.timetable import minute_in

_DAY = 1440
_AROUND_A_NIGHT = 180
"""The minutes before and after the work that still belong to a day which passes midnight."""
_MOST_DAYS = 1000


def minute_of(now: str | float, instance: Instance, plan: Plan) -> float:
    """`plan` has its timetables."""
    given = minute_in(now.strip()) if isinstance(now, str) else now
    if not isinstance(given, Real) or not 0 <= (minute := float(given)) <= LATEST:
        raise InputError(f"--now is {quoted(now)}; it must be a time like 10:30")
    *inner, (first, last) = spans = [*_spans(instance, plan)]
    readings = [minute]
    if isinstance(now, str) and minute < _DAY and "day" not in now:
        days = range(int(first // _DAY), int(last // _DAY) + 1)
        readings = [minute + _DAY * day for day in days[:_MOST_DAYS]]
    if not (readings := [reading for reading in readings if first <= reading <= last]):
        raise InputError(
            f"--now is {clock(minute)}, which is outside the plan's day; its work lasts from "
            f"{clock(inner[-1][0])} to {clock(inner[-1][1])}"
        )
    recorded = plan.now or 0.0
    if not (later := [reading for reading in readings if reading + TOLERANCE >= recorded]):
        raise InputError(
            f"--now is {clock(readings[-1], recorded)}, and the plan has the day on record until "
            f"{clock(recorded, readings[-1])}; give that time or a later one"
        )
    chosen = next(r for opens, closes in spans for r in later if opens <= r <= closes)
    if len(readings) > 1:
        notice(f"{now} falls within the plan's day more than once, and is read as {clock(chosen)}")
    return max(chosen, recorded)


def _spans(instance: Instance, plan: Plan) -> Iterator[Hours]:
    """The hours of the timetable, then with the shifts, and last the whole of the plan's day."""
    entries = [
        e for r in plan.routes for e in (*(r.past.entries if r.past else ()), *(r.shown or ()))
    ]
    minutes = [minute for entry in entries for minute in (entry.call.begins, entry.call.leaves)]
    if minutes := [*minutes, *filter(None, [plan.now])]:
        yield min(minutes), max(minutes)
    minutes += [
        end for vehicle in instance.vehicles for end in vehicle.shift or () if end is not None
    ]
    if any(limits(vehicle.shift)[1] == math.inf for vehicle in instance.vehicles):
        minutes += [station.ready for station in instance.stations if station.ready]
        minutes += [
            end for s in instance.stations for w in s.hours for end in w if 0 < end < math.inf
        ]
    first, last = min(minutes, default=0.0), max(minutes, default=0.0)
    yield first, last
    midnight = first // _DAY * _DAY
    if last <= midnight + _DAY:
        yield midnight, max(last, midnight + _DAY - TOLERANCE)
    else:
        yield max(0.0, first - _AROUND_A_NIGHT), last + _AROUND_A_NIGHT

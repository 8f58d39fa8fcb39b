"""Times: windows, shifts and the timetable that keeps them, in minutes from the first midnight."""

import math
from collections.abc import Iterator, Sequence, Sized
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ...errors import InputError
from ...messages.wording import quoted
from ..limits import require_amount

TOLERANCE = 1e-6
LATEST = 1e9
"""Beyond this, floating point cannot tell times apart to the tolerance."""
Span: TypeAlias = tuple[float | None, float | None]
Hours: TypeAlias = tuple[float, float]
"""A span whose open ends are 0 and infinity."""


@dataclass(frozen=True, kw_only=True)
class Opening:
    window: Span | None = None
    """When unloading may begin. Either end may be None."""
    service_time: float = 0.0
    ready: float = 0.0
    """The loading of its trip begins no earlier."""

    def _check_opening(self) -> None:
        object.__setattr__(self, "window", checked_span("window", self.window))
        require_amount("service_time", self.service_time, LATEST)
        require_amount("ready", self.ready, LATEST)

    @property
    def is_timed(self) -> bool:
        return bool(self.window or self.service_time or self.ready)


@dataclass(frozen=True, kw_only=True)
class Shift:
    shift: Span | None = None
    """The first loading begins within it, and the route ends within it."""
    max_duration: float | None = None

    def _check_shift(self) -> None:
        object.__setattr__(self, "shift", checked_span("shift", self.shift))
        require_amount("max_duration", self.max_duration or 0, LATEST)

    @property
    def is_timed(self) -> bool:
        return bool(self.shift) or self.max_duration is not None


def checked_span(name: str, span: Span | None) -> Span | None:
    if span is None:
        return None
    if not isinstance(span, Sized) or len(span) != 2:
        raise InputError(f"the {name} is {quoted(span)}; it must be two times")
    for end in span:
        require_amount(f"a time of the {name}", end or 0, LATEST)
    first, last = limits(span)
    if last < first:
        raise InputError(
            f"the {name} closes at {last:g}, before it opens at {first:g}; "
            "for the next day add 1440"
        )
    return None if tuple(span) == (None, None) else (span[0], span[1])


def limits(span: Span | None) -> Hours:
    first, last = span or (None, None)
    return first or 0.0, math.inf if last is None else last


class Step(NamedTuple):
    """A loading, an unloading or the end of a route."""

    drive: float
    """The minutes from the step before."""
    earliest: float
    latest: float
    """Both limit the step's beginning."""
    takes: float


class Moment(NamedTuple):
    arrives: float
    begins: float
    leaves: float


def timetable(steps: Sequence[Step], tolerance: float = 0.0) -> list[Moment]:
    """The shortest timetable, and the earliest among those. One that is late stays as early."""
    early = moments_from(steps, steps[0].earliest)
    waited, slack = 0.0, math.inf
    for step, moment in zip(steps, early, strict=True):
        waited += moment.begins - moment.arrives
        slack = min(slack, waited + max(0.0, step.latest + tolerance - moment.begins))
    delay = min(waited, slack)
    return moments_from(steps, steps[0].earliest + delay) if 0 < delay < math.inf else early


def moments_from(steps: Sequence[Step], now: float) -> list[Moment]:
    """Each step as soon as it may begin, if the route sets out `now`."""
    moments = []
    for step in steps:
        begins = max(now + step.drive, step.earliest)
        moments.append(Moment(now + step.drive, begins, now := begins + step.takes))
    return moments


def late_steps(steps: Sequence[Step], start: float = 0.0) -> Iterator[tuple[int, float]]:
    """Each step that cannot begin in time, with the soonest that it can."""
    for place, moment in enumerate(moments_from(steps, max(start, steps[0].earliest))):
        if moment.begins > steps[place].latest + TOLERANCE:
            yield place, moment.begins


def too_long(vehicle: Shift, duration: float, with_break: bool) -> str | None:
    """A sentence without its subject, the vehicle."""
    if vehicle.max_duration is None or duration <= vehicle.max_duration + TOLERANCE:
        return None
    digits = 1 if duration - vehicle.max_duration > 0.1 else 6
    out = f"{round(duration, digits):.15g} minutes{' with its driver_break' if with_break else ''}"
    return f"is out for {out}; its max_duration is {vehicle.max_duration:.15g}"


def clock(minutes: float, unlike: float | None = None) -> str:
    """'06:05', or '01:30 on day 2'; with seconds where it would look the same as `unlike`."""
    precise = unlike is not None and round(minutes) == round(unlike)
    seconds = math.ceil(60 * minutes) if precise else 60 * round(minutes)
    day, seconds = divmod(seconds, 86_400)
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}{f':{seconds % 60:02}' * precise}"
    return f"{text} on day {day + 1}" if day else text

"""Times as people type them, and the occurrences of a daily window that matter to a day's work."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from ...messages.wording import quoted
from ...model.rules.times import Hours, Span, limits
from ..tables.dates import Order, dated
from ..tables.numbers import clock_minutes, means_none
from ..tables.table import Line
from ..tables.titles import squeezed
from ..tables.units import HHMM

DAY = 1440
_ALWAYS = """24h h24 24hr 24hrs 24hour 24hours 247 24x7 24 24std 24horas 24ore any anytime always
allday open24h open24hours ganztags ganztagig durchgehend immer siempre sempre toujours 24h24
24h24h"""
_BETWEEN = re.compile(r"\s*[-–—~]\s*|\s+(?:to|till|until|bis|à|a|al|alle|tot|do)\s+", re.IGNORECASE)
_SEVERAL = re.compile(r"\s*[;,/&|+\n]\s*|\s+(?:and|or|und|et|y|e)\s+", re.IGNORECASE)
_FROM = re.compile(r"(?:from|after|ab|von|de|dès|dalle|desde|>=?)\s*(.+)", re.IGNORECASE)
_UNTIL = re.compile(r"(?:until|till|before|by|bis|vor|avant|entro|hasta|<=?)\s*(.+)", re.IGNORECASE)
_BARE = re.compile(r"(\d\d?)(?:[.,]?([0-5]\d))?\s*(h|uhr|hrs?)?", re.IGNORECASE)


class Typed(NamedTuple):
    opens: float | None
    closes: float | None
    recurs: bool
    """Whether it is a time of day, and neither a date nor a plain number of minutes."""


def hhmm_minutes(cell: str) -> float | None:
    """630, 0630, 6.30 and 6 as times of day."""
    form = _BARE.fullmatch(re.sub(r"(?<=\d[.,]\d)$", "0", cell))
    minutes = form and 60 * int(form[1]) + int(form[2] or 0)
    return minutes if minutes is not None and minutes <= DAY else None


def is_always(cell: str) -> bool:
    return means_none(cell) or (squeezed(cell) in _ALWAYS.split() and not cell.isdecimal())


def spans_typed(cell: str) -> list[Span] | None:
    """Of a cell like '06:00-09:00; 14-18'. None if it is unknown, or could mean two things."""
    if is_always(cell):
        return []
    spans = [_span_typed(part) for part in _SEVERAL.split(cell) if part]
    known = [span for span in spans if span]
    return known if known and len(known) == len(spans) else None


def _span_typed(text: str) -> Span | None:
    until, since = _UNTIL.fullmatch(text), _FROM.fullmatch(text)
    ends = _BETWEEN.split(until[1] if until else since[1] if since else text)
    minutes = [minute for minute in map(_end_typed, ends) if minute is not None]
    if len(minutes) != len(ends):
        return None
    if len(ends) == 2 and not until:
        return None if _is_ambiguous(ends, *minutes) else (minutes[0], minutes[1])
    if len(ends) > 1 or not (until or since) or _may_be_the_afternoon(ends[0], minutes[0] + 60):
        return None
    return (None, minutes[0] or DAY) if until else (minutes[0], None)


def _may_be_the_afternoon(text: str, minute: float) -> bool:
    """5 and 5:00 may be 17:00, and 05:00 may not."""
    return minute < 480 and bool(re.fullmatch(r"[1-9](?:[:.]\d\d)?", text))


def _runs_into_the_afternoon(last: str, opens: float, closes: float) -> bool:
    return (
        closes < opens <= 780 and opens < closes + 720 and _may_be_the_afternoon(last, closes - 120)
    )


def _end_typed(text: str) -> float | None:
    words = {"noon": 720.0, "midnight": 0.0}
    minutes = words.get(
        text.casefold(), clock_minutes(re.sub(r"(?<=\d)\.(?=\d\d\s*[ap])", ":", text))
    )
    return hhmm_minutes(text) if minutes is None else minutes


def _is_ambiguous(ends: Sequence[str], opens: float, closes: float) -> bool:
    """8-5 and 6-10pm may mean the afternoon, and 360-720 may be minutes."""
    if all(re.fullmatch(r"[1-9]\d{2,3}", end) for end in ends):
        return all(int(end) % 15 == 0 for end in ends) or bool(opens % 15 or closes % 15)
    is_bare = re.fullmatch(r"[1-9]\d?(?:[:.]\d\d)?", ends[0]) and 0 < opens < 720
    if is_bare and re.search(r"p\.?m", ends[1], re.IGNORECASE):
        return opens + 720 < closes
    return _runs_into_the_afternoon(ends[1], opens, closes)


class Clock(NamedTuple):
    """Reads times as minutes from the first midnight of `day`."""

    day: date | None = None
    order: Order | None = None

    def moment(self, line: Line, name: str, closing: bool = False) -> tuple[float | None, bool]:
        """And whether it recurs."""
        cell = line.cell(name)
        if not cell or is_always(cell):
            return None, False
        if (when := dated(cell)) and self.day and (when.minutes is not None or not when.rest):
            minutes = DAY * closing if when.minutes is None else when.minutes
            return DAY * (when.day(self.order) - self.day).days + minutes, False
        if (clock := clock_minutes(cell)) is not None:
            return clock, clock < DAY or (closing and clock == DAY)
        if (unit := line.table.columns[name].unit) == HHMM:
            if (typed := hhmm_minutes(cell)) is None:
                raise line.fault(name, f"it is {quoted(cell)}; it must be a time like 630 or 06:30")
            return typed, True
        minutes = line.number_in(name, cell)
        return minutes, unit is not None and unit.factor != 1 and minutes <= DAY

    def spans(self, line: Line, first: str, last: str, both: str) -> list[Typed]:
        """From two columns, or from one. None at all means no limit."""
        (opens, daily), (closes, closes_daily) = (
            self.moment(line, first),
            self.moment(line, last, True),
        )
        if cell := line.optional_text(both):
            if (opens, closes) != (None, None):
                raise line.fault(
                    both, f"it is {quoted(cell)}; it must stand in place of {first} and {last}"
                )
            return self._of_one_cell(line, both, cell)
        if opens is None and closes is None:
            return []
        if opens is None and closes == 0 and closes_daily:
            closes = DAY
        if (
            daily
            and closes_daily
            and _runs_into_the_afternoon(line.cell(last), opens or 0, closes or 0)
        ):
            cause = "may be in the afternoon or in the night; write it like 17:00 or 05:00"
            raise line.fault(last, f"{quoted(line.cell(last))} {cause}")
        if opens is not None and closes is not None and closes_daily and not daily:
            closes += max(0.0, opens // DAY * DAY) if dated(line.cell(first)) else 0
        return _in_order(
            [(opens, closes)], (daily or opens is None) and (closes_daily or closes is None)
        )

    def _of_one_cell(self, line: Line, name: str, cell: str) -> list[Typed]:
        when, first = dated(cell) if self.day else None, 0
        if when and self.day:
            first = DAY * (when.day(self.order) - self.day).days
        if (spans := spans_typed(when.rest if when else cell)) is None:
            raise line.fault(name, f"it is {quoted(cell)}; it must be like 06:00-12:00")
        if when:
            spans = [(first + (a or 0), first + (DAY if b is None else b)) for a, b in spans]
        return _in_order(spans, not when and all((end or 0) <= DAY for s in spans for end in s))


def _in_order(spans: Iterable[Span], recurs: bool) -> list[Typed]:
    """An end before its start is on the next day, and 00:00-00:00 is the whole of it."""
    typed = []
    for opens, closes in spans:
        if recurs and opens == closes == 0:
            return []
        if opens is not None and closes is not None and closes < opens:
            closes += DAY * math.ceil((opens - closes) / DAY)
        typed.append(Typed(opens, closes, recurs))
    return typed


def occurrences(typed: Iterable[Typed], shifts: Sequence[Span | None]) -> list[Span]:
    """Those that overlap a shift, in order and apart. If none does, the ones that were typed."""
    typed, hours = list(typed), {limits(shift) for shift in shifts if shift}
    has_no_shift = not all(shifts)
    spans = [span for own in typed for span in _occurring(own, hours, has_no_shift)]
    spans = spans or [(own.opens, own.closes) for own in typed]
    joined: list[Span] = []
    for opens, closes in sorted(spans, key=limits):
        if joined and (opens or 0) <= limits(joined[-1])[1]:
            ends = (joined[-1][1], closes)
            joined[-1] = joined[-1][0], None if None in ends else max(end or 0 for end in ends)
        else:
            joined.append((opens and max(0.0, opens), closes and max(0.0, closes)))
    return joined


def _occurring(typed: Typed, shifts: set[Hours], has_no_shift: bool) -> list[Span]:
    opens, closes, recurs = typed
    if not recurs:
        return [(opens, closes)]
    if opens is None or closes is None:
        known = [*shifts, *[None] * has_no_shift]
        minute = (
            next_time(closes, known, closing=True) if opens is None else next_time(opens, known)
        )
        return [(None, minute) if opens is None else (minute, None)]
    days = {0} if has_no_shift else set()
    for starts, ends in shifts:
        first = math.floor((starts - closes) / DAY) + 1
        if ends == math.inf:
            days |= {first, max(0, first)}
        else:
            days.update(range(first, min(first + 31, math.ceil((ends - opens) / DAY))))
    return [(opens + DAY * day, closes + DAY * day) for day in days]


def next_time(
    minute: float | None, shifts: Sequence[Span | None], closing: bool = False
) -> float | None:
    """A lone time of day before all shifts is the next day's, where a shift passes midnight.

    An opening stays if it is nearer to the first shift's start than to the last one's end.
    """
    hours = [*map(limits, shifts)]
    starts, ends = min(start for start, _ in hours), max(end for _, end in hours)
    if minute is None or starts <= minute or not DAY < ends < math.inf:
        return minute
    return minute + DAY if closing or minute + DAY - ends < starts - minute else minute

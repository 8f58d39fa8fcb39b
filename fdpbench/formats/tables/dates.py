"""Dates, with or without a time of day, as exports and people write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from typing import Literal, NamedTuple, TypeAlias

from .numbers import clock_minutes
from .sheet import DateCell
from .titles import squeezed

Order: TypeAlias = Literal["day first", "month first"]
_MONTHS = (
    "jan ene gen, feb fev, mar maer, apr abr avr, may mai mag mei, jun juin giu, jul juil lug, "
    "aug ago aou, sep set, oct okt ott out, nov, dec dez dic"
)
_YEARS = range(1950, 3000)
"""Outside these, a date is some program's way to write none."""
_DATED = re.compile(
    r"(?:[^\W\d_]{2,10}\.?,? )??(?:"
    r"(?P<iso>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?"
    r"|(?P<one>\d\d?)(?P<mark>[-/.])(?P<two>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)"
    r"|(?P<nth>\d\d?)(?:st|nd|rd|th|\.)?[- ](?:de )?(?P<name>[^\W\d_]{3,10})\.?"
    r"[- ](?:de )?(?P<of>\d{4}|\d\d)"
    r"|(?P<first>[^\W\d_]{3,10})\.? (?P<then>\d\d?)(?:st|nd|rd|th)?,? (?P<last>\d{4})"
    r")(?:(?:T|,? +)(?P<time>.+))?"
)


class Dated(NamedTuple):
    readings: dict[Order, date]
    """Two that differ for a cell like 03/02/2026."""
    rest: str
    """What follows the date."""
    minutes: float | None
    """Of the rest, if that is a time of day."""

    def day(self, order: Order | None) -> date:
        return self.readings.get(order or "day first") or next(iter(self.readings.values()))


def dated(cell: str) -> Dated | None:
    if isinstance(cell, DateCell) and cell.moment.year in _YEARS:
        moment = cell.moment
        minutes = 60 * moment.hour + moment.minute + moment.second / 60
        return Dated(_either_way(moment.date()), "", minutes)
    if len(cell) > 80 or not (form := _DATED.fullmatch(cell)) or not (readings := _readings(form)):
        return None
    rest = re.sub(r"(?<=:\d\d:\d\d)(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?$", "", form["time"] or "")
    return Dated(readings, rest, clock_minutes(rest))


def _either_way(day: date) -> dict[Order, date]:
    return {"day first": day, "month first": day}


def _readings(form: re.Match[str]) -> dict[Order, date]:
    if form["iso"]:
        day = _date(form["iso"], int(form["month"]), form["day"])
    elif form["name"] or form["first"]:
        month = _month(form["name"] or form["first"])
        day = _date(form["of"] or form["last"], month, form["nth"] or form["then"])
    else:
        both: dict[Order, date | None] = {
            "day first": _date(form["year"], int(form["two"]), form["one"]),
            "month first": None
            if form["mark"] == "."
            else _date(form["year"], int(form["one"]), form["two"]),
        }
        return {order: day for order, day in both.items() if day}
    return _either_way(day) if day else {}


def _month(name: str) -> int:
    beginnings = (tuple(own.split()) for own in _MONTHS.split(","))
    return next((n for n, own in enumerate(beginnings, 1) if squeezed(name).startswith(own)), 0)


def _date(year: str, month: int, day: str) -> date | None:
    with suppress(ValueError):
        found = date(int(year) + 2000 * (len(year) == 2), month, int(day))
        return found if found.year in _YEARS else None
    return None


def looks_like_a_day(cell: str) -> bool:
    """Also without its year, like 2-Mar."""
    return any(
        map(
            dated,
            (cell, f"{cell} 2024", f"{cell}-2024", f"{cell.rstrip('.')}.2024" * cell.endswith(".")),
        )
    )


def from_serial(cell: str) -> str | None:
    """The date that a spreadsheet has saved as its count of days."""
    is_one = re.fullmatch(r"\d{5}(?:\.0+)?", cell) and 36_526 <= float(cell) < 73_051
    return str(date(1899, 12, 30) + timedelta(days=float(cell))) if is_one else None


def has_an_offset(cell: str) -> bool:
    return bool(re.search(r"\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)$", cell))


def order_shown(cells: Iterable[Dated]) -> Order | None:
    """The order that some cell cannot be read without."""
    return next((next(iter(cell.readings)) for cell in cells if len(cell.readings) == 1), None)

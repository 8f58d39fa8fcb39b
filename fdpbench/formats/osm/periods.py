"""Periods with a year, like `2019 Mar 01-2019 Jun 30`, which stay on a map long after roadworks."""

import re
from datetime import date

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = "|".join(_MONTHS)
_DAY = r"\d\d?(?![\d:])"
_PERIOD = re.compile(
    rf"(?P<year>20\d\d)(?: (?P<month>{_MONTH})(?: ?(?P<day>{_DAY}))?)?"
    rf"(?: ?- ?(?P<end_year>20\d\d)? ?(?P<end_month>{_MONTH})? ?(?P<end_day>{_DAY})?(?<![- ]))?"
    r"(?::? (?:mo|tu|we|th|fr|sa|su|\d\d?:\d\d|[-, ])+)?"
)
_ISO_DATE = re.compile(r"(20\d\d)-(0[1-9]|1[0-2])-(\d\d)")


def has_ended(text: str, today: date) -> bool:
    """False also for text that is no such period. The text is in lower case."""
    text = _ISO_DATE.sub(lambda iso: f"{iso[1]} {_MONTHS[int(iso[2]) - 1]} {iso[3]}", text)
    if not (period := _PERIOD.fullmatch(text)):
        return False
    start = int(period["year"]), _month(period["month"]), int(period["day"] or 31)
    if period["end_year"] or period["end_month"]:
        year = int(period["end_year"] or period["year"])
        end = year, _month(period["end_month"]), int(period["end_day"] or 31)
    else:
        end = start[0], start[1], int(period["end_day"] or start[2])
    if end < start:  # it runs over the new year
        end = start[0] + 1, end[1], end[2]
    return end < (today.year, today.month, today.day)


def _month(name: str | None) -> int:
    return _MONTHS.index(name) + 1 if name else 12

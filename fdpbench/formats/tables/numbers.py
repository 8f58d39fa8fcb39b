"""Numbers with a decimal point or comma, and with or without thousands separators."""

import math
import re
from collections.abc import Iterable

from ...errors import InputError
from ...messages.wording import quoted
from .. import Decimal
from .sheet import Stored, TimeCell, require_usable

_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{group}{_SPACES}])(?:(?:\d{{3}}\1)*|(?:\d\d\1)*)\d{{3}}"
    fraction = rf"[{decimal}]\d*"
    plain = rf"(?:\d+(?:{fraction})?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    return re.compile(rf"[-+−]?(?:{grouped}(?:{fraction})?|{plain})", re.ASCII)


_FORMS: dict[Decimal, tuple[re.Pattern[str], dict[int, int | None]]] = {
    "point": (_pattern(".", ","), str.maketrans("−", "-", "," + _SPACES)),
    "comma": (_pattern(",", "."), str.maketrans(",−", ".-", "." + _SPACES)),
}
_LONGEST = 60
_CLOCK = re.compile(
    r"(?P<hours>\d{1,4})(?:[:h](?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr|h)?",
    re.IGNORECASE,
)
_NONE = ("-", "--", "–", "—", "inf", "+inf", "infinity", "∞", "na", "n/a", "nan", "null", "none")


def readings(cell: str, most: float = math.inf) -> dict[Decimal, float]:
    """The cell's value under each decimal mark that makes it a number of at most that size."""
    if isinstance(cell, Stored):
        return dict.fromkeys(_FORMS, cell.value)
    if len(cell) > _LONGEST:
        return {}
    found = {
        mark: float(cell.translate(table))
        for mark, (pattern, table) in _FORMS.items()
        if pattern.fullmatch(cell)
    }
    return {mark: value for mark, value in found.items() if abs(value) <= most} or found


def marks_shown(cells: Iterable[str], most: float = math.inf) -> dict[Decimal, str]:
    """Each decimal mark that some cell cannot be read without, and the first such cell."""
    shown: dict[Decimal, str] = {}
    for cell in dict.fromkeys(cells):
        if not cell.isdigit() and len(found := readings(cell, most)) == 1:
            shown.setdefault(next(iter(found)), cell)
    return shown


def parse_number(cell: str, mark: Decimal | None, delimiter: str | None) -> float:
    """`mark` settles a cell like 1,200. Between commas, a bare 1.200 has a decimal point."""
    require_usable(cell)
    found = readings(cell)
    if not found or not all(map(math.isfinite, found.values())):
        raise InputError(f"it is {quoted(cell)}; it must be a finite number")
    if len({*found.values()}) == 1:
        return next(iter(found.values()))
    if mark or (delimiter == "," and "," not in cell):
        return found[mark or "point"]
    raise InputError(
        f"{quoted(cell)} is {found['point']:.15g} with a decimal point and {found['comma']:.15g} "
        "with a decimal comma; say which with --decimal point or --decimal comma"
    )


def clock_minutes(cell: str) -> float | None:
    """The minutes of 06:30, 6:30 PM, 6h30 or a workbook's time; else None."""
    if isinstance(cell, TimeCell):
        return cell.minutes
    form = _CLOCK.fullmatch(cell)
    if not form or not (form["minutes"] or form["half"]):
        return None
    hours = int(form["hours"])
    if form["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (form["half"].lower() == "p")
    return 60 * hours + int(form["minutes"] or 0) + float(form["seconds"] or 0) / 60


def is_clock(cell: str) -> bool:
    """Whether it is a time of day, or begins with one."""
    return any(clock_minutes(text) is not None for text in (cell, re.split(r" ?[-–]", cell)[0]))


def means_none(cell: str) -> bool:
    """Whether it is one of the ways in which programs and people write "there is none"."""
    return cell.casefold() in _NONE

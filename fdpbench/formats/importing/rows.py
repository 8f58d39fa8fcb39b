"""What the rows of several tables have in common: positions, times, lists of ids, totals."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.rules.times import Span
from ..tables.numbers import clock_minutes, means_none, readings
from ..tables.table import Line, Table, column_option
from ..tables.titles import read_title

MINUTES_A_DAY = 1440
_YES = "yes y true t 1 1.0 x oneway ja wahr oui vrai si sì sí sim tak vero verdadero"
_NO = "no n false f 0 0.0 twoway both nein falsch non faux falso não nee nie"
_TRUTH = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


class Site(NamedTuple):
    """A station or a depot, and what its row says about where it is."""

    id: str
    row: int
    node: str | None
    position: tuple[float, float] | None
    in_degrees: bool


def site_in(line: Line, name: str) -> Site:
    degrees = _position(line, "longitude", "latitude")
    position = degrees or _position(line, "x", "y")
    return Site(name, line.row, line.optional_text("node"), position, degrees is not None)


def _position(line: Line, first: str, second: str) -> tuple[float, float] | None:
    x, y = line.optional_number(first), line.optional_number(second)
    if (x is None) != (y is None):
        missing = first if x is None else second
        offer = f"; --column {line.table.layout.name}.{missing}=TITLE names the other"
        raise InputError(
            f"it has only one of {first} and {second}{offer * (missing not in line.table.columns)}"
        )
    return None if x is None or y is None else (x, y)


def truth_in(line: Line, name: str) -> bool | None:
    if (cell := line.optional_text(name)) and cell.casefold() not in _TRUTH:
        raise line.fault(name, f"it is {quoted(cell)}; it must be yes or no")
    return _TRUTH[cell.casefold()] if cell else None


def whole_in(line: Line, name: str, most: int) -> int | None:
    value = line.optional_number(name)
    if value is not None and (value % 1 or value > most):
        raise line.fault(name, f"it is {value:g}; it must be a whole number up to {most:,}")
    return None if value is None else int(value)


def without_total(table: Table, names: list[str]) -> Table:
    """Drop a last row that is called a total, and is that of one of the columns `names`."""
    lines = [Line(table, *row) for row in table.rows]
    if len(lines) < 2 or read_title(lines[-1].cell("id")).concepts - {"grand"} != {"total"}:
        return table
    for name in names:
        *amounts, total = (line.optional_number(name) or 0.0 for line in lines)
        if total and abs(sum(amounts) - total) < 0.001 * len(lines):
            notice(f"row {lines[-1].row} holds the total {name}, and is passed over")
            return replace(table, rows=table.rows[:-1])
    return table


def ids_in(line: Line, name: str, is_known: Callable[[str], bool], what: str) -> list[str] | None:
    """One id, or several with any usual mark between them."""
    if (cell := line.optional_text(name)) is None:
        return None
    for marks in ("(?!)", "[;+|]", "[;+|,/]", r"[;+|,/\s]"):
        if (
            all(
                map(
                    is_known,
                    ids := [part.strip() for part in re.split(marks, cell) if part.strip()],
                )
            )
            and ids
        ):
            return ids
    unknown = (part.strip() for part in re.split("[;+|,]", cell) if not is_known(part.strip()))
    raise line.fault(name, f"{quoted(next(unknown, cell))} is not {what}")


def span_in(line: Line, first: str, last: str, both: str) -> Span | None:
    """From two columns, or one like 06:00-12:00. An end before its start is on the next day."""
    opens, closes = moment_in(line, first), moment_in(line, last)
    if cell := line.optional_text(both):
        ends = [clock_minutes(end.strip()) for end in re.split(r"[-–—]| to ", cell)]
        if len(ends) != 2 or None in ends or (opens, closes) != (None, None):
            cause = f"it must be like 06:00-12:00, and stand in place of {first} and {last}"
            raise line.fault(both, f"it is {quoted(cell)}; {cause}")
        opens, closes = ends
    if opens is not None and closes is not None and closes < opens:
        closes += MINUTES_A_DAY * math.ceil((opens - closes) / MINUTES_A_DAY)
    return None if opens is None and closes is None else (opens, closes)


def moment_in(line: Line, name: str) -> float | None:
    cell = line.cell(name)
    if (
        cell
        and re.fullmatch(r"0\d[0-5]\d|([01]?\d|2[0-4])[.,][0-5]\d", cell)
        and line.table.factor(name) == 1
    ):
        raise line.fault(
            name, f"{quoted(cell)} may be a time of day or minutes; write it like 06:30"
        )
    return None if means_none(cell) else line.optional_number(name)


def mention_short_times(table: Table, names: Iterable[str]) -> None:
    """Bare numbers are minutes. If all are small, their author may have meant hours."""
    for name in (name for name in names if name in table.columns):
        cells = table.values(table.columns[name].place)
        values = [max(found.values()) for cell in cells if (found := readings(cell))]
        if values and 0 < max(values) <= 24 and not table.columns[name].unit:
            option = column_option(table.layout, name, f"{table.title(name)} (h)")
            notice(
                f"warning: {quoted(table.title(name))} is read as minutes; for hours say {option}"
            )

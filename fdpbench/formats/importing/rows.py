"""What the rows of several tables have in common: a position, a yes or no, and a total."""

from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ..tables.table import Line, Table
from ..tables.titles import read_title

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

"""What the rows of several tables have in common: positions, lists of ids, equipment, totals."""

import re
from collections.abc import Callable
from typing import NamedTuple, get_args

from ...errors import InputError
from ...messages.wording import quoted
from .. import Decimal
from ..tables.meanings import truth_of, words_in
from ..tables.numbers import readings
from ..tables.table import Line, Table
from ..tables.titles import read_title, split_unit
from .recognition import piece_named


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
    if (cell := line.optional_text(name)) and truth_of(cell) is None:
        raise line.fault(name, f"it is {quoted(cell)}; it must be yes or no")
    return truth_of(cell) if cell else None


def whole_in(line: Line, name: str, most: int) -> int | None:
    value = line.optional_number(name)
    if value is not None and (value % 1 or value > most):
        raise line.fault(name, f"it is {value:g}; it must be a whole number up to {most:,}")
    return None if value is None else int(value)


def without_total(table: Table, names: list[str]) -> Table:
    """Drop a last row that is called a total, and is that of one of the columns `names`."""
    lines = [Line(table, *row) for row in table.rows]
    if len(lines) < 2:
        return table
    name, cells, last = lines[-1].cell("id"), lines[-1].cells, lines[-1].row
    titles = cells if not name else cells[:1] if readings(name) else [name]
    if all(read_title(cell).concepts - {"grand"} != {"total"} for cell in titles):
        return table

    def adds_up(name: str, mark: Decimal) -> bool:
        """As a spreadsheet adds, whatever the rows' units."""
        *amounts, total = (readings(split_unit(line.cell(name))[0]).get(mark, 0) for line in lines)
        return bool(total) and abs(sum(amounts) - total) < 0.001 * len(lines)

    if name and not any(adds_up(column, mark) for column in names for mark in get_args(Decimal)):
        return table
    return table.without_rows(lambda line: "that is the total" if line.row == last else None)


def ids_in(line: Line, name: str, is_known: Callable[[str], bool], what: str) -> list[str] | None:
    """One id, or several with any usual mark between them."""
    if (cell := line.optional_text(name)) is None:
        return None
    by_marks = (re.split(marks, cell) for marks in ("(?!)", "[;+|]", "[;+|,/]", r"[;+|,/\s]"))
    for parts in (*by_marks, words_in(cell)):
        if (ids := [part.strip() for part in parts if part.strip()]) and all(map(is_known, ids)):
            return ids
    unknown = (part for part in words_in(cell) if not is_known(part))
    raise line.fault(name, f"{quoted(next(unknown, cell))} is not {what}")


def pieces_in(line: Line, kind: str) -> frozenset[str]:
    """The skills or the equipment that the row lists. A yes stands for its column's title."""
    pieces: set[str] = set()
    for name in line.table.members(kind):
        if (truth := truth_of(cell := line.optional_text(name) or "")) is None:
            pieces.update(words_in(cell))
        elif truth:
            pieces.add(piece_named(line.table, line.table.columns[name].place))
    return frozenset(
        " ".join(sorted(read_title(piece).concepts)) + _number(piece) for piece in pieces
    )


def _number(piece: str) -> str:
    return "" if (number := read_title(piece).number) is None else f" {number}"

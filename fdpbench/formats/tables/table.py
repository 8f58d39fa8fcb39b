"""A sheet with a header: which column is which, and its cells as text or numbers."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...errors import InputError
from ...messages.wording import listed, quoted
from .. import Decimal
from .numbers import marks_shown, parse_number
from .sheet import Row, Sheet, cell_name, require_usable

HEADER_WITHIN = 50
"""The header must be among this many first rows."""


class Field(NamedTuple):
    """What a column may be called. Its own name wins over the others."""

    names: tuple[str, ...]
    required: bool = False
    numeric: bool = False
    most: float = math.inf
    hint: str = "rename one"
    """What to do when several columns fit."""


class NoHeaderError(InputError):
    """No row names the columns that the table needs."""


def header_key(title: str) -> str:
    """A title without its case, spacing, punctuation and unit: 'Demand (l)' is 'demand'."""
    bare = re.sub(r"[(\[].*[)\]]", "", title[:200]) or title
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", bare).casefold()))


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: list[str]
    rows: list[Row]
    fields: Mapping[str, Field]
    columns: dict[str, int]
    decimal: Decimal | None

    def for_each(self, read: Callable[["Line"], object]) -> None:
        """Call `read` on each row, and name the row that fails."""
        if self.sheet.fault:
            raise InputError(self.sheet.fault)
        for number, cells in self.rows:
            try:
                if self.sheet.delimiter and any(cells[len(self.header) :]):
                    raise InputError(
                        f"it has {len(cells)} cells, and the header has {len(self.header)}; put "
                        f"quotation marks around a value that holds {self.sheet.delimiter!r}"
                    )
                read(Line(self, number, cells))
            except InputError as error:
                place = "" if isinstance(error, _CellError) else f"row {number}: "
                raise InputError(f"{place}{error}") from None

    @cached_property
    def marks(self) -> dict[str, Decimal | None]:
        """A column's decimal mark: the one that it shows, else the user's, else the table's."""
        shown = {}
        for name, column in self.columns.items():
            if self.fields[name].numeric:
                cells = (cells[column] for _, cells in self.rows if column < len(cells))
                shown[name] = marks_shown(cells, self.fields[name].most)
        overall = {mark for marks in shown.values() for mark in marks}
        fallback = self.decimal or (overall.pop() if len(overall) == 1 else None)
        return {name: next(iter(m)) if len(m) == 1 else fallback for name, m in shown.items()}


class _CellError(InputError):
    """Its message starts with the place."""


class Line(NamedTuple):
    """One row of a table."""

    table: Table
    row: int
    cells: list[str]

    def optional_text(self, name: str) -> str | None:
        column = self.table.columns.get(name, len(self.cells))
        cell = self.cells[column] if column < len(self.cells) else ""
        try:
            require_usable(cell)
        except InputError as error:
            raise self.fault(name, str(error)) from None
        return cell or None

    def text(self, name: str) -> str:
        if (cell := self.optional_text(name)) is None:
            zero = "; type 0 if it is nothing" * self.table.fields[name].numeric
            raise self.fault(name, f"it is empty{zero}")
        return str(cell)

    def optional_number(self, name: str) -> float | None:
        if (cell := self.optional_text(name)) is None:
            return None
        mark, most = self.table.marks[name], self.table.fields[name].most
        try:
            value = parse_number(cell, mark, self.table.sheet.delimiter)
        except InputError as error:
            raise self.fault(name, str(error)) from None
        if abs(value) > most:
            raise self.fault(name, f"it is {quoted(cell)}; it must be from -{most:g} to {most:g}")
        return value

    def amount(self, name: str) -> float:
        """A number that must be there, and must not be negative."""
        cell, value = self.text(name), self.optional_number(name) or 0.0
        if value < 0:
            raise self.fault(name, f"it is {quoted(cell)}; it must not be negative")
        return value

    def fault(self, name: str, cause: str) -> InputError:
        column = self.table.columns[name]
        return _CellError(f"{cell_name(self.row, column)} ({self.table.header[column]}): {cause}")


def find_table(
    sheets: Iterable[Sheet], fields: Mapping[str, Field], decimal: Decimal | None = None
) -> Table:
    """The first row, in any of the sheets, that names every required field is the header."""
    required = [name for name, field in fields.items() if field.required]
    closest: tuple[int, int, list[str]] = (0, 0, [])
    missing = required
    for sheet in sheets:
        for index, (_, cells) in enumerate(sheet.rows[:HEADER_WITHIN]):
            keys = [header_key(cell) for cell in cells]
            absent = [name for name in required if not {name, *fields[name].names} & {*keys}]
            if not absent:
                found = {name: _column(name, field, keys, cells) for name, field in fields.items()}
                columns = {name: column for name, column in found.items() if column is not None}
                return Table(sheet, cells, sheet.rows[index + 1 :], fields, columns, decimal)
            if (nearness := (len(required) - len(absent), len(cells))) > closest[:2]:
                closest, missing = (*nearness, cells), absent
    names = fields[missing[0]].names
    others = f" (or {listed(names, 5)})" if names else ""
    raise NoHeaderError(
        f"no header row has the column {missing[0]!r}{others}; "
        f"the closest row has {listed(map(quoted, filter(None, closest[2]))) or 'nothing'}"
    )


def _column(name: str, field: Field, keys: list[str], titles: list[str]) -> int | None:
    """Of several other names the first listed wins for text. Between numbers, nobody guesses."""
    others = [field.names] if field.numeric else [(other,) for other in field.names]
    for names in [(name,), *others]:
        columns = [column for column, key in enumerate(keys) if key in names]
        if len(columns) > 1:
            both = " and ".join(quoted(titles[column]) for column in columns)
            raise InputError(f"the columns {both} could each be the {name}; {field.hint}")
        if columns:
            return columns[0]
    return None

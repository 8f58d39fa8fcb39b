"""A sheet with a header, and its cells as text or numbers."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...errors import InputError
from ...messages.wording import listed, quoted
from .. import Decimal
from .columns import Choices, Column, Field, Layout, Match, match_header
from .numbers import clock_minutes, marks_shown, parse_number, readings
from .sheet import Row, Sheet, cell_name, require_usable
from .units import BASE

HEADER_WITHIN = 50
"""The header must be among this many first rows."""

# A matrix's first rows have thousands of cells, and no list of stations or roads has.
_WIDEST = 500


class NoHeaderError(InputError):
    """No row names the columns that the table needs."""


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    layout: Layout
    header: list[str]
    header_row: int
    rows: list[Row]
    columns: dict[str, Column]
    ignored: set[int]
    decimal: Decimal | None
    series: list[str]
    """The fields of the columns that are one of several amounts."""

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

    def values(self, place: int) -> list[str]:
        """The cells of a column that are not empty."""
        return [cells[place] for _, cells in self.rows if place < len(cells) and cells[place]]

    def title(self, name: str) -> str:
        return self.header[self.columns[name].place]

    @cached_property
    def marks(self) -> dict[str, Decimal | None]:
        """A column's decimal mark: the one that it shows, else the user's, else that of its like.

        Coordinates come from other programs than amounts do, so neither speaks for the other.
        """
        fields = self.layout.fields
        marks: dict[str, Decimal | None] = {}
        numeric = [name for name in self.columns if fields[name].kind != "text"]
        for coordinates in (True, False):
            shown = {
                name: marks_shown(self.values(self.columns[name].place), fields[name].most)
                for name in numeric
                if (fields[name].kind == "coordinate") == coordinates
            }
            overall = {mark for found in shown.values() for mark in found}
            fallback = self.decimal or (overall.pop() if len(overall) == 1 else None)
            marks |= {name: next(iter(m)) if len(m) == 1 else fallback for name, m in shown.items()}
        return marks

    def factor(self, name: str) -> float:
        """What turns the column's unit into litres, kilograms or minutes. Costs keep theirs."""
        unit, kind = self.columns[name].unit, self.layout.fields[name].kind
        converts = kind in ("litres", "minutes") and unit is not None and unit.dimension in BASE
        return unit.factor if unit and converts else 1.0


class _CellError(InputError):
    """Its message starts with the place."""


class Line(NamedTuple):
    """One row of a table."""

    table: Table
    row: int
    cells: list[str]

    def cell(self, name: str) -> str:
        column = self.table.columns.get(name)
        return self.cells[column.place] if column and column.place < len(self.cells) else ""

    def optional_text(self, name: str) -> str | None:
        try:
            require_usable(cell := self.cell(name))
        except InputError as error:
            raise self.fault(name, str(error)) from None
        return str(cell) or None

    def text(self, name: str) -> str:
        if (cell := self.optional_text(name)) is None:
            raise self.fault(name, "it is empty")
        return cell

    def optional_number(self, name: str) -> float | None:
        return self.number_in(name, cell) if (cell := self.cell(name)) else None

    def number_in(self, name: str, text: str) -> float:
        """`text`, which is the cell or a part of it, in the field's own unit."""
        table, wanted = self.table, self.table.layout.fields[name]
        timed = wanted.kind in ("minutes", "cost") and not text.isdecimal()
        if timed and (minutes := clock_minutes(text)) is not None:
            return minutes
        try:
            value = parse_number(text, table.marks[name], table.sheet.delimiter)
        except InputError as error:
            raise self.fault(name, str(error)) from None
        if abs(value) > wanted.most or (value < 0 and wanted.kind != "coordinate"):
            limits = f"be from -{wanted.most:g} to {wanted.most:g}"
            rule = limits if wanted.kind == "coordinate" else "not be negative"
            raise self.fault(name, f"it is {quoted(text)}; it must {rule}")
        factor = table.factor(name)
        return value if factor == 1 else round(value * factor, 3 if wanted.kind == "litres" else 9)

    def amount(self, name: str, if_empty: str) -> float:
        """A number that must be there. `if_empty` is the advice for an empty cell."""
        if (value := self.optional_number(name)) is None:
            raise self.fault(name, f"it is empty; {if_empty}")
        return value

    def fault(self, name: str, cause: str) -> InputError:
        place = cell_name(self.row, self.table.columns[name].place)
        return _CellError(f"{place} ({self.table.title(name)}): {cause}")


def find_table(
    sheets: Iterable[Sheet],
    layout: Layout,
    choices: Choices | None = None,
    decimal: Decimal | None = None,
) -> Table:
    """The first row, in any of the sheets, that names every required field is the header.

    Without `choices` there is no option --column, and no message offers it.
    """
    closest: tuple[tuple[int, int], list[str], Match] | None = None
    for sheet in sheets:
        for index, (number, cells) in enumerate(sheet.rows[:HEADER_WITHIN]):
            match = match_header(cells[:_WIDEST], layout, choices or Choices())
            if not (match.absent or _missing(layout, match)):
                _refuse_ties(layout, cells, match, choices is not None)
                rows = sheet.rows[index + 1 :]
                members = dict.fromkeys(match.series, Field("", kind="litres"))
                layout = layout._replace(fields={**layout.fields, **members})
                return Table(sheet, layout, cells, number, rows, *match[:2], decimal, match.series)
            words = sum(bool(cell) and not readings(cell) for cell in cells[:_WIDEST])
            if closest is None or (len(match.columns), words) > closest[0]:
                closest = (len(match.columns), words), cells, match
    if closest is None:
        raise NoHeaderError("it has no rows")
    _, cells, match = closest
    name = (match.absent or _missing(layout, match))[0]
    offer = f"; name it with --column {layout.name}.{name}=TITLE" * (choices is not None)
    raise NoHeaderError(
        f"no header row has the column {quoted(name)}; the closest row has "
        f"{listed(map(quoted, filter(None, cells)), 20)}"
        f"{', and --column names another' if match.absent else offer}"
    )


def _missing(layout: Layout, match: Match) -> list[str]:
    found = {*match.columns, *[layout.replaced] * bool(match.series)}
    found |= {layout.fields[name].replaces for name in match.columns.keys() & layout.fields.keys()}
    return [name for name, field in layout.fields.items() if field.required and name not in found]


def _refuse_ties(layout: Layout, header: list[str], match: Match, offer: bool) -> None:
    for name, places in match.ties.items():
        option = column_option(layout, name, header[places[0]])
        raise InputError(
            f"the columns {' and '.join(quoted(header[place]) for place in places)} could each be "
            f"the {name}; {f'say which, as in {option}' if offer else 'rename one'}"
        )


def column_option(layout: Layout, name: str, title: str) -> str:
    """The option as it can be pasted into a shell."""
    return f"--column {shlex.quote(f'{layout.name}.{name}={title}')}"

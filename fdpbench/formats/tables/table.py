"""A sheet with a header, and its cells as text or numbers."""

import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

from ...errors import InputError
from ...messages.wording import quoted
from .. import Decimal
from ..plumbing.toml_document import toml_value
from .columns import Column, Field, Layout, folded
from .numbers import clock_minutes, marks_shown, parse_number
from .sheet import Row, Sheet, Stored, as_shown, cell_name, column_letters, require_usable
from .titles import read_title, split_unit, unit_named
from .units import BASE, Unit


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
    place: str = ""
    """Its file and sheet."""
    chosen_labels: Mapping[int, str] = field(default_factory=dict)
    units: Mapping[int, Unit] = field(default_factory=dict)
    words: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    """These three are what the user has said, by the column's place."""
    is_settled_by_file: bool = False
    """Whether the user's choices are those of a file, which may serve for many days."""
    left_out: Mapping[str, list[tuple[int, str]]] = field(default_factory=dict)
    """For each reason, the number and the id of each row that is no longer in `rows`."""

    def with_column(
        self, name: str, place: int, like: Field | None = None, chosen: bool = False
    ) -> Self:
        """The column is now that field, and no other. `like` describes a field that is new."""
        own = next((column for column in self.columns.values() if column.place == place), None)
        unit = self.units.get(place) or read_title(self.header_of(place)).unit
        table = self.without_column(place)
        fields = {**self.layout.fields, name: like} if like else self.layout.fields
        columns = table.columns | {name: own or Column(place, unit, chosen)}
        return replace(table, columns=columns, layout=self.layout._replace(fields=fields))

    def with_member(self, kind: str, place: int, chosen: bool = False) -> Self:
        """One of several columns of a kind."""
        name = f"{kind} {column_letters(place)}"
        return self.with_column(name, place, self.layout.members[kind], chosen)

    def without_column(self, place: int) -> Self:
        columns = {name: column for name, column in self.columns.items() if column.place != place}
        return replace(self, columns=columns, series=[s for s in self.series if s in columns])

    def members(self, kind: str) -> list[str]:
        return [name for name in self.columns if name.startswith(f"{kind} ")]

    def without_rows(self, reason_of: Callable[["Line"], str | None]) -> Self:
        """Leaves out each row for which there is a reason."""
        kept, left_out = [], {reason: [*rows] for reason, rows in self.left_out.items()}

        def read(line: Line) -> None:
            if reason := reason_of(line):
                left_out.setdefault(reason, []).append((line.row, as_shown(line.cell("id"))))
            else:
                kept.append((line.row, line.cells))

        self.for_each(read)
        return replace(self, rows=kept, left_out=left_out)

    def lines_left_out(self) -> list["Line"]:
        numbers = {number for rows in self.left_out.values() for number, _ in rows}
        return [Line(self, *row) for row in self.sheet.rows if row[0] in numbers]

    def with_words(self, place: int, words: Mapping[str, str]) -> Self:
        """The user's own meanings still overrule these."""
        return replace(self, words={**self.words, place: {**words, **self.words.get(place, {})}})

    @cached_property
    def spare(self) -> list[int]:
        """The columns that are no field, and that the user has not dropped."""
        used = {column.place for column in self.columns.values()} | self.ignored
        width = max([len(self.header), *(len(cells) for _, cells in self.rows)])
        return [place for place in range(width) if place not in used]

    @cached_property
    def labels(self) -> dict[int, str]:
        """The title of each spare column that holds anything. No two are alike."""
        titles: dict[int, str] = {}
        for place in (place for place in self.spare if self.values(place)):
            title, letter = self.chosen_labels.get(place, "label"), column_letters(place)
            title = (
                as_shown(self.header_of(place)) or f"column {letter}" if title == "label" else title
            )
            titles[place] = f"{title} ({letter})" if title in titles.values() else title
        return titles

    def header_of(self, place: int) -> str:
        return self.header[place] if place < len(self.header) else ""

    def name_of(self, place: int) -> str:
        """What the user calls the column: its title, or its letter if that would not tell."""
        title = self.header_of(place)
        is_clear = type(title) in (str, Stored) and title and self.header.count(title) == 1
        return str(title) if is_clear else column_letters(place)

    def key(self, place: int, part: str, *words: str) -> str:
        """In the file of answers."""
        return ".".join(
            [self.layout.name, toml_value(self.name_of(place)), part, *map(toml_value, words)]
        )

    def cell(self, cells: list[str], place: int) -> str:
        """With the user's meaning in place of a word that has been given one."""
        cell = cells[place] if place < len(cells) else ""
        words = self.words.get(place)
        return words.get(folded(cell), cell) if words else cell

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
        return [*filter(None, (self.cell(cells, place) for _, cells in self.rows))]

    def values_of(self, name: str) -> list[str]:
        return self.values(self.columns[name].place) if name in self.columns else []

    def title(self, name: str) -> str:
        return self.header_of(self.columns[name].place)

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
                name: marks_shown(
                    (split_unit(cell)[0] for cell in self.values_of(name)), fields[name].most
                )
                for name in numeric
                if (fields[name].kind == "coordinate") == coordinates
            }
            overall = {mark for found in shown.values() for mark in found}
            usual = overall.pop() if len(overall) == 1 else None
            for name, own in shown.items():
                fallback = self.decimal or self.columns[name].mark or usual
                marks[name] = next(iter(own)) if len(own) == 1 else fallback
        return marks

    def factor(self, name: str, unit: Unit | None = None) -> float:
        """What turns the unit, or else the column's, into litres, kilograms or minutes.

        Costs keep theirs.
        """
        unit, kind = unit or self.columns[name].unit, self.layout.fields[name].kind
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
        return self.table.cell(self.cells, column.place) if column else ""

    def labels(self) -> dict[str, str]:
        cells = {title: self.table.cell(self.cells, p) for p, title in self.table.labels.items()}
        return {title: as_shown(cell) for title, cell in cells.items() if as_shown(cell)}

    def unit_of(self, name: str, text: str) -> tuple[str, Unit | None]:
        """The text without its unit, and the unit that it or its row gives."""
        wanted = self.table.layout.fields[name]
        number, unit = split_unit(text)
        if unit and wanted.takes(unit):
            return number, unit
        in_the_row = self.cell("unit") if wanted.kind == "litres" and name != "max_capacity" else ""
        return text, unit_named(in_the_row) if in_the_row else None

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
        number, unit = self.unit_of(name, text)
        if wanted.kind == "cost" and unit not in (None, table.columns[name].unit):
            raise self.fault(
                name, f"it is {quoted(text)}; give all costs in one unit, in the title"
            )
        try:
            value = parse_number(number, table.marks[name], table.sheet.delimiter)
        except InputError as error:
            raise self.fault(name, str(error)) from None
        if abs(value) > wanted.most or (value < 0 and wanted.kind != "coordinate"):
            limits = f"be from -{wanted.most:g} to {wanted.most:g}"
            rule = limits if wanted.kind == "coordinate" else "not be negative"
            raise self.fault(name, f"it is {quoted(text)}; it must {rule}")
        factor = table.factor(name, unit)
        return value if factor == 1 else round(value * factor, 3 if wanted.kind == "litres" else 9)

    def amount(self, name: str, if_empty: str) -> float:
        """A number that must be there. `if_empty` is the advice for an empty cell."""
        if (value := self.optional_number(name)) is None:
            raise self.fault(name, f"it is empty; {if_empty}")
        return value

    def fault(self, name: str, cause: str) -> InputError:
        place = cell_name(self.row, self.table.columns[name].place)
        return _CellError(f"{place} ({self.table.title(name)}): {cause}")


def column_option(layout: Layout, name: str, title: str) -> str:
    """The option as it can be pasted into a shell."""
    return f"--column {shlex.quote(f'{layout.name}.{name}={title}')}"

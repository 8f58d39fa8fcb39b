"""Finding the row of a sheet that is its header."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...messages.wording import listed, quoted
from .. import Decimal
from .columns import Choices, Field, Layout, Match, find_title, match_header
from .numbers import readings
from .sheet import Sheet, column_letters
from .table import Table

HEADER_WITHIN = 50
"""The header must be among this many first rows."""

# A matrix's first rows have thousands of cells, and no list of stations or roads has.
_WIDEST = 500


class Header(NamedTuple):
    """The row that is most like the table's header."""

    table: Table
    missing: list[str]
    """The required fields that it lacks."""
    absent: list[str]
    """The titles that an option names, and that it lacks."""
    ties: dict[str, list[int]]

    def lacks(self, name: str) -> str:
        titles = listed(map(quoted, filter(None, self.table.header)), 20)
        return f"no header row has the column {quoted(name)}; the closest row has {titles}"

    def tie(self, name: str) -> str:
        titles = " and ".join(quoted(self.table.header[place]) for place in self.ties[name])
        return f"the columns {titles} could each be the {name}"


def find_header(
    sheets: Iterable[Sheet], layout: Layout, choices: Choices, decimal: Decimal | None
) -> Header:
    """The first row, in any of the sheets, that names every required field; else the closest."""
    closest: tuple[tuple[int, int], Sheet, int, Match] | None = None
    for sheet in sheets:
        for index, (_, cells) in enumerate(sheet.rows[:HEADER_WITHIN]):
            match = match_header(cells[:_WIDEST], layout, choices)
            if not (match.absent or _missing(layout, match)):
                return _header(sheet, index, layout, match, choices, decimal)
            words = sum(bool(cell) and not readings(cell) for cell in cells[:_WIDEST])
            has_numbers = words < sum(map(bool, cells[:_WIDEST]))
            fit = len(match.columns) + len(match.members) - 2 * has_numbers, words
            if closest is None or fit > closest[0]:
                closest = fit, sheet, index, match
    if closest is None:
        raise InputError("it has no rows")
    return _header(closest[1], closest[2], layout, closest[3], choices, decimal)


def _header(
    sheet: Sheet,
    index: int,
    layout: Layout,
    match: Match,
    choices: Choices,
    decimal: Decimal | None,
) -> Header:
    (number, cells), rows = sheet.rows[index], sheet.rows[index + 1 :]
    missing = _missing(layout, match)
    units = {c.place: unit for t, unit in choices.units.items() if (c := find_title(cells, t))}
    words = {c.place: own for t, own in choices.words.items() if (c := find_title(cells, t))}
    fields = {**layout.fields, **dict.fromkeys(match.series, Field("", kind="litres"))}
    columns = dict(match.columns)
    for kind, column in match.members:
        name = f"{kind} {column_letters(column.place)}"
        fields[name], columns[name] = layout.members[kind], column
    for name, column in columns.items():
        if column.place in units:
            columns[name] = column._replace(unit=units[column.place])
    table = Table(
        sheet,
        layout._replace(fields=fields),
        cells,
        number,
        rows,
        columns,
        match.ignored,
        decimal,
        match.series,
    )
    table = replace(
        table,
        chosen_labels=match.labels,
        units=units,
        words=words,
        is_settled_by_file=bool(choices.filed),
    )
    return Header(table, missing, match.absent, match.ties)


def find_table(sheets: Iterable[Sheet], layout: Layout) -> Table:
    """For a table on which the user has no say but to rename its columns."""
    header = find_header(sheets, layout, Choices(), None)
    for name in header.missing:
        raise InputError(header.lacks(name))
    for name in header.ties:
        raise InputError(f"{header.tie(name)}; rename one")
    return header.table


def _missing(layout: Layout, match: Match) -> list[str]:
    found = {*match.columns, *[layout.replaced] * bool(match.series)}
    found |= {layout.fields[name].replaces for name in match.columns.keys() & layout.fields.keys()}
    found |= {layout.members[kind].replaces for kind, _ in match.members}
    return [name for name, wanted in layout.fields.items() if wanted.required and name not in found]

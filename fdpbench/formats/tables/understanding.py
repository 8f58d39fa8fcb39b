"""The account of a table: what became of each of its columns and each of its rows."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ...messages.wording import counted, listed, quoted
from .numbers import is_clock
from .sheet import column_letters
from .table import Table
from .titles import read_title
from .units import BASE, US_GALLONS

_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_MOST_NAMED = 50


def account_of(table: Table) -> list[str]:
    order = sorted(table.columns, key=lambda name: table.columns[name].place)
    parts = [", ".join(f"{name} = {_described(table, name)}" for name in order)]
    whole = replace(table, rows=[row for row in table.sheet.rows if row[0] > table.header_row])
    unused = [place for place in whole.spare if whole.header_of(place) or whole.values(place)]
    passed = sorted([*unused, *table.ignored])
    if passed:
        parts.append(f"passed over: {', '.join(_named(table, place) for place in passed)}")
    if above := sum(number < table.header_row for number, _ in table.sheet.rows[:100]):
        parts.append(f"{counted(above, 'row')} above the header passed over")
    parts.append(f"{counted(len(table.rows), 'row')} read")
    lines = [f"{table.place}: {'; '.join(parts)}"]
    if table.layout.has_labels and table.labels:
        titles = ", ".join(_named(table, place) for place in table.labels)
        lines.append(f"{table.place}: only labels, which planning does not use: {titles}")
    for reason, rows in table.left_out.items():
        names = listed(dict.fromkeys(name for _, name in rows if name), _MOST_NAMED)
        lines.append(
            f"{table.place}: {counted(len(rows), 'row')} left out, as {reason}: "
            f"{f'{names}, in ' * bool(names)}{_ranges(number for number, _ in rows)}"
        )
    return lines


def _named(table: Table, place: int) -> str:
    title = table.header_of(place)
    return quoted(title) if title else f"column {column_letters(place)}"


def _ranges(numbers: Iterable[int]) -> str:
    """'rows 2-4, 9'."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    noun = "rows" if runs[1:] or runs[0][1:] else "row"
    return f"{noun} {listed(('-'.join(map(str, run)) for run in runs), _MOST_NAMED)}"


def _described(table: Table, name: str) -> str:
    column, title = table.columns[name], _named(table, table.columns[name].place)
    kind, unit, remarks = table.layout.fields[name].kind, column.unit, []
    if unit and table.factor(name) != 1:
        remarks.append(f"{unit.name}, converted to {BASE[unit.dimension]}")
    if kind == "cost" and any(map(is_clock, table.values(column.place)[:100])):
        remarks.append("times, as minutes")
    if unit == US_GALLONS:
        remarks.append("add (imp gal) to its title for imperial ones")
    is_unknown = not unit and read_title(table.title(name)).remark - {"hh", "mm", "hhmm"}
    if kind in ("litres", "minutes") and is_unknown:
        remarks.append(f"no known unit, so taken as {kind}")
    if column.mark:
        remarks.append(f"with a decimal {column.mark}, as only that gives amounts that fit")
    if kind == "litres" and table.marks[name] is None and table.sheet.delimiter == ",":
        values = table.values(column.place)
        if cell := next((v for v in values if type(v) is str and _THOUSANDS.fullmatch(v)), None):
            remarks.append(f"{cell} is {float(cell):g}, unless --decimal comma")
    return f"{title} ({'; '.join(remarks)})" if remarks else title

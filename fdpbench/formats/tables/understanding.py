"""Saying how a table was read, and refusing to drop a column that seems to matter."""

import re
from collections.abc import Callable

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import counted, listed, quoted
from .columns import IGNORE
from .numbers import clock_minutes
from .sheet import column_letters
from .table import Table, column_option
from .titles import read_title
from .units import BASE, US_GALLONS

_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def account_for(table: Table, place: str, is_depot: Callable[[str], bool] | None = None) -> None:
    """`is_depot` tells a cell that names a place at which a vehicle could start."""
    used = {column.place for column in table.columns.values()}
    width = max([len(table.header), *(len(cells) for _, cells in table.rows)])
    titles = [*table.header, *[""] * (width - len(table.header))]
    passed = [i for i in range(width) if i not in used and (titles[i] or table.values(i))]
    for index in (index for index in passed if index not in table.ignored):
        if cause := _weight(table, titles[index], table.values(index), is_depot):
            name = titles[index] or column_letters(index)
            raise InputError(
                f"the column {quoted(name)} {cause}, and is not understood. Say what it is with "
                f"{column_option(table.layout, 'FIELD', name)} (the fields: "
                f"{listed(table.layout.fields, 30)}), or do without it: "
                f"{column_option(table.layout, IGNORE, name)}"
            )
    order = sorted(table.columns, key=lambda name: table.columns[name].place)
    parts = [", ".join(f"{name} = {_described(table, name)}" for name in order)]
    if passed:
        names = (quoted(titles[i]) if titles[i] else f"column {column_letters(i)}" for i in passed)
        parts.append(f"passed over: {', '.join(names)}")
    if above := sum(number < table.header_row for number, _ in table.sheet.rows[:100]):
        parts.append(f"{counted(above, 'row')} above the header passed over")
    notice(f"{place}: {'; '.join(parts)}")


def _weight(
    table: Table, text: str, values: list[str], is_depot: Callable[[str], bool] | None
) -> str | None:
    """Why the column seems to matter."""
    title, fields = read_title(text), table.layout.fields
    only_a_name = "name" in title.concepts and any(
        fields[name].rank(title) < float("inf") for name in table.columns
    )
    if not values or only_a_name:
        return None
    for concepts in (set(choice.split()) for choice in table.layout.weighty.split(",")):
        if concepts and concepts <= title.concepts | title.remark:
            return "looks like a depot" if "depot" in concepts else "looks like a rule"
    if is_depot and all(map(is_depot, values)) and not all(map(str.isdecimal, values)):
        return "names places, so it looks like a depot"
    if table.layout.name == "stations" and "type" in title.concepts:
        marked = any(read_title(value).concepts == {"depot"} for value in set(values))
        return "marks a row as a depot" if marked else None
    if table.layout.name != "roads" and all(map(_is_clock, values)):
        return "holds times of day, so it looks like a rule"
    return None


def _is_clock(cell: str) -> bool:
    return any(clock_minutes(text) is not None for text in (cell, re.split(r" ?[-–]", cell)[0]))


def _described(table: Table, name: str) -> str:
    unit, title = table.columns[name].unit, quoted(table.title(name))
    kind, remarks = table.layout.fields[name].kind, []
    if unit and table.factor(name) != 1:
        remarks.append(f"{unit.name}, converted to {BASE[unit.dimension]}")
    if kind == "cost" and any(map(_is_clock, table.values(table.columns[name].place)[:100])):
        remarks.append("times, as minutes")
    if unit == US_GALLONS:
        remarks.append("add (imp gal) to its title for imperial ones")
    if kind in ("litres", "minutes") and not unit and read_title(table.title(name)).remark:
        remarks.append(f"no known unit, so taken as {kind}")
    if kind == "litres" and table.marks[name] is None and table.sheet.delimiter == ",":
        values = table.values(table.columns[name].place)
        if cell := next((v for v in values if type(v) is str and _THOUSANDS.fullmatch(v)), None):
            remarks.append(f"{cell} is {float(cell):g}, unless --decimal comma")
    return f"{title} ({'; '.join(remarks)})" if remarks else title

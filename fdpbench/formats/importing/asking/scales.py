"""Numbers that leave their scale open: a decimal mark, litres or another unit, minutes or not."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....errors import InputError
from ....messages.notices import notice
from ....messages.wording import quoted
from ... import Decimal
from ...tables.numbers import is_clock, marks_shown, parse_number, readings
from ...tables.questions import Questions, answer_line
from ...tables.sheet import cell_name
from ...tables.table import Line, Table, column_option
from ...tables.titles import split_unit, unit_named, without_remark
from ...tables.units import HHMM, LITRES, Unit
from ..hours import DAY, hhmm_minutes, spans_typed

MOMENTS = (
    "open",
    "close",
    "open_2",
    "close_2",
    "ready",
    "shift_start",
    "shift_end",
    "break_start",
    "break_end",
)
SPANS = ("window", "window_2", "shift", "break")
_LONGEST_IN_HOURS = {
    "service_time": 3,
    "load_time": 3,
    "break_minutes": 3,
    "max_duration": 24,
    "break_above": 24,
}
"""For each duration: up to here, a bare number is more likely to be hours than minutes."""
_A_REAL_TANKER = 500


def amount_fields(table: Table) -> list[str]:
    return [name for name in table.columns if table.layout.fields[name].kind == "litres"]


def largest_amount(table: Table) -> float:
    """In litres, among those that have one reading."""
    amounts = [0.0]
    for name in amount_fields(table):
        parts = (
            part for cell in table.values_of(name) for part in re.findall(r"\d[\d.,]*\d|\d", cell)
        )
        values = ({*readings(part).values()} for part in dict.fromkeys(parts))
        amounts += [table.factor(name) * own.pop() for own in values if len(own) == 1]
    return max(amounts)


def with_fitting_marks(table: Table, beside: float) -> Table:
    """7,000 is seven thousand litres where only that fits amounts of the size `beside`."""
    columns = dict(table.columns)
    for name in amount_fields(table) if beside >= _A_REAL_TANKER else ():
        numbers = [*_numbers_in(table, name)]
        doubtful = [
            (readings(n), factor) for n, factor in numbers if len({*readings(n).values()}) > 1
        ]
        shown = marks_shown(number for number, _ in numbers)
        if doubtful and len(shown) == 1 and name.startswith("compartment"):
            columns[name] = columns[name]._replace(mark=next(iter(shown)))
        if not doubtful or shown or table.decimal:
            continue
        marks: Sequence[Decimal] = ("point", "comma")
        sizes = {mark: [factor * found[mark] for found, factor in doubtful] for mark in marks}
        fitting = [m for m in marks if beside / 100 < min(sizes[m]) and max(sizes[m]) < 50 * beside]
        columns[name] = columns[name]._replace(mark=fitting[0] if len(fitting) == 1 else None)
    return replace(table, columns=columns)


def _numbers_in(table: Table, name: str) -> Iterator[tuple[str, float]]:
    """Each number of the field's cells, with the litres of its unit."""
    for line in (Line(table, *row) for row in table.rows):
        text, unit = line.unit_of(name, line.cell(name))
        yield from ((n, table.factor(name, unit)) for n in re.findall(r"\d[\d.,]*\d", text))


def ask_about_marks(table: Table, questions: Questions) -> None:
    for name in (name for name, mark in table.marks.items() if mark is None):
        for line in (Line(table, *row) for row in table.rows):
            if len({*readings(number := split_unit(line.cell(name))[0]).values()}) > 1:
                try:
                    parse_number(number, None, table.sheet.delimiter)
                except InputError as error:
                    answer = answer_line("decimal", "point", 'or: "comma"')
                    return questions.ask(f"{table.place}: {line.fault(name, str(error))}", answer)
    return None


def _units_of(table: Table, name: str) -> set[Unit | None]:
    """None stands for a number without any."""
    lines = (Line(table, *row) for row in table.rows)
    stated = {line.unit_of(name, cell)[1] for line in lines if (cell := line.cell(name))}
    return {unit or table.columns[name].unit for unit in stated}


def amounts_unit(tables: Sequence[Table], questions: Questions) -> str:
    """Orders and capacities must be comparable. A number without a unit is in litres."""
    amounts = [(t, name, _units_of(t, name)) for t in tables for name in amount_fields(t)]
    named = [
        (t, name, unit) for t, name, units in amounts for unit in units if unit and unit != LITRES
    ]
    for table, name, units in amounts:
        for other_table, other_name, other in named:
            title, other_column = table.title(name), other_table.columns[other_name]
            words = (
                f"{quoted(other_table.title(other_name))} is in {other.name}, and {quoted(title)}"
            )
            for unit in (unit for unit in units if unit and unit.dimension != other.dimension):
                own = (
                    f"{quoted(title)} is in both {other.name} and"
                    if other_column is table.columns[name]
                    else f"{words} in"
                )
                raise InputError(f"{table.place}: {own} {unit.name}; give both as volumes")
            is_metric = other.dimension == "volume" and other.factor in (100, 1000)
            may_differ = name == "max_capacity" or not other_column.unit
            if None not in units or (is_metric and may_differ and _is_large(table, name)):
                continue
            if (table.columns[name].chosen or other_column.chosen) and not table.is_settled_by_file:
                notice(f"warning: {words} names no unit, so it is taken as it stands")
                break
            option = column_option(
                table.layout,
                name,
                f"{without_remark(title)} ({'litres' if other.dimension == 'volume' else 'kg'})",
            )
            likely = "l" if other.dimension == "volume" else "kg"
            questions.ask(
                f"{table.place}: {words} names no unit; give it one, as in {option}",
                answer_line(
                    table.key(table.columns[name].place, "unit"), likely, "or: m3, gal, kg, t"
                ),
            )
            break
    return "kg" if any(unit.dimension == "mass" for *_, unit in named) else "l"


def _is_large(table: Table, name: str) -> bool:
    cells = (part for cell in table.values_of(name) for part in re.findall(r"\d[\d.,\s]*\d", cell))
    return any(value >= 1000 for cell in cells for value in readings(cell).values())


def ask_about_tiny_compartments(fleet: Table, orders: Table, questions: Questions) -> None:
    """7/6/5 beside orders of thousands of litres are cubic metres."""
    names = [name for name in amount_fields(fleet) if name.startswith("compartment")]
    if not names or any(
        _units_of(fleet, name) - {None} or _is_large(fleet, name) for name in names
    ):
        return
    words = (
        w for n in names for cell in fleet.values_of(n) for w in re.findall(r"[^\W\d_]\w*", cell)
    )
    if any(map(unit_named, words)):
        return
    is_a_count = not fleet.series and all(cell.isdecimal() for cell in fleet.values_of(names[0]))
    if not is_a_count and 0 < largest_amount(fleet) < 100 and largest_amount(orders) >= 1000:
        questions.ask(
            f"{fleet.place}: {quoted(fleet.title(names[0]))} is too small to be litres; name its "
            "unit",
            *(
                answer_line(fleet.key(fleet.columns[name].place, "unit"), "m3", "or: l, hl")
                for name in names
            ),
        )


def has_times_of_day(table: Table) -> bool:
    moments = (cell for name in MOMENTS for cell in table.values_of(name))
    return any(map(is_clock, moments)) or any(
        spans_typed(c) for n in SPANS for c in table.values_of(n)
    )


def _bare(table: Table, names: Sequence[str]) -> dict[str, list[str]]:
    """The numbers of each of these columns that has no unit."""
    plain = (name for name in names if name in table.columns and not table.columns[name].unit)
    return {name: cells for name in plain if (cells := [*filter(readings, table.values_of(name))])}


def with_evident_times(table: Table) -> Table:
    """Beside 0600, 1000 is ten o'clock."""
    bare = _bare(table, MOMENTS)
    cells = [cell for own in bare.values() for cell in own]
    is_padded = any(re.fullmatch(r"0\d{3}", cell) and int(cell) for cell in cells)
    if not (
        is_padded and all(cell.isdecimal() and hhmm_minutes(cell) is not None for cell in cells)
    ):
        return table
    columns = {n: c._replace(unit=HHMM) if n in bare else c for n, c in table.columns.items()}
    return replace(table, columns=columns)


def ask_about_times(table: Table, by_the_clock: bool, questions: Questions) -> None:
    """Bare numbers are minutes, unless they look like something else."""
    for names, unit, cause in _not_like_minutes(table, by_the_clock):
        ask_for_a_unit(table, names, unit, cause, questions)
    for name in [] if by_the_clock else short_times(table):
        option = column_option(table.layout, name, f"{table.title(name)} (h)")
        notice(f"warning: {quoted(table.title(name))} is read as minutes; for hours say {option}")


def ask_for_a_unit(
    table: Table, names: Sequence[str], unit: str, cause: str, questions: Questions
) -> None:
    line, name = next(
        (line, name)
        for line in (Line(table, *row) for row in table.rows)
        for name in names
        if any(readings(line.cell(name)).values())
    )
    place = f"{cell_name(line.row, table.columns[name].place)} ({table.title(name)})"
    choices = ", ".join(other for other in ("min", "h", "s", "hhmm") if other != unit)
    questions.ask(
        f"{table.place}: {place}: {quoted(line.cell(name))} {cause}; say which, or write it like "
        "06:30",
        *(
            answer_line(table.key(table.columns[n].place, "unit"), unit, f"or: {choices}")
            for n in names
        ),
    )


def short_times(table: Table) -> list[str]:
    """The columns whose bare numbers could all be hours of a day."""
    bare = _bare(table, [*MOMENTS, "max_duration"])
    return [name for name, cells in bare.items() if 0 < max(map(_value, cells)) <= 24]


def _value(cell: str) -> float:
    return min(readings(cell).values())


def _not_like_minutes(table: Table, by_the_clock: bool) -> Iterator[tuple[list[str], str, str]]:
    bare = _bare(table, MOMENTS)
    cells = [cell for own in bare.values() for cell in own]
    values = [value for value in map(_value, cells) if value]
    in_seconds = bool(values) and _are_seconds(values, 2 * DAY)
    if any(
        re.fullmatch(r"([01]?\d|2[0-4])[.,][0-5]\d|0\d{3}", cell) and _value(cell) for cell in cells
    ) or (values and _are_times_of_day(cells, values)):
        yield [*bare], "hhmm", "may be a time of day or minutes"
    elif in_seconds:
        yield [*bare], "s", "may be seconds after midnight, or minutes"
    elif values and by_the_clock and max(values) <= 24:
        yield [*bare], "h", "may be an hour of the day, or minutes"
    elif values and max(values) < 1:
        yield [*bare], "h", "may be hours, minutes or a share of the day"
    for name, own in _bare(table, [*_LONGEST_IN_HOURS]).items():
        durations, hours = [value for value in map(_value, own) if value], _LONGEST_IN_HOURS[name]
        if (
            durations
            and (in_seconds or by_the_clock)
            and _are_seconds(durations, 120 * hours if hours > 3 else 299)
        ):
            yield [name], "s", "may be seconds or minutes"
        elif durations and by_the_clock and max(durations) <= hours:
            yield [name], "h", "may be hours or minutes"


def _are_seconds(values: Sequence[float], above: float) -> bool:
    return above < max(values) <= 2 * 86_400 and all(value % 60 in (0, 59) for value in values)


def _are_times_of_day(cells: Sequence[str], values: Sequence[float]) -> bool:
    """All are quarters of an hour as hhmm. As minutes, some are not, or lie beyond the day."""
    if not all(cell.isdecimal() and hhmm_minutes(cell) is not None for cell in cells):
        return False
    are_quarters = min(values) >= 100 and all(
        value % 100 in (0, 15, 30, 45, 59) for value in values
    )
    odd_as_minutes = (
        max(values) >= 800 and min(values) >= 400 and any(value % 15 for value in values)
    )
    return are_quarters and (max(values) > DAY or odd_as_minutes)

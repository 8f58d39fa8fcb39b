"""Columns that are known by their cells or by the other tables, and not by a title alone."""

import re
from collections.abc import Callable
from dataclasses import replace

from ..tables.columns import folded
from ..tables.dates import dated, from_serial
from ..tables.meanings import KEEP, LEAVE_OUT, may_be_a_status, status_of, truth_of
from ..tables.numbers import clock_minutes, means_none, readings
from ..tables.table import Line, Table
from ..tables.titles import read_title, split_unit, squeezed, unit_named, words_of
from .column_series import COMPARTMENT
from .hours import spans_typed
from .layouts import HARMLESS

_DELIVERY = """delivery deliver due required requested planned scheduled ship dispatch liefer
lieferung termin liefertermin wunschtermin livraison consegna entrega levering leverdatum shift
service"""
_OTHER_DAYS = """order ordered created entered placed booked invoice updated modified last previous
since bestell bestellung auftrag erstellt commande ordine pedido inspection expiry purchase built
opened"""
_MOST_UNITS = 20
_OF_A_RATE = """cost price rate tarif tariff satz travel variable running distance duration vehicle
por pro par usd eur gbp chf"""
_MONEY = re.compile(r"[€$£¥]|\b(?:eur|usd|gbp|chf|rate|tarif\w*|satz)\b", re.IGNORECASE)


def cells_of(table: Table, place: int) -> list[str]:
    """Each distinct cell that says something."""
    return [cell for cell in dict.fromkeys(table.values(place)) if not means_none(cell)]


def amounts_in(cells: list[str]) -> list[float]:
    """The largest reading of each; none unless all are numbers, with or without a unit."""
    found = [readings(split_unit(cell)[0]) for cell in cells]
    return [max(own.values()) for own in found] if all(found) else []


def unclaimed(table: Table) -> list[int]:
    """The spare columns with cells, of which the user has said nothing."""
    return [place for place in table.labels if place not in table.chosen_labels]


def concepts_of(table: Table, place: int) -> frozenset[str]:
    return read_title(table.header_of(place)).concepts


def is_money(title: str) -> bool:
    return bool(read_title(title).concepts & {"cost", "price"} or _MONEY.search(title))


def is_of_other_days(table: Table, place: int) -> bool:
    """A date of ordering, of an inspection or the like, which is no day of delivery."""
    words = words_of(table.header_of(place))
    is_delivery = words & {*_DELIVERY.split()} and not words & {"last", "previous"}
    return bool(words & {*_OTHER_DAYS.split()}) and not is_delivery


def recognised_orders(orders: Table) -> Table:
    """As Solomon has it, a 'ready time' beside a 'due date' is the opening."""
    columns = orders.columns
    due = "close" in columns and "due" in read_title(orders.title("close")).concepts
    if due and "ready" in columns and "open" not in columns and not columns["ready"].chosen:
        orders = orders.with_column("open", columns["ready"].place)
    if "open" not in orders.columns:
        orders = _renamed(orders, "close", "date", _are_days)
    orders = replace(orders, series=[*orders.series, *orders.members("order")])
    orders = with_hours(_with_common_columns(orders), "window")
    for place in unclaimed(orders):
        title, concepts = read_title(orders.header_of(place)), concepts_of(orders, place)
        sizes = amounts_in(cells_of(orders, place))
        is_a_size = not title.unit or title.unit.dimension == "volume"
        if (
            {"max", "vehicle"}
            <= concepts
            <= {"max", "vehicle", "size", "capacity", "volume", "allowed"}
        ):
            if sizes and is_a_size and (title.unit or min(sizes) >= 1000):
                orders = _if_free(orders, "max_capacity", place)
        elif _says_what_is_needed(concepts) and not sizes:
            orders = orders.with_member("needs", place)
    return orders


def _says_what_is_needed(concepts: frozenset[str]) -> bool:
    """'Site equipment' is what a site has."""
    is_of_a_tanker = "skills" in concepts and concepts <= {"skills", "vehicle", "order", "driver"}
    return is_of_a_tanker or ("needs" in concepts and not concepts & {"date", "time"})


def recognised_fleet(fleet: Table) -> Table:
    fleet = _renamed(fleet, "count", "status", lambda cells: not amounts_in(cells))
    fleet = _renamed(fleet, "break_minutes", "break", lambda cells: all(map(spans_typed, cells)))
    fleet = _renamed(fleet, "break", "break_minutes", _are_durations)
    fleet = with_hours(_with_common_columns(_with_terminal(_with_compartments(fleet))), "shift")
    for place in unclaimed(fleet):
        text, concepts = fleet.header_of(place), concepts_of(fleet, place)
        unit, is_a_number = read_title(text).unit, amounts_in(cells_of(fleet, place))
        if is_money(text) and unit and is_a_number and concepts <= {*_OF_A_RATE.split()}:
            rates = {"distance": "cost_per_km", "duration": "cost_per_hour"}
            fleet = (
                _if_free(fleet, rates[unit.dimension], place) if unit.dimension in rates else fleet
            )
        elif "skills" in concepts:
            fleet = fleet.with_member("equipment", place)
    return fleet


def with_shared_equipment(orders: Table, fleet: Table) -> tuple[Table, Table]:
    """A column of yes and no on both sides, such as 'Needs pump' and 'Pump', is one piece."""

    def pieces(table: Table) -> dict[str, int]:
        places = [
            *unclaimed(table),
            *(table.columns[name].place for name in table.members("needs")),
        ]
        return {piece_named(table, p): p for p in places if are_truths(cells_of(table, p))}

    needed, carried = pieces(orders), pieces(fleet)
    for piece in needed.keys() & carried.keys():
        orders = orders.with_member("needs", needed[piece])
        fleet = fleet.with_member("equipment", carried[piece])
    needs, equipment = _named_flags(orders, "needs"), _named_flags(fleet, "equipment")
    if len(needs) == len(equipment) == 1:
        piece, cells = piece_named(orders, needs[0]), cells_of(fleet, equipment[0])
        fleet = fleet.with_words(equipment[0], {folded(c): piece for c in cells if truth_of(c)})
    return orders, fleet


def _named_flags(table: Table, kind: str) -> list[int]:
    """The columns of yes and no that the user has named. One on each side are a pair."""
    columns = (table.columns[name] for name in table.members(kind))
    return [c.place for c in columns if c.chosen and are_truths(cells_of(table, c.place))]


def with_hours(table: Table, name: str) -> Table:
    """A column like 'Opening hours': its title seems to name a unit, and its cells are hours."""
    for place in unclaimed(table):
        cells, concepts = cells_of(table, place), concepts_of(table, place)
        is_plain = concepts <= {"duration", "time", "open", "order", "window", "shift", "load"}
        if concepts and is_plain and cells and all(spans_typed(cell) is not None for cell in cells):
            is_free = not table.columns.keys() & {"open", "close", "shift_start", "shift_end"}
            table = _if_free(table, name, place) if is_free and not amounts_in(cells) else table
    return table


def piece_named(table: Table, place: int) -> str:
    return " ".join(sorted(concepts_of(table, place) - {"needs", "skills", "has", "with", "mit"}))


def are_truths(cells: list[str]) -> bool:
    return bool(cells) and all(truth_of(cell) is not None for cell in cells)


def is_a_flag(table: Table, name: str) -> bool:
    """Whether the field says yes or no. Under a title like 'Priority', 0 and 1 may be ranks."""
    cells = cells_of(table, table.columns[name].place)
    are_ranks = amounts_in(cells) and any(
        word.startswith("prio") for word in words_of(table.title(name))
    )
    return are_truths(cells) and not are_ranks


def needs_anything(orders: Table, name: str) -> bool:
    return any(truth_of(cell) is not False for cell in cells_of(orders, orders.columns[name].place))


def as_label(table: Table, place: int) -> Table:
    return replace(
        table.without_column(place), chosen_labels={**table.chosen_labels, place: "label"}
    )


def _renamed(table: Table, name: str, other: str, fits: Callable[[list[str]], bool]) -> Table:
    column = table.columns.get(name)
    cells = cells_of(table, column.place) if column and not column.chosen else []
    return _if_free(table, other, column.place) if column and cells and fits(cells) else table


def _if_free(table: Table, name: str, place: int) -> Table:
    return (
        table
        if name in table.columns or name not in table.layout.fields
        else table.with_column(name, place)
    )


def _are_days(cells: list[str]) -> bool:
    return all(
        (when := dated(cell)) and not (when.rest and when.minutes != 0) and not when.minutes
        for cell in cells
    )


def _are_durations(cells: list[str]) -> bool:
    return bool(amounts_in(cells)) or all(0 < (clock_minutes(cell) or 0) <= 60 for cell in cells)


def _with_common_columns(table: Table) -> Table:
    """A unit, a status and a date. One odd cell must not hide them: it is asked about later."""
    for place in unclaimed(table):
        cells, concepts = cells_of(table, place), concepts_of(table, place)
        if not cells:
            continue
        if _are_units(cells, concepts):
            table = _if_free(table, "unit", place)
        elif meaning := status_of(table.header_of(place)):
            table = _as_flag(table, place, meaning) if are_truths(cells) else table
        elif not concepts & HARMLESS and _are_statuses(cells, concepts):
            table = table.with_member("status", place)
        elif _is_the_day(table, place):
            table = _with_the_day(table, place, cells)
    if "date" in table.columns:
        serials = {
            folded(cell): day for cell in table.values_of("date") if (day := from_serial(cell))
        }
        table = table.with_words(table.columns["date"].place, serials) if serials else table
    return table


def is_a_unit(cell: str) -> bool:
    return bool((unit := unit_named(cell)) and unit.dimension in ("volume", "mass"))


def _are_units(cells: list[str], concepts: frozenset[str]) -> bool:
    if "price" in concepts or len(cells) > _MOST_UNITS:
        return False
    units = [*filter(is_a_unit, cells)]
    if "unit" in concepts:
        return bool(units) or (concepts == {"unit"} and not amounts_in(cells))
    return (
        2 * len(units) >= len(cells)
        and any(len(unit) > 1 for unit in units)
        and not concepts & {"address", "state"}
    )


def _with_the_day(table: Table, place: int, cells: list[str]) -> Table:
    """A date with a lone time of day is asked about, for that time may open or close a window."""
    days = [cell for cell in cells if dated(cell)]
    if days and all((when := dated(cell)) and spans_typed(when.rest) for cell in days):
        return _if_free(table, "window", place) if "window" in table.layout.fields else table
    return _if_free(table, "date", place) if _are_days(days) else table


def _as_flag(table: Table, place: int, meaning: str) -> Table:
    """Under a title like 'Cancelled', yes means that, and no or an empty cell the opposite."""
    opposite = KEEP if meaning == LEAVE_OUT else LEAVE_OUT
    words = {folded(cell): meaning if truth_of(cell) else opposite for cell in table.values(place)}
    words |= {"": KEEP} if meaning == LEAVE_OUT else {}
    return table.with_member("status", place).with_words(place, words)


def _are_statuses(cells: list[str], concepts: frozenset[str]) -> bool:
    """OK and NO may be a state and a country."""
    words = [cell for cell in cells if len(squeezed(cell)) > 2 or not cell.isascii()]
    kept = [*map(status_of, words)].count(KEEP)
    return "status" in concepts or any(map(may_be_a_status, words)) or 2 * kept >= len(cells) > 1


def _is_the_day(table: Table, place: int) -> bool:
    words, concepts = words_of(table.header_of(place)), concepts_of(table, place)
    if not (concepts & {"date", "day"}) or is_of_other_days(table, place):
        return False
    return len(concepts) == 1 or bool(words & {*_DELIVERY.split()})


def _with_compartments(fleet: Table) -> Table:
    """Those that the user has named, and columns under bare numbers that add up to the capacity."""
    named = [fleet.columns[name].place for name in fleet.members("compartments")]
    if len(named) == 1 and not fleet.series:
        return fleet.with_column("compartments", named[0])
    bare = [place for place in unclaimed(fleet) if fleet.header_of(place).isdecimal()]
    if not named and bare and "capacity" in fleet.columns and not fleet.series:
        lines = (Line(fleet, *row) for row in fleet.rows)
        named = bare if all(_adds_up(line, bare) for line in lines) else []
    for place in named:
        name = f"{COMPARTMENT}{len(fleet.series) + 1}"
        fleet = fleet.with_column(name, place, fleet.layout.members["compartments"])
        fleet = replace(fleet, series=[*fleet.series, name])
    return fleet


def _adds_up(line: Line, places: list[int]) -> bool:
    cells = [cell for place in places if (cell := line.table.cell(line.cells, place))]
    parts, whole = (
        amounts_in([c for c in cells if not means_none(c)]),
        amounts_in([line.cell("capacity")]),
    )
    return not cells or bool(whole and abs(sum(parts) - whole[0]) <= 0.02 * whole[0])


def _with_terminal(fleet: Table) -> Table:
    """A lone terminal is the depot. A depot beside every start and end can only be a terminal."""
    columns = fleet.columns
    if "terminal" in columns and not columns.keys() & {"start", "depot"}:
        return fleet.with_column("depot", columns["terminal"].place)
    lines = [Line(fleet, *row) for row in fleet.rows]
    if "depot" in columns and all(line.cell("start") and line.cell("end") for line in lines):
        apart = any(
            line.cell("depot") not in ("", line.cell("start"), line.cell("end")) for line in lines
        )
        return _if_free(fleet, "terminal", columns["depot"].place) if apart else fleet
    return fleet

"""Opening an import's tables, and finding all that must be asked before their rows are read."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, located
from ...messages.wording import listed, quoted
from ..tables.columns import find_title
from ..tables.dates import dated
from ..tables.meanings import priority_of, truth_of, words_in
from ..tables.numbers import means_none, readings
from ..tables.questions import OPEN, answer_line
from ..tables.table import Line, Table
from ..tables.titles import unit_named
from ..tables.units import LITRES
from . import recognition
from .asking import scales
from .asking.cell_words import ask_about_cells, ask_about_words, without_the_inactive
from .asking.unknown_columns import (
    Doubt,
    Others,
    ask_about_columns,
    ask_what_it_is,
    names_in_columns,
)
from .calendar import Calendar, day_of
from .compartments import capacities_of
from .hours import Clock, is_always, spans_typed
from .inputs import Inputs
from .layouts import DEPOTS, FLEET, SITES, STATIONS, with_products
from .network.roads import Roads, open_roads
from .product_names import means_all
from .rates import Rates
from .rows import without_total
from .terminals import recognised_depots

PLACES = ("start", "end", "depot", "terminal", "reload_at")
_DURATIONS = ("service_time", "max_duration", "break_minutes")


class Sources(NamedTuple):
    stations: Path
    fleet: Path
    roads: Sequence[Path]
    depots: Path | None
    sites: Path | None


class Survey(NamedTuple):
    """The tables, with only the rows that count."""

    orders: Table
    fleet: Table
    depots: Table | None
    sites: Table | None
    roads: Roads
    clock: Clock
    rates: Rates
    amounts: str
    """Their unit."""


def surveyed(sources: Sources, inputs: Inputs) -> Survey:
    questions = inputs.questions
    orders, fleet, depots, sites = _tables(sources, inputs)
    others = [*filter(None, [depots, sites])]
    inputs.timed = any(map(_is_timed, [orders, fleet, *others]))
    inputs.by_the_clock = any(map(scales.has_times_of_day, [orders, fleet, *others]))
    wanted = {*orders.values_of("node" if "node" in orders.columns else "id")}
    wanted |= names_in_columns(fleet, ("start", "end", "depot"))
    in_degrees = any("latitude" in table.columns for table in (orders, *others))
    roads = open_roads(sources.roads, inputs, wanted, in_degrees)
    orders = _ask_about_columns(orders, fleet, depots, roads, inputs)
    sites = sites and _ask_about_columns(sites, fleet, depots, roads, inputs)
    for table in (orders, fleet, *others):
        _ask_about_its_cells(table, inputs)
    _ask_for_a_depot(fleet, depots, inputs)
    amounts = scales.amounts_unit([orders, fleet, *filter(None, [sites])], questions)
    scales.ask_about_tiny_compartments(fleet, orders, questions)
    rates = Rates(fleet, roads, inputs)
    if questions.are_vital:
        questions.stop_for_answers()
    day = Calendar(orders, fleet, day_of(inputs.options.date), inputs.settings, questions)
    return Survey(day.orders, day.fleet, depots, sites, roads, day.clock, rates, amounts)


def _tables(sources: Sources, inputs: Inputs) -> tuple[Table, Table, Table | None, Table | None]:
    """With all columns that can be known, and without the rows that a status rules out."""
    inputs.ask_for_sheets([(sources.stations, STATIONS), (sources.fleet, FLEET)])
    orders = inputs.table(sources.stations, with_products(inputs.options.products))
    fleet = recognition.recognised_fleet(inputs.table(sources.fleet, FLEET))
    _require_products(orders, inputs.options.products)
    orders, fleet = recognition.with_shared_equipment(recognition.recognised_orders(orders), fleet)
    depots, sites = None, None
    if sources.depots:
        depots = recognised_depots(inputs.table(sources.depots, DEPOTS), orders, inputs.questions)
        depots = scales.with_evident_times(depots)
    if sources.sites:
        sites = recognition.recognised_orders(inputs.table(sources.sites, SITES))
        sites, fleet = recognition.with_shared_equipment(sites, fleet)
        sites = _as_it_counts(sites, fleet, inputs)
    return _as_it_counts(orders, fleet, inputs), _as_it_counts(fleet, orders, inputs), depots, sites


def _ask_for_a_depot(fleet: Table, depots: Table | None, inputs: Inputs) -> None:
    """Without one, each route would begin at its first stop."""
    if "depot" in inputs.settings or names_in_columns(fleet, PLACES):
        return
    positions = {
        (line.cell("latitude"), line.cell("longitude"), line.cell("x"), line.cell("y"))
        for line in (Line(fleet, *row) for row in fleet.rows)
    }
    names = depots.values_of("id") if depots else []
    if names or (len(positions) == 1 and any(*positions)):
        inputs.questions.ask(
            f"{fleet.place}: no column names the tankers' depot; add one, or name a depot for all",
            answer_line(
                "depot", str(names[0]) if names else "Depot", 'or "", to begin at the first stop'
            ),
        )


def _require_products(table: Table, products: tuple[str, ...]) -> None:
    for product in (product for product in products if not find_title(table.header, product)):
        titles = listed(map(quoted, table.header), 20)
        raise InputError(
            f"{table.place}: --products names {quoted(product)}, and the columns are {titles}"
        )
    if table.series and "product" in table.columns:
        raise InputError(
            f"{table.place}: it has a column `product`, and also columns for single products"
        )


def _as_it_counts(table: Table, other: Table, inputs: Inputs) -> Table:
    table = scales.with_evident_times(
        scales.with_fitting_marks(table, scales.largest_amount(other))
    )
    with located(table.place):
        table = without_total(
            table, [*table.columns.keys() & {"demand", "capacity", "count"}, *table.series]
        )
        return without_the_inactive(table, inputs.questions)


def _is_timed(table: Table) -> bool:
    cells = (
        cell
        for name in (*scales.MOMENTS, *scales.SPANS, *_DURATIONS)
        for cell in table.values_of(name)
    )
    return any(cell != "0" and not is_always(cell) for cell in cells)


def _ask_about_columns(
    orders: Table, fleet: Table, depots: Table | None, roads: Roads, inputs: Inputs
) -> Table:
    """Returns the orders without a column of terminals that limits nothing."""
    questions, places = inputs.questions, names_in_columns(fleet, PLACES)
    listed_depots = {*depots.values_of("id")} if depots else set()
    loading = names_in_columns(
        fleet, ("terminal", "reload_at") if "terminal" in fleet.columns else PLACES
    )
    nodes = {
        *places,
        *listed_depots,
        *filter(None, [inputs.settings.get("depot")]),
        *orders.values_of("id"),
        *(roads.network.nodes if roads.network else ()),
    }
    if (
        (column := orders.columns.get("load_at"))
        and not column.chosen
        and column.place not in orders.words
    ):
        cells = {*orders.values_of("load_at")}
        if len(cells) <= 1 and len(loading) <= 1 and not cells & nodes:
            orders = recognition.as_label(orders, column.place)
    loading |= {*filter(None, [inputs.settings.get("depot")])}
    others = Others({*fleet.values_of("id")}, loading, nodes, capacities_of(fleet), fleet)
    known = {name.casefold() for name in nodes}

    def is_a_place(cell: str) -> bool:
        return means_all(cell) or cell.casefold() in known or {*words_in(cell.casefold())} <= known

    ask_about_words(
        orders, "load_at", is_a_place, OPEN, f"one of: {listed(sorted(loading))}", questions
    )
    ask_about_columns(orders, others, questions)
    ask_about_columns(fleet, others._replace(opposite=orders), questions)
    if depots:
        ask_about_columns(depots, Others(), questions)
    for name in [] if fleet.members("equipment") else orders.members("needs"):
        if not orders.columns[name].chosen and recognition.needs_anything(orders, name):
            doubt = Doubt(
                "says what a site needs, and no column of the fleet says what a tanker has"
            )
            ask_what_it_is(orders, orders.columns[name].place, doubt, questions)
    return orders


def _ask_about_its_cells(table: Table, inputs: Inputs) -> None:
    questions = inputs.questions

    def is_a_priority(cell: str) -> bool:
        return bool(
            priority_of(cell) or means_none(cell) or recognition.is_a_flag(table, "priority")
        )

    def is_a_span(cell: str) -> bool:
        return spans_typed(when.rest if (when := dated(cell)) else cell) is not None

    if "unit" in table.columns:
        units = [*dict.fromkeys(table.values_of("unit"))]
        lacks_one = any(
            not line.cell("unit") and readings(line.cell("demand") or line.cell("capacity"))
            for line in (Line(table, *row) for row in table.rows)
        )
        unknown = [unit for unit in units if not recognition.is_a_unit(unit)]
        unknown += [""] * (lacks_one and any(unit_named(unit) != LITRES for unit in units))
        ask_about_cells(table, "unit", unknown, OPEN, "l, m3, gal, kg or t", questions)
    ask_about_words(table, "priority", is_a_priority, "normal", 'or: "high", "low"', questions)
    ask_about_words(
        table, "metered", lambda cell: truth_of(cell) is not None, "yes", 'or: "no"', questions
    )
    for name in scales.SPANS:
        ask_about_words(table, name, is_a_span, OPEN, 'like "06:00-12:00", or "24h"', questions)
    scales.ask_about_marks(table, questions)
    scales.ask_about_times(table, inputs.by_the_clock, questions)

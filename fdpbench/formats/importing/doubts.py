"""Asking about each column that is not understood, and whose title or cells may hold a rule."""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from ...messages.wording import listed, quoted
from ..plumbing.ids import loose_id
from ..tables.columns import IGNORE
from ..tables.dates import dated
from ..tables.meanings import LEAVE_OUT, is_weekday, priority_of, status_of, words_in
from ..tables.numbers import is_clock
from ..tables.questions import Questions, answer_line
from ..tables.table import Table, column_option
from ..tables.titles import read_title, split_unit
from ..tables.vocabulary import CONCEPT_OF
from .hours import spans_typed
from .layouts import HARMLESS
from .recognition import amounts_in, are_truths, cells_of, concepts_of, is_of_other_days, unclaimed

_MOST_CLASSES = 5


class Doubt(NamedTuple):
    cause: str
    likely: str = "label"
    """The answer that is filled in."""


class Others(NamedTuple):
    """What the other tables name."""

    vehicles: Collection[str] = ()
    loading_places: Collection[str] = ()
    nodes: Collection[str] = ()
    capacities: Collection[float] = ()
    opposite: Table | None = None
    """The fleet for the stations, and the stations for the fleet."""


def ask_about_columns(table: Table, others: Others, questions: Questions) -> None:
    for place in unclaimed(table):
        if doubt := next(_doubts(table, place, others), None):
            ask_what_it_is(table, place, doubt, questions)


def ask_what_it_is(table: Table, place: int, doubt: Doubt, questions: Questions) -> None:
    name, layout = table.name_of(place), table.layout
    free = [field for field in layout.fields if field not in table.columns and " " not in field]
    choices = [
        field for field in dict.fromkeys(["label", *layout.members, *free]) if field != doubt.likely
    ]
    questions.ask(
        f"{table.place}: the column {quoted(name)} {doubt.cause}. Say what it is, or do without "
        f"it: {column_option(layout, IGNORE, name)}",
        answer_line(table.key(place, "is"), doubt.likely, f"or: {listed(choices, 50)}"),
    )


def _doubts(table: Table, place: int, others: Others) -> Iterator[Doubt]:
    """The likeliest first."""
    title, cells, kind = (
        read_title(table.header_of(place)),
        cells_of(table, place),
        table.layout.name,
    )
    fields, is_of_roads = table.layout.fields, kind in ("roads", "times")
    if not cells or (
        "name" in title.concepts and any(fields[n].rank(title) < math.inf for n in table.columns)
    ):
        return
    is_harmless = bool(title.concepts & HARMLESS)
    if kind == "depots" and amounts_in(cells) and (title.unit or "stock" in title.concepts):
        yield Doubt("looks like a stock or a limit, which is not modelled at a terminal")
    if not is_of_roads and not is_harmless:
        yield from _by_its_cells(table, place, cells, others)
    for concepts in (set(choice.split()) for choice in table.layout.weighty.split(",")):
        if concepts and concepts <= title.concepts | title.remark:
            yield Doubt(
                f"looks like a {'depot' if 'depot' in concepts else 'rule'}, and is not understood"
            )
    if kind == "fleet" and all(cell in others.nodes for cell in cells) and not amounts_in(cells):
        yield Doubt("names places, so it looks like a depot")
    is_a_type = kind == "stations" and "type" in title.concepts
    if is_a_type and any(read_title(cell).concepts == {"depot"} for cell in cells):
        yield Doubt("marks a row as a depot")
    if not is_of_roads and all(map(is_clock, cells)):
        yield Doubt("holds times of day, so it looks like a rule")
    if not is_of_roads and (words := [cell for cell in cells if status_of(cell) == LEAVE_OUT]):
        yield Doubt(f"holds {quoted(words[0])}, so it looks like a status", "status")
    if not is_of_roads and not is_harmless:
        yield from _without_a_known_word(table, place, cells)


def _by_its_cells(table: Table, place: int, cells: list[str], others: Others) -> Iterator[Doubt]:
    kind, sample = table.layout.name, listed(map(quoted, cells), 3)
    varies = len(cells) > 1 or len(table.values(place)) < len(table.rows)
    if amounts := amounts_in(cells):
        yield from _as_amounts(table, place, amounts, others)
    if are_truths(cells) and varies:
        yield Doubt(f"holds yes and no ({sample}), so it looks like a rule")
    if all(map(priority_of, cells)) and varies and kind == "stations":
        yield Doubt(f"holds {sample}, so it looks like a priority", "priority")
    if (
        all(dated(c) or is_weekday(c) for c in cells)
        and varies
        and not is_of_other_days(table, place)
    ):
        yield Doubt(f"holds days ({sample}), so it may say when a row counts")
    if not amounts and all(spans_typed(cell) is not None for cell in cells):
        yield Doubt("holds times of day, so it looks like a rule")
    items = {item for cell in cells for item in words_in(cell)}
    if amounts or not items:
        return
    if kind == "fleet" and all(re.fullmatch(r"\d{3,6}(?:\s*[+/;,|]\s*\d{3,6})+", c) for c in cells):
        yield Doubt(f"holds {sample}, so it looks like compartments", "compartments")
    if all("named fuel" in read_title(item).concepts for item in items) and (
        varies or kind != "stations"
    ):
        yield Doubt(f"names fuels ({sample})", "products" if kind == "depots" else "product")
    if kind == "stations" and items <= {*others.vehicles}:
        yield Doubt(f"names tankers ({sample})", "vehicles")
    if kind == "stations" and items <= {*others.loading_places} and len(others.loading_places) > 1:
        yield Doubt(f"names terminals ({sample})", "load_at")
    if others.opposite and (twin := _twin(table, place, items, others.opposite)) is not None:
        cause = (
            f"shares its words with the column {quoted(twin)} of the {others.opposite.layout.name}"
        )
        yield Doubt(
            f"{cause}, so it may say who can serve whom",
            "needs" if kind == "stations" else "equipment",
        )


def _twin(table: Table, place: int, items: set[str], opposite: Table) -> str | None:
    own = {*map(loose_id, items)}
    for other in opposite.labels:
        theirs = {loose_id(item) for cell in cells_of(opposite, other) for item in words_in(cell)}
        matters = len(own | theirs) > 1 or any(
            len(t.values(p)) < len(t.rows) for t, p in ((table, place), (opposite, other))
        )
        if own & theirs and matters and not concepts_of(opposite, other) & HARMLESS:
            return None if are_truths([*own]) else opposite.name_of(other)
    return None


def _as_amounts(table: Table, place: int, amounts: list[float], others: Others) -> Iterator[Doubt]:
    kind, sizes = table.layout.name, others.capacities
    is_round = all(amount % 50 == 0 or amount in sizes for amount in amounts)
    stated = [
        read_title(table.header_of(place)).unit,
        *(split_unit(c)[1] for c in cells_of(table, place)),
    ]
    is_an_amount = any(unit and unit.dimension in ("volume", "mass") for unit in stated)
    if kind == "stations" and _beside_products(table, place):
        yield Doubt("looks like a product, and is not understood", "order")
    if not sizes or not (is_round or is_an_amount):
        return
    if kind == "stations" and min(sizes) / 2 <= min(amounts) and max(amounts) <= 2 * max(sizes):
        if max(amounts) >= 500 or {*amounts} <= {*sizes}:
            yield Doubt(
                "holds amounts of a tanker's size, so it may limit the tankers", "max_capacity"
            )
    elif kind == "stations" and table.series and max(amounts) <= 2 * max(sizes):
        yield Doubt("looks like a product, and is not understood", "order")
    elif kind == "fleet" and max(sizes) / 20 <= max(amounts) <= max(sizes):
        yield Doubt(
            "holds amounts within a tanker's size, so it may be a compartment", "compartments"
        )


def _beside_products(table: Table, place: int) -> bool:
    return any(abs(table.columns[name].place - place) == 1 for name in table.series)


def _without_a_known_word(table: Table, place: int, cells: list[str]) -> Iterator[Doubt]:
    """Nothing can be said of its title, and its cells sort the rows into a few classes."""
    concepts, amounts = concepts_of(table, place), amounts_in(cells)
    if not concepts or concepts & CONCEPT_OF.keys() or len(cells) < 2:
        return
    is_repeated = len(table.values(place)) >= 2 * len(cells) and len(cells) <= _MOST_CLASSES
    like_minutes = amounts and all(amount % 5 == 0 and amount <= 180 for amount in amounts)
    is_foreign = not table.header_of(place).isascii() and max(map(len, cells)) <= 12
    if is_repeated or like_minutes or (is_foreign and amounts and max(amounts) <= _MOST_CLASSES):
        yield Doubt(
            f"has an unknown title and few values ({listed(map(quoted, cells), 5)}), so it may be "
            "a rule"
        )


def names_in_columns(table: Table, names: Iterable[str]) -> set[str]:
    """Each cell of these fields, and each item of one that lists several."""
    cells = {str(cell) for name in names for cell in table.values_of(name)}
    return cells | {item for cell in cells for item in words_in(cell)}

"""Asking about each column that is not understood, and whose title or cells may hold a rule."""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from ....messages.wording import listed, quoted
from ...plumbing.ids import loose_id
from ...tables.columns import IGNORE
from ...tables.dates import dated, looks_like_a_day
from ...tables.meanings import (
    LEAVE_OUT,
    is_part_of_a_day,
    is_weekday,
    may_be_a_status,
    priority_of,
    status_of,
    truth_of,
    words_in,
)
from ...tables.numbers import is_clock
from ...tables.questions import OPEN, Questions, answer_line
from ...tables.table import Line, Table, column_option
from ...tables.titles import read_title, split_unit, words_of
from ...tables.vocabulary import CONCEPT_OF
from ..hours import spans_typed
from ..layouts import HARMLESS
from ..recognition import (
    amounts_in,
    are_truths,
    cells_of,
    concepts_of,
    is_money,
    is_of_other_days,
    unclaimed,
)
from .proposals import likely_field

_MOST_CLASSES, _MOST_PRODUCTS, _MOST_LOOKED_AT = 5, 12, 200
_NEUTRAL = {"station", "customer", "vehicle", "order", "type", "date", "has"}
"""Concepts that say whose a column is, and nothing of what it holds."""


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
    """The likeliest first. The more of a title is harmless, the more its cells must show."""
    title, cells, kind = read_title(table.header_of(place)), cells_of(table, place), _kind(table)
    fields = table.layout.fields
    is_a_name = any(fields[name].rank(title) < math.inf for name in table.columns)
    if not cells or ("name" in title.concepts and is_a_name):
        return
    if kind in ("roads", "times"):
        yield from _by_its_title(table, place)
        return
    harmless = HARMLESS | ({"tank"} if kind == "stations" else set())
    is_suspect = not title.concepts & harmless
    if kind == "depots" and amounts_in(cells) and (title.unit or "stock" in title.concepts):
        yield Doubt("looks like a stock or a limit, which is not modelled at a terminal")
    yield from _naming_things(table, place, cells, others)
    if is_suspect or not title.concepts <= harmless | _NEUTRAL or "stock" in title.concepts:
        yield from _sorting_rows(table, place, cells)
    if is_suspect:
        yield from _by_its_cells(table, place, cells, others)
    yield from _by_its_title(table, place)
    if kind == "fleet" and all(cell in others.nodes for cell in cells) and not amounts_in(cells):
        yield Doubt("names places, so it looks like a depot")
    is_a_type = table.layout.name == "stations" and "type" in title.concepts
    if is_a_type and any(read_title(cell).concepts == {"depot"} for cell in cells):
        yield Doubt("marks a row as a depot")
    if all(map(is_clock, cells)):
        yield Doubt("holds times of day, so it looks like a rule", likely_field(table, place))
    if words := [*filter(may_be_a_status, cells)]:
        yield Doubt(
            f"holds {quoted(words[0])}, so it looks like a status",
            "label" if kind == "depots" else "status",
        )
    if is_suspect:
        yield from _without_a_known_word(table, place, cells)
        yield from _telling_lines_apart(table, place, cells)


def _kind(table: Table) -> str:
    return "stations" if table.layout.name == "sites" else table.layout.name


def _varies(table: Table, place: int, cells: list[str]) -> bool:
    return len(cells) > 1 or len(table.values(place)) < len(table.rows)


def _by_its_title(table: Table, place: int) -> Iterator[Doubt]:
    text, kind, cells = table.header_of(place), _kind(table), cells_of(table, place)
    title, likely = read_title(text), likely_field(table, place)
    rule = OPEN if likely == "label" else likely  # as a label, a rule would be dropped
    said = title.concepts | title.remark
    said -= {"from", "to"} if said & {"name", "address", "contact"} else set()
    for concepts in (set(choice.split()) for choice in table.layout.weighty.split(",")):
        if concepts and concepts <= said:
            what = "depot" if "depot" in concepts else "rule"
            if concepts & {"range", "speed"}:
                yield Doubt(f"looks like a {what} that is not modelled", likely)
            else:
                yield Doubt(f"looks like a {what}, and is not understood", rule)
    if kind in ("roads", "times"):
        return
    if any(word.startswith(("cancel", "storn", "anul", "annul")) for word in words_of(text)):
        yield Doubt("speaks of cancelling")
    if (meaning := status_of(text)) and (meaning == LEAVE_OUT) in map(truth_of, cells):
        yield Doubt("may say that a row does not count")
    if amounts_in(cells) and title.unit and title.unit.dimension == "duration":
        yield Doubt("holds durations, so it looks like a rule", rule)
    if (
        kind == "fleet"
        and amounts_in(cells)
        and is_money(text)
        and said & {"day", "daily", "rate", "hire"}
    ):
        yield Doubt("looks like a cost", "fixed_cost" if said & {"day", "daily"} else "label")


def _naming_things(table: Table, place: int, cells: list[str], others: Others) -> Iterator[Doubt]:
    """Fuels, tankers and terminals mean the same under any title."""
    kind, sample, concepts = _kind(table), listed(map(quoted, cells), 3), concepts_of(table, place)
    items = {item for cell in cells[:_MOST_LOOKED_AT] for item in words_in(cell)}
    if not items or amounts_in(cells):
        return
    is_known = kind == "stations" and ("product" in table.columns or table.series)
    are_fuels = all("named fuel" in read_title(item).concepts for item in items)
    if are_fuels and not is_known and (kind != "stations" or _varies(table, place, cells)):
        likely = "label" if "last" in concepts else "products" if kind == "depots" else "product"
        yield Doubt(f"names fuels ({sample})", likely if likely in table.layout.fields else "label")
    if kind == "stations" and items <= {*others.vehicles}:
        yield Doubt(
            f"names tankers ({sample})",
            "barred_vehicles" if concepts & {"barred", "not"} else "vehicles",
        )
    if (
        kind == "stations"
        and items <= {*others.loading_places}
        and len(others.loading_places) > 1
        and not concepts & {"address", "name"}
    ):
        yield Doubt(f"names terminals ({sample})", "load_at")


def _sorting_rows(table: Table, place: int, cells: list[str]) -> Iterator[Doubt]:
    sample = listed(map(quoted, cells), 3)
    if are_truths(cells) and _varies(table, place, cells):
        yield Doubt(f"holds yes and no ({sample}), so it looks like a rule")
    if all(map(priority_of, cells)) and _varies(table, place, cells) and _kind(table) == "stations":
        likely = "label" if "stock" in concepts_of(table, place) else "priority"
        yield Doubt(f"holds {sample}, so it looks like a priority", likely)


def _by_its_cells(table: Table, place: int, cells: list[str], others: Others) -> Iterator[Doubt]:
    kind, sample = _kind(table), listed(map(quoted, cells), 3)
    if amounts := amounts_in(cells):
        yield from _as_amounts(table, place, amounts, others)
        return
    days = sum(looks_like_a_day(c) or is_weekday(c) for c in cells if not spans_typed(c))
    if (
        2 * days >= len(cells)
        and _varies(table, place, cells)
        and not is_of_other_days(table, place)
    ):
        likely = "date" if "date" in table.layout.fields.keys() - table.columns.keys() else "label"
        yield Doubt(f"holds days ({sample}), so it may say when a row counts", likely)
    if 2 * sum(bool(spans_typed(cell)) or is_part_of_a_day(cell) for cell in cells) >= len(cells):
        likely = (
            "window" if "window" in table.layout.fields.keys() - table.columns.keys() else "label"
        )
        yield Doubt("holds times of day, so it looks like a rule", likely)
    if kind == "fleet" and all(re.fullmatch(r"\d{3,6}(?:\s*[+/;,|]\s*\d{3,6})+", c) for c in cells):
        yield Doubt(f"holds {sample}, so it looks like compartments", "compartments")
    items = {item for cell in cells for item in words_in(cell)}
    if others.opposite and (twin := _twin(table, place, items, others.opposite)) is not None:
        cause = (
            f"shares its words with the column {quoted(twin)} of the {others.opposite.layout.name}"
        )
        yield Doubt(
            f"{cause}, so it may say who can serve whom",
            "needs" if kind == "stations" else "equipment",
        )


def _telling_lines_apart(table: Table, place: int, cells: list[str]) -> Iterator[Doubt]:
    """A site's lines are added up, which is wrong if they are for different products."""
    if table.layout.name != "stations" or table.series or "product" in table.columns:
        return
    is_else = concepts_of(table, place) & {
        "order",
        "date",
        "customer",
        "quantity",
        "volume",
        "mass",
    }
    if (
        "id" not in table.columns
        or is_else
        or len(cells) > _MOST_PRODUCTS
        or any(map(dated, cells))
    ):
        return
    of_site: dict[str, set[str]] = {}
    for line in (Line(table, *row) for row in table.rows):
        of_site.setdefault(line.cell("id"), set()).add(table.cell(line.cells, place))
    if any(len(own - {""}) > 1 for own in of_site.values()):
        yield Doubt("differs among the lines of one site, so it may be the product", "product")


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
    kind, sizes, concepts = _kind(table), others.capacities, concepts_of(table, place)
    is_round = all(amount % 50 == 0 or amount in sizes for amount in amounts)
    stated = [
        read_title(table.header_of(place)).unit,
        *(split_unit(c)[1] for c in cells_of(table, place)),
    ]
    is_an_amount = any(unit and unit.dimension in ("volume", "mass") for unit in stated)
    if kind == "stations" and _beside_products(table, place):
        yield Doubt("looks like a product, and is not understood", "order")
    is_of_another_kind = (
        concepts & {"weight", "cost", "range", "distance", "capacity"} and kind == "fleet"
    )
    if not sizes or not (is_round or is_an_amount) or is_of_another_kind:
        return
    if kind == "stations" and min(sizes) / 2 <= min(amounts) and max(amounts) <= 2 * max(sizes):
        if max(amounts) >= 500 or {*amounts} <= {*sizes}:
            yield Doubt(
                "holds amounts of a tanker's size, so it may limit the tankers",
                "label" if "weight" in concepts else "max_capacity",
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

"""Columns that come several at a time: one for each product, or one for each compartment."""

import re

from ..tables.table import Table
from ..tables.titles import read_title, squeezed, without_remark
from ..tables.units import UNIT_OF
from ..tables.vocabulary import CONCEPT_OF

PRODUCT, COMPARTMENT = "order of ", "compartment "
_GRADE = re.compile(r"(e|b|sp|ron|euro|pb|ulg)(5|7|10|20|85|100|91|95|98)")
_NOT_AN_ORDER = {
    "price",
    "stock",
    "cost",
    "capacity",
    "size",
    "date",
    "time",
    "id",
    "tank",
    "total",
}


def product_column(header: list[str], place: int) -> str | None:
    """A column that is known by a fuel's name."""
    title, name = read_title(header[place]), product_name(header[place])
    fuel = "named fuel" in title.concepts or _GRADE.fullmatch(squeezed(name))
    other = (title.concepts | title.remark) & _NOT_AN_ORDER
    return PRODUCT + name if fuel and not other else None


def product_name(title: str) -> str:
    """The title as typed, without its unit and without words like 'order'."""
    text = without_remark(title) if read_title(title).unit else title
    words = re.split(r"([\s_]+)", text.strip())
    for end in (-1, 0):
        while len(words) > 1 and _says_amount(squeezed(words[end])):
            words = words[:-2] if end else words[2:]
    return "".join(words)


def _says_amount(word: str) -> bool:
    return word in UNIT_OF or CONCEPT_OF.get(word) in ("demand", "order", "quantity", "volume")


def compartment_column(header: list[str], place: int) -> str | None:
    """'Compartment 2', 'C2' or 'capacity 2'. Beside the last, a bare 'capacity' is the first."""
    title = read_title(header[place])
    kinds = title.concepts - {"id", "size", "volume"}
    if title.number is not None and kinds in (
        {"capacity"},
        {"compartment"},
        {"c"},
        {"k"},
        {"tank"},
        {"compartment", "capacity"},
    ):
        return f"{COMPARTMENT}{title.number}"
    numbers = {other.number for other in map(read_title, header) if other.concepts == {"capacity"}}
    return (
        f"{COMPARTMENT}1" if kinds == {"capacity"} and 2 in numbers and 1 not in numbers else None
    )


def product_in(orders: Table, name: str) -> str:
    """Of a column in the table's series."""
    return (
        name.removeprefix(PRODUCT) if name.startswith(PRODUCT) else product_name(orders.title(name))
    )


def products_of(orders: Table) -> list[str]:
    return [*orders.values_of("product"), *(product_in(orders, name) for name in orders.series)]

"""A tanker's compartments, in the usual spellings."""

import re
from contextlib import suppress

from ...errors import InputError
from ...messages.wording import quoted
from ...model.rules.compartments import MAX_COMPARTMENTS, Compartment
from ..tables.numbers import means_none, readings
from ..tables.sheet import Stored
from ..tables.table import Line, Table
from ..tables.titles import split_unit, unit_named
from .product_names import ProductNames, means_all
from .rows import whole_in

_PART = re.compile(
    r"(?:(?P<times>\d{1,2}) ?[x×*] ?)?(?P<litres>\d(?:[\d.,'’\s]*\d)?) ?"
    r"(?P<unit>[^\W\d_x]\w{0,9}\b)??"
    r"(?: ?[x×*] ?(?P<again>\d{1,2}))?(?:[\s:(]+(?P<product>[^()]+?)\)?)?",
    re.IGNORECASE,
)
_PRODUCT_FIRST = re.compile(r"(?P<product>[^\W\d_][^:=]*?)\s*[:=]\s*(?P<rest>\d.*)")
_BETWEEN = re.compile(
    r"\s*[+;|/&\n]\s*|\s+(?:and|und|et|y|e)\s+(?=\d)|,\s+"
    r"|(?<=[^\W\d_]),|(?<=\d{4}),(?=\d{3,}|\d\d?\s?[x×*])",
    re.IGNORECASE,
)
_SIZES = re.compile(r"[1-9]\d{2,5}(?:(?:\s*[,\-–]\s*|\s+)[1-9]\d{2,5})+")


def compartments_in(line: Line, products: ProductNames) -> tuple[Compartment, ...]:
    """From a cell like '2x7000 + 5000 + 3000 petrol', or from numbered columns."""
    series, parts = line.table.series, list[Compartment]()
    if equal := whole_in(line, "equal_compartments", MAX_COMPARTMENTS):
        return (Compartment(round(line.amount("capacity", "type it") / equal, 3)),) * equal
    for name in sorted(series, key=lambda name: (len(name), name)) or ["compartments"]:
        cell = line.cell(name) if line.optional_text(name) else ""
        texts = [] if means_none(cell) else _items(cell)
        unit = split_unit(texts[-1])[1] if texts else None
        for text in texts:
            parts += _compartments(line, name, text, products, unit.name if unit else "")
    if series and (cell := line.cell("compartments")) not in ("", str(len(parts))):
        raise line.fault("compartments", f"it is {quoted(cell)}, beside numbered compartments")
    return tuple(parts)


def capacities_of(fleet: Table) -> list[float]:
    """As far as they can be read before the import's questions are answered."""
    capacities = []
    for line in (Line(fleet, *row) for row in fleet.rows):
        with suppress(InputError):
            stated = line.optional_number("capacity")
            capacities.append(
                stated or sum(p.litres for p in compartments_in(line, ProductNames()))
            )
    return [capacity for capacity in capacities if capacity]


def _items(cell: str) -> list[str]:
    """7000,6000 is two compartments, and 7,000 or 7 000 is one."""
    if isinstance(cell, Stored):
        return [cell]
    cell = cell.strip("[]{}") if cell[:1] in "[{" else re.sub(r"^\((.*)\)$", r"\1", cell)
    if _SIZES.fullmatch(cell) and not re.fullmatch(r"\d{3}[, ]\d{3}", cell):
        return re.findall(r"\d+", cell)
    cell = re.sub(
        r"\(\s*([x×]\s*\d+)\s*\)|\s+(?:each|any|je|chacun)\b",
        lambda found: found[1] or "",
        cell,
        flags=re.IGNORECASE,
    )
    return [*filter(None, _BETWEEN.split(cell))]


def _compartments(
    line: Line, name: str, text: str, products: ProductNames, last_unit: str
) -> list[Compartment]:
    """A unit after the last of a list, as in '7/6/5 m3', holds for all."""
    if readings(text):
        litres = line.number_in(name, f"{text} {last_unit}" if last_unit else text)
        return [Compartment(litres)] * bool(litres)
    first = _PRODUCT_FIRST.fullmatch(text)
    if not (form := _PART.fullmatch(f"{first['rest']} {first['product']}" if first else text)):
        raise line.fault(
            name, f"it is {quoted(line.cell(name))}; it must be like 7000+6000+3000 petrol"
        )
    words = " ".join(filter(None, (form["unit"], form["product"]))).split(maxsplit=1)
    unit = words.pop(0) if words and unit_named(words[0]) else last_unit
    litres = line.number_in(name, f"{form['litres']} {unit}".strip())
    if re.fullmatch(r"\d{3,}", tail := " ".join(words).strip(":( )")):
        raise line.fault(name, f"it is {quoted(line.cell(name))}; part its sizes with +")
    product = products.spelt(tail) if tail and not means_all(tail) else None
    return [Compartment(litres, product)] * int(form["times"] or form["again"] or 1) * bool(litres)

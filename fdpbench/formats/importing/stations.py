"""The tables of stations and of depots."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...messages.wording import quoted
from ...model.limits import require_count
from ...model.parties import Station
from ..tables.columns import IGNORE
from ..tables.numbers import readings
from ..tables.sheet import Stored
from ..tables.table import Line, Table, column_option
from ..tables.titles import read_title
from .products import ProductNames
from .rows import Site, ids_in, mention_short_times, moment_in, site_in, span_in, without_total
from .series import PRODUCT

_IF_EMPTY = "type 0 for a visit without a delivery, or delete the row"


def prepared(table: Table) -> Table:
    """Without its total. As Solomon has it, a 'ready time' beside a 'due date' is the opening."""
    columns = table.columns
    due = "close" in columns and "due" in read_title(table.title("close")).concepts
    if due and "ready" in columns and "open" not in columns and not columns["ready"].chosen:
        renamed = {"open" if name == "ready" else name: c for name, c in columns.items()}
        table = replace(table, columns=renamed)
    _require_all_products(table)
    mention_short_times(table, ["open", "close"])
    return without_total(table, [*columns.keys() & {"demand"}, *table.series])


def _require_all_products(table: Table) -> None:
    """Among columns of products, one of amounts under an unknown name is most likely another."""
    if table.series and "product" in table.columns:
        raise InputError("it has a column `product`, and also columns for single products")
    used = {column.place for column in table.columns.values()} | table.ignored
    places = [table.columns[name].place for name in table.series]
    for place in {beside for own in places for beside in (own - 1, own + 1)} - used - {-1}:
        title, cells = "".join(table.header[place : place + 1]), table.values(place)
        if (
            cells
            and all(map(readings, cells))
            and not read_title(title).concepts & {"total", "id", "price", "stock"}
        ):
            raise InputError(
                f"the column {quoted(title)} looks like a product, and is not understood. Name it "
                f"with --products, or do without it: {column_option(table.layout, IGNORE, title)}"
            )


def read_stations(
    table: Table, fleet: Mapping[str, list[str]], products: ProductNames
) -> list[Station]:
    """`fleet` has the vehicles that each id stands for."""
    found: dict[str, dict[str, Any]] = {}

    def read(line: Line) -> None:
        known = found.setdefault(name := line.text("id"), {})
        for key, value in _rules(line, fleet).items():
            if value is not None and known.setdefault(key, value) != value:
                raise InputError(f"{quoted(name)} has another {key} in an earlier row")
        if "product" in table.columns:
            _add_order(line, known, products)
        elif table.series:
            known["orders"] = _orders(line, products)
        else:
            known["demand"] = _litres(line, "demand")
        Station(name, **known)

    table.for_each(read)
    return [Station(name, **known) for name, known in found.items()]


def _rules(line: Line, fleet: Mapping[str, list[str]]) -> dict[str, Any]:
    everyone = line.cell("vehicles").casefold() in {"all", "any", "*"} - fleet.keys()
    named = None if everyone else ids_in(line, "vehicles", fleet.__contains__, "in the fleet")
    return {
        "window": span_in(line, "open", "close", "window"),
        "service_time": line.optional_number("service_time"),
        "ready": moment_in(line, "ready"),
        "vehicles": named and tuple(vehicle for row in named for vehicle in fleet[row]),
    }


def _add_order(line: Line, known: dict[str, Any], products: ProductNames) -> None:
    litres, orders = _litres(line, "demand"), known.setdefault("orders", {})
    if litres or line.cell("product"):
        product = products.spelt(line.text("product"))
        if product in orders:
            advice = "add them up, or give a second load a station id of its own"
            raise line.fault("product", f"{line.text('id')} orders {product} twice; {advice}")
        orders[product] = litres


def _orders(line: Line, products: ProductNames) -> dict[str, float]:
    filled = [name for name in line.table.series if line.cell(name) not in ("", "-", "–", "—")]
    if not filled:
        raise line.fault(line.table.series[0], f"it and the other products are empty; {_IF_EMPTY}")
    litres = {name.removeprefix(PRODUCT): _litres(line, name) for name in filled}
    total = line.optional_number("demand")
    if total is not None and abs(total - sum(litres.values())) > 0.001 * len(litres):
        raise line.fault("demand", "it is not the total of the products' columns")
    return {products.spelt(name): amount for name, amount in litres.items() if amount}


def _litres(line: Line, name: str) -> float:
    if isinstance(cell := line.cell(name), Stored) and cell.shared:
        raise line.fault(name, "it is merged with other cells; give each order its own litres")
    return line.amount(name, _IF_EMPTY)


def read_sites(table: Table) -> list[Site]:
    """With a row for each order, any one of a station's rows may say where it is."""
    sites: dict[str, Site] = {}

    def read(line: Line) -> None:
        site = site_in(line, name := line.text("id"))
        earlier = sites.setdefault(name, site)
        if earlier is not site and "product" not in table.columns:
            raise line.fault("id", f"{quoted(name)} is repeated from row {earlier.row}")
        if not (earlier.node or earlier.position):
            sites[name] = site._replace(row=earlier.row)
        elif (site.node or site.position) and site[2:] != earlier[2:]:
            raise InputError(f"{quoted(name)} lies elsewhere in row {earlier.row}")
        require_count("stations", len(sites))

    table.for_each(read)
    if not sites:
        raise InputError(f"there are no {table.layout.name} under the header")
    return list(sites.values())

"""The three tables of an instance: stations, roads and the fleet."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import tee
from typing import NamedTuple

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.instance import Station, Vehicle
from ...model.limits import require_count
from ...model.network import Network, NetworkBuilder
from .. import Decimal
from ..tables.matrix import find_matrix
from ..tables.sheet import Sheet
from ..tables.table import Field, Line, NoHeaderError, Table, find_table, header_key


def _names(words: str) -> tuple[str, ...]:
    return tuple(words.split())


_LITRES = "litres liters litre liter volume"
_POSITION = {
    "x": Field(_names("easting"), numeric=True),
    "y": Field(_names("northing"), numeric=True),
    "longitude": Field(_names("lon lng long"), numeric=True, most=180),
    "latitude": Field(_names("lat"), numeric=True, most=90),
}
_STATIONS = {
    "id": Field(_names("stationid station site siteid customer code stationname name"), True),
    "demand": Field(
        _names(f"{_LITRES} order quantity qty amount demandl demandlitres demandliters"), True, True
    ),
    "node": Field(_names("nodeid osmid roadnode")),
    **_POSITION,
}
_COSTS = "minutes mins min time traveltime duration distance dist length km metres meters weight"
_ROADS = {
    "from": Field(_names("source origin fromid fromnode start tail u"), True),
    "to": Field(_names("target destination toid tonode end head v"), True),
    "cost": Field(_names(_COSTS), True, True, hint="choose one with --cost, or rename it cost"),
    "oneway": Field(_names("directed isoneway")),
}
_FLEET = {
    "id": Field(_names("vehicleid vehicle tankerid tanker truckid truck name plate"), True),
    "capacity": Field(
        _names(f"{_LITRES} size capacityl capacitylitres capacityliters"), True, True
    ),
    "start": Field(_names("startnode startdepot startid origin from")),
    "end": Field(_names("endnode enddepot endid destination finish to")),
    "depot": Field(_names("base home terminal")),
    **_POSITION,
}
_TOTAL = _names("total totals sum grandtotal summe gesamt totale")
_YES = _names("yes y true t 1 1.0 x oneway ja wahr oui vrai si sì sí vero verdadero")
_NO = _names("no n false f 0 0.0 twoway both nein falsch non faux falso")


class Site(NamedTuple):
    """A station or a depot, and what its row says about where it is."""

    station: Station
    row: int
    node: str | None
    position: tuple[float, float] | None
    in_degrees: bool


def read_sites(sheets: Iterable[Sheet], decimal: Decimal | None) -> list[Site]:
    table = _without_total(find_table(sheets, _STATIONS, decimal), "demand")
    sites: dict[str, Site] = {}
    require_count("stations", len(table.rows))

    def read(line: Line) -> None:
        name = line.text("id")
        if name in sites:
            raise line.fault("id", f"station {quoted(name)} is repeated from row {sites[name].row}")
        sites[name] = _site(line, Station(name, line.amount("demand")))

    table.for_each(read)
    if not sites:
        raise InputError("there are no stations under the header")
    return list(sites.values())


def read_depots(sheets: Iterable[Sheet], decimal: Decimal | None) -> list[Site]:
    """The starts that the fleet's table gives a position for."""
    depots: dict[str, Site] = {}

    def read(line: Line) -> None:
        name = line.optional_text("start") or line.optional_text("depot")
        site = _site(line, Station(str(name), 0))
        if site.position and not name:
            raise InputError("it has a position; name that place in the column start or depot")
        if site.position and depots.setdefault(str(name), site).position != site.position:
            raise InputError(f"{quoted(name)} has another position in row {depots[str(name)].row}")

    _without_total(find_table(sheets, _FLEET, decimal), "capacity").for_each(read)
    return list(depots.values())


def _site(line: Line, station: Station) -> Site:
    node, degrees = line.optional_text("node"), _position(line, "longitude", "latitude")
    position = degrees or _position(line, "x", "y")
    return Site(station, line.row, node and str(node), position, degrees is not None)


def _position(line: Line, first: str, second: str) -> tuple[float, float] | None:
    x, y = line.optional_number(first), line.optional_number(second)
    if (x is None) != (y is None):
        raise InputError(f"it has only one of {first} and {second}")
    return None if x is None or y is None else (x, y)


def _without_total(table: Table, column: str) -> Table:
    """Drop a last row that is called a total, and is that of `column`."""
    lines = [Line(table, *row) for row in table.rows]
    if len(lines) < 2 or header_key(lines[-1].optional_text("id") or "") not in _TOTAL:
        return table
    *amounts, total = (line.amount(column) for line in lines)
    if abs(sum(amounts) - total) >= 0.001:
        return table
    notice(f"row {lines[-1].row} holds the total {column}, and is passed over")
    return replace(table, rows=table.rows[:-1])


def read_roads(
    sheets: Iterable[Sheet], decimal: Decimal | None, cost: str | None, directed: bool
) -> Network:
    """From a list of roads, or else from a matrix."""
    fields, cost_name = dict(_ROADS), header_key(cost or "cost")
    if cost:
        fields[cost_name] = fields.pop("cost")._replace(names=())
    as_list, as_matrix = tee(sheets)
    try:
        table = find_table(as_list, fields, decimal)
    except NoHeaderError as error:
        if matrix := find_matrix(as_matrix, decimal, directed):
            return matrix
        raise InputError(
            f"{error}; nor is it a matrix with the same labels on both sides"
        ) from None
    require_count("roads", len(table.rows))
    network = NetworkBuilder()

    def read(line: Line) -> None:
        tail, head, amount = line.text("from"), line.text("to"), line.amount(cost_name)
        oneway = (line.optional_text("oneway") or ("yes" if directed else "no")).casefold()
        if oneway not in (*_YES, *_NO, "-1"):
            raise line.fault("oneway", f"it is {quoted(oneway)}; it must be yes or no")
        network.road(*((head, tail) if oneway == "-1" else (tail, head)), amount, oneway not in _NO)

    table.for_each(read)
    if not table.rows:
        raise InputError("there are no roads under the header")
    return network.build(directed)


def read_fleet(
    sheets: Iterable[Sheet], decimal: Decimal | None, is_node: Callable[[str], bool]
) -> tuple[Vehicle, ...]:
    table = _without_total(find_table(sheets, _FLEET, decimal), "capacity")
    rows: dict[str, int] = {}
    require_count("vehicles", len(table.rows))
    fleet: list[Vehicle] = []

    def place(line: Line, end: str) -> str | None:
        column = end if line.optional_text(end) else "depot"
        node = line.optional_text(column)
        if node is not None and not is_node(node):
            raise line.fault(column, f"{quoted(node)} is neither a station nor a node of the roads")
        return node and str(node)

    def read(line: Line) -> None:
        name = line.text("id")
        if name in rows:
            raise line.fault("id", f"vehicle {quoted(name)} is repeated from row {rows[name]}")
        rows[name] = line.row
        fleet.append(
            Vehicle(name, line.amount("capacity"), place(line, "start"), place(line, "end"))
        )

    table.for_each(read)
    if not fleet:
        raise InputError("there are no vehicles under the header")
    return tuple(fleet)

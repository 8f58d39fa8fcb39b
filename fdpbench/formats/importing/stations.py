"""The tables of stations and of depots."""

from ...errors import InputError
from ...messages.wording import quoted
from ...model.instance import Station
from ...model.limits import require_count
from ..tables.sheet import Stored
from ..tables.table import Line, Table
from .rows import Site, site_in, without_total


def read_stations(table: Table) -> tuple[list[Station], list[Site]]:
    table = without_total(table, ["demand"])
    require_count("stations", len(table.rows))
    sites, stations = read_sites(table), []
    table.for_each(lambda line: stations.append(Station(line.text("id"), _litres(line, "demand"))))
    return stations, sites


def _litres(line: Line, name: str) -> float:
    if isinstance(cell := line.cell(name), Stored) and cell.shared:
        raise line.fault(name, "it is merged with other cells; give each order its own litres")
    return line.amount(name, "type 0 for a visit without a delivery, or delete the row")


def read_sites(table: Table) -> list[Site]:
    sites: dict[str, Site] = {}

    def read(line: Line) -> None:
        name = line.text("id")
        if name in sites:
            raise line.fault("id", f"{quoted(name)} is repeated from row {sites[name].row}")
        sites[name] = site_in(line, name)

    table.for_each(read)
    if not sites:
        raise InputError(f"there are no {table.layout.name} under the header")
    return list(sites.values())

"""Where the stations and the depots are, by their own rows or by a table of sites."""

from collections.abc import Collection
from contextlib import suppress

from ...errors import InputError, located
from ...messages.wording import listed, quoted
from ...model.limits import require_count
from ..tables.table import Line, Table
from .rows import Site, site_in


def read_sites(table: Table) -> list[Site]:
    """With a row for each order, any one of a station's rows may say where it is."""
    sites: dict[str, Site] = {}
    may_repeat = table.layout.name == "stations" or "products" in table.columns

    def read(line: Line) -> None:
        site = site_in(line, name := line.text("id"))
        earlier = sites.setdefault(name, site)
        if earlier is not site and not may_repeat:
            raise line.fault("id", f"{quoted(name)} is repeated from row {earlier.row}")
        if not (earlier.node or earlier.position):
            sites[name] = site._replace(row=earlier.row)
        elif (site.node or site.position) and site[2:] != earlier[2:]:
            raise InputError(
                f"{quoted(name)} lies elsewhere in row {earlier.row}. If those are two sites, name "
                "a column that tells them apart as the id"
            )
        require_count("stations", len(sites))

    with located(table.place):
        table.for_each(read)
        if not sites:
            but = f", but those left out as {listed(table.left_out)}" * bool(table.left_out)
            raise InputError(f"there are no {table.layout.name} under the header{but}")
    for line in table.lines_left_out():
        with suppress(InputError):
            if (own := sites.get(line.cell("id"))) and not (own.node or own.position):
                sites[own.id] = site_in(line, own.id)._replace(row=own.row)
    return list(sites.values())


def placed_by(
    table: Table, stations: list[Site], orders: Table, depots: Collection[str]
) -> tuple[Table, list[Site], list[Site]]:
    """The table of sites without its idle rows, the stations with its positions, and its depots."""
    ordering = {station.id for station in stations}
    wanted = ordering | {*depots}
    with located(table.place):
        used = table.without_rows(
            lambda line: None if line.cell("id") in wanted else "nothing names them"
        )
    known = {site.id: site for site in read_sites(used)} if used.rows else {}
    for station in (station for station in stations if station.id not in known):
        reasons = [why for why, rows in table.left_out.items() if station.id in dict(rows).values()]
        cause = (
            f"is left out of {table.place}, as {reasons[0]}"
            if reasons
            else f"is not in {table.place}"
        )
        raise InputError(f"{orders.place}: row {station.row}: {quoted(station.id)} {cause}")
    placed = [s if s.node or s.position else known[s.id]._replace(row=s.row) for s in stations]
    return used, placed, [site for site in known.values() if site.id not in ordering]

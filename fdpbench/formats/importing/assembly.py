"""An instance from its parts: stations, a fleet, and optionally roads and depots."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.instance import Instance
from ...model.units import Units
from ..plumbing.files import stem_of
from ..tables.table import Table
from ..tables.understanding import account_of
from .asking.unknown_columns import names_in_columns
from .depot_names import PlaceNames, require_distinct_depots
from .fleet import Fleet
from .inputs import Inputs
from .layouts import DEPOTS, ROADS, SITES, TIMES
from .network import placing
from .network.building import Sites, network_for
from .options import ImportOptions
from .product_names import ProductNames
from .review import ask_about_unreachable_hours, review
from .sites import placed_by, read_sites
from .stations import OrderList
from .stops import Stops
from .survey import PLACES, Sources, Survey, surveyed
from .terminals import read_terminals


def read_workbook_instance(path: Path, options: ImportOptions) -> Instance:
    return import_instance(path, None, path, stem_of(path), options)


def import_instance(
    stations: Path,
    roads: Path | Sequence[Path] | None,
    fleet: Path,
    name: str,
    options: ImportOptions,
    depots: Path | None = None,
    sites: Path | None = None,
) -> Instance:
    """Roads, depots and sites that are not named may be sheets of the stations' workbook."""
    inputs = Inputs(options)
    files = [roads] if isinstance(roads, Path) else [*(roads or ())]
    if not files and any(inputs.has_sheet(stations, layout) for layout in (ROADS, TIMES)):
        files = [stations]
    depots = depots or (stations if inputs.has_sheet(stations, DEPOTS) else None)
    inputs.part_orders_from_sites(stations)
    sites = sites or (stations if inputs.has_sheet(stations, SITES) else None)
    with inputs.questions.before_errors():
        survey = surveyed(Sources(stations, fleet, files, depots, sites), inputs)
        instance, tables = _assembled(survey, name, inputs)
        ask_about_unreachable_hours(instance, survey.orders, inputs)
    for line in (line for table in tables for line in account_of(table)):
        notice(line)
    inputs.mention_what_was_not_used()
    review(instance)
    return instance


def _assembled(survey: Survey, name: str, inputs: Inputs) -> tuple[Instance, list[Table]]:
    """And the tables, each with the rows that it left out."""
    products, roads = ProductNames(), survey.roads
    sites, depots, site_table = _places(survey, inputs)
    nodes = [*(roads.network.nodes if roads.network else ()), *(site.id for site in depots.sites)]
    places = PlaceNames(nodes, {site.id for site in sites.sites})
    with located(survey.fleet.place):
        fleet = Fleet(survey.fleet, survey.clock, places, inputs)
        named = Sites(survey.fleet.place, fleet.places_named())

    def place_meant(typed: str) -> str | None:
        return places.meant(typed) if places.knows(typed) else None

    with located(survey.orders.place):
        orders = OrderList(survey.orders, survey.clock, fleet, products, place_meant, inputs)
    if site_table:
        with located(site_table.place):
            orders.add_sites(site_table)
    inputs.questions.stop_for_answers()
    network = network_for(inputs, roads, sites, depots, named)
    with located(survey.fleet.place):
        tankers = fleet.tankers(network.index.__contains__, products, survey.rates)
    ordered = dict.fromkeys(
        p for order in orders.orders for p, litres in order.litres.items() if litres
    )
    with located(depots.place):
        terminals = (
            read_terminals(survey.depots, survey.clock, fleet.shifts, products, ordered)
            if survey.depots
            else ()
        )
    with located(survey.orders.place):
        stops = Stops(orders.orders, tankers, terminals, orders.has_products)
    amounts: Any = survey.amounts
    instance = Instance(
        name,
        tuple(stops.stations),
        tuple(tanker.vehicle for tanker in tankers),
        placing.with_twins(network, stops.site_of),
        inputs.options.service_rate,
        inputs.options.legs or "shortest",
        terminals,
        units=Units(legs=survey.rates.legs, travel=survey.rates.travel, amounts=amounts),
    )
    with located(survey.fleet.place):
        require_distinct_depots(filter(None, instance.depot_point))
    if unused := [site.id for site in depots.sites if site.id not in instance.depot_point]:
        notice(f"{depots.place}: no vehicle uses {listed(unused)}")
    carried = {product for tanker in tankers for product in tanker.products or ()}
    if orders.has_products and (idle := sorted(carried - ordered.keys())):
        notice(f"warning: some tankers are for {listed(idle)}, which nobody orders")
    return instance, [
        orders.table,
        fleet.table,
        *filter(None, [survey.depots, site_table]),
        *roads.tables,
    ]


def _places(survey: Survey, inputs: Inputs) -> tuple[Sites, Sites, Table | None]:
    """The stations, the depots, and the rows of the table of sites that either uses."""
    stations, table = read_sites(survey.orders), survey.sites
    depots = (
        Sites(survey.depots.place, read_sites(survey.depots)) if survey.depots else Sites("", [])
    )
    taken = {site.id for site in stations}
    for depot in (depot for depot in depots.sites if depot.id in taken):
        raise InputError(
            f"{depots.place}: row {depot.row}: {quoted(depot.id)} is a station too; keep one row, "
            "or give a table of both kinds as --sites"
        )
    if table:
        named = names_in_columns(survey.fleet, PLACES) | {inputs.settings.get("depot", "")}
        named -= {depot.id for depot in depots.sites}
        table, stations, further = placed_by(table, stations, survey.orders, named)
        depots = Sites(depots.place or table.place, [*depots.sites, *further])
    return Sites(survey.orders.place, stations), depots, table

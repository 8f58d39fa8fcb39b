"""An instance from its parts: stations, a fleet, and optionally roads and depots."""

from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.instance import Instance
from ...model.legs import AnyNetwork
from ...model.network import Network
from ..osm.reading import is_osm
from ..plumbing.files import stem_of
from ..tables.columns import find_title
from ..tables.table import Table
from ..tables.understanding import account_for
from . import placing
from .fleet import places_named, read_fleet, vehicle_ids, without_fleet_total
from .inputs import Inputs
from .layouts import DEPOTS, FLEET, ROADS, STATIONS, with_products
from .options import ImportOptions
from .products import ProductNames
from .review import mention_roads, require_like_units, review
from .roads import is_map, read_map, read_road_table
from .rows import Site
from .snapping import require_on_the_map, snap_depots, snap_stations
from .stations import prepared, read_sites, read_stations

_TIMED = {"shift", "shift_start", "shift_end", "max_duration"}


class _Sites(NamedTuple):
    place: str
    sites: list[Site]


def read_workbook_instance(path: Path, options: ImportOptions) -> Instance:
    return import_instance(path, None, path, stem_of(path), options)


def import_instance(
    stations: Path,
    roads: Path | None,
    fleet: Path,
    name: str,
    options: ImportOptions,
    depots: Path | None = None,
) -> Instance:
    """Roads and depots that are not named may be sheets of the stations' workbook."""
    inputs = Inputs(options)
    roads = roads or (stations if inputs.has_sheet(stations, ROADS) else None)
    depots = depots or (stations if inputs.has_sheet(stations, DEPOTS) else None)
    orders = inputs.table(stations, with_products(options.products))
    tankers = inputs.table(fleet, FLEET)
    with located(place := inputs.place(stations, STATIONS)):
        _require_products(orders, options.products)
        account_for(orders := prepared(orders), place)
        sites = read_sites(orders)
    with located(fleet_place := inputs.place(fleet, FLEET)):
        tankers = without_fleet_total(tankers)
        named, ids = _Sites(fleet_place, places_named(tankers)), vehicle_ids(tankers)
    with located(place):
        ordering = read_stations(orders, ids, products := ProductNames())
    inputs.timed = any(station.is_timed for station in ordering) or any(
        tankers.values(tankers.columns[name].place) for name in _TIMED & tankers.columns.keys()
    )
    terminals = _depots(inputs, depots, sites)
    network = _network(inputs, roads, _Sites(place, sites), terminals, named)
    with located(fleet_place):
        account_for(tankers, fleet_place, network.index.__contains__)
        vehicles = read_fleet(tankers, ids, network.index.__contains__, products)
    require_like_units(orders, tankers)
    rules = options.service_rate, options.legs or "shortest"
    instance = Instance(name, tuple(ordering), vehicles, network, *rules)
    if unused := [site.id for site in terminals.sites if site.id not in instance.depot_point]:
        notice(f"{terminals.place}: no vehicle uses {listed(unused)}")
    inputs.mention_other_sheets()
    review(instance)
    return instance


def _require_products(table: Table, products: tuple[str, ...]) -> None:
    for product in (product for product in products if not find_title(table.header, product)):
        titles = listed(map(quoted, table.header), 20)
        raise InputError(f"--products names {quoted(product)}, and the columns are {titles}")


def _depots(inputs: Inputs, path: Path | None, stations: list[Site]) -> _Sites:
    if path is None:
        return _Sites("", [])
    table = inputs.table(path, DEPOTS)
    with located(place := inputs.place(path, DEPOTS)):
        account_for(table, place)
        depots, taken = read_sites(table), {site.id for site in stations}
        for depot in (depot for depot in depots if depot.id in taken):
            raise InputError(f"row {depot.row}: {quoted(depot.id)} is a station too; keep one row")
    return _Sites(place, depots)


def _network(
    inputs: Inputs, roads: Path | None, stations: _Sites, depots: _Sites, named: _Sites
) -> AnyNetwork:
    """`named` are the places that the fleet names."""
    listed_ids = {site.id for site in (*stations.sites, *depots.sites)}
    others = _Sites(named.place, [site for site in named.sites if site.id not in listed_ids])
    options = inputs.options
    if options.lorry and not (roads and is_osm(roads)):
        notice("--weight and --height are for OpenStreetMap's roads, and are ignored")
    if roads is None:
        for group in (stations, depots, others):
            _require_positions(group)
        sites = [*stations.sites, *depots.sites, *others.sites]
        return placing.straight_between(sites, options.detour, options.speed)
    if options.detour is not None or options.speed is not None:
        notice("--detour and --speed are for straight legs, and are ignored with roads")
    if is_map(roads):
        return _on_a_map(inputs, roads, stations, depots, others, named.sites)
    wanted = {site.node or site.id for group in (stations, depots, others) for site in group.sites}
    network = read_road_table(roads, inputs, wanted)
    mention_roads(network, roads)
    drawn = _Sites(others.place, [site for site in others.sites if site.id in network.index])
    hosts = _hosts(network, [stations, depots, drawn], is_map=False)
    with located(stations.place):
        placing.mention_roadless(stations.sites, hosts, network)
    for depot in (depot for depot in depots.sites if hosts[depot.id] is None):
        raise InputError(f"{depots.place}: row {depot.row}: no road has {quoted(depot.id)}")
    return placing.with_sites(network, [*stations.sites, *depots.sites, *drawn.sites], hosts)


def _on_a_map(
    inputs: Inputs, path: Path, stations: _Sites, depots: _Sites, others: _Sites, named: list[Site]
) -> Network:
    roads = read_map(path, inputs, [*stations.sites, *depots.sites, *others.sites])
    for place, sites in (stations, depots, others):
        with located(place):
            require_on_the_map([site for site in sites if site.position and not site.node], roads)
    mention_roads(roads.network, path)
    index = roads.network.index
    new = _Sites(others.place, [s for s in others.sites if s.position and s.id not in index])
    hosts = _hosts(roads.network, [stations, depots, new], is_map=True)
    for place, sites in (depots, new):
        with located(place):
            hosts |= snap_depots([site for site in sites if hosts[site.id] is None], roads)
    with located(stations.place):
        unplaced, ends = [s for s in stations.sites if hosts[s.id] is None], {s.id for s in named}
        hosts |= snap_depots([site for site in unplaced if site.id in ends], roads)
        homes = [node for end in ends if (node := hosts.get(end, index.get(end))) is not None]
        hosts |= snap_stations([site for site in unplaced if site.id not in ends], roads, homes)
    return placing.with_sites(roads.network, [*stations.sites, *depots.sites, *new.sites], hosts)


def _hosts(network: Network, groups: list[_Sites], is_map: bool) -> dict[str, int | None]:
    hosts: dict[str, int | None] = {}
    for place, sites in groups:
        with located(place):
            hosts |= placing.hosts_of(sites, network, is_map)
    return hosts


def _require_positions(group: _Sites) -> None:
    for site in (site for site in group.sites if site.position is None):
        raise InputError(
            f"{group.place}: row {site.row}: {quoted(site.id)} has no position, and there are no "
            "roads; give --roads or a sheet of that name, or a latitude and a longitude (see "
            "--column)"
        )

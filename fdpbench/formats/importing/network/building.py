"""The network of an import, with each station and each depot at its node."""

from pathlib import Path
from typing import NamedTuple

from ....errors import InputError, located
from ....messages.notices import notice
from ....messages.wording import quoted
from ....model.legs import AnyNetwork
from ....model.network import Network
from ...osm.reading import is_osm
from ...plumbing.ids import mention_look_alikes
from ..inputs import Inputs
from ..review import mention_roads
from ..rows import Site
from . import placing
from .roads import Roads, read_map
from .snapping import require_on_the_map, snap_depots, snap_stations


class Sites(NamedTuple):
    place: str
    sites: list[Site]


def network_for(
    inputs: Inputs, roads: Roads, stations: Sites, depots: Sites, named: Sites
) -> AnyNetwork:
    """`named` are the places that the fleet names."""
    listed_ids = {site.id for site in (*stations.sites, *depots.sites)}
    others = Sites(named.place, [site for site in named.sites if site.id not in listed_ids])
    options = inputs.options
    if options.lorry and not (roads.map and is_osm(roads.map)):
        notice("--weight and --height are for OpenStreetMap's roads, and are ignored")
    if roads.map is None and roads.network is None:
        for group in (stations, depots, others):
            _require_positions(group)
        sites = [*stations.sites, *depots.sites, *others.sites]
        mention_look_alikes([site.id for site in sites])
        return placing.straight_between(sites, options.detour, inputs.speed)
    if options.detour is not None:
        notice("--detour is for straight legs, and is ignored with roads")
    if inputs.speed is not None and roads.speed is None:
        notice("--speed is for legs that have a length and no time, and is ignored")
    if (network := roads.network) is None:
        assert roads.map is not None
        return _on_a_map(inputs, roads.map, stations, depots, others, named.sites)
    drawn = Sites(others.place, [site for site in others.sites if site.id in network.index])
    hosts = _hosts(network, [stations, depots, drawn], is_map=False)
    with located(stations.place):
        placing.mention_roadless(stations.sites, hosts, network)
    for depot in (depot for depot in depots.sites if hosts[depot.id] is None):
        raise InputError(
            f"{depots.place}: row {depot.row}: no road has {quoted(depot.id)}; give its node in a "
            "column `node`"
        )
    return placing.with_sites(network, [*stations.sites, *depots.sites, *drawn.sites], hosts)


def _on_a_map(
    inputs: Inputs, path: Path, stations: Sites, depots: Sites, others: Sites, named: list[Site]
) -> Network:
    roads = read_map(path, inputs, [*stations.sites, *depots.sites, *others.sites])
    for place, sites in (stations, depots, others):
        with located(place):
            require_on_the_map([site for site in sites if site.position and not site.node], roads)
    mention_roads(roads.network, path)
    index = roads.network.index
    new = Sites(others.place, [s for s in others.sites if s.position and s.id not in index])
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


def _hosts(network: Network, groups: list[Sites], is_map: bool) -> dict[str, int | None]:
    hosts: dict[str, int | None] = {}
    for place, sites in groups:
        with located(place):
            hosts |= placing.hosts_of(sites, network, is_map)
    return hosts


def _require_positions(group: Sites) -> None:
    for site in (site for site in group.sites if site.position is None):
        raise InputError(
            f"{group.place}: row {site.row}: {quoted(site.id)} has no position, and there are no "
            "roads; give --roads or a sheet of that name, or a latitude and a longitude (see "
            "--column)"
        )

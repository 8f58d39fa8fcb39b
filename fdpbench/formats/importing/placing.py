"""Putting the stations of a table onto a road network."""

from collections.abc import Iterable

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import counted, listed, quoted
from ...model.arrays import Floats
from ...model.instance import Instance
from ...model.network import Network
from ..plumbing.ids import loose_id
from .parts import Site

FAR_METRES = 250
_EARTH_METRES = 6_371_000


def place_sites(sites: list[Site], roads: Network, is_map: bool) -> Network:
    """The network with a node for each station.

    A station at another node gets its own, with free roads to that one, so stations may share a
    node. On a map, a station with a position is snapped, whatever its id. In a table of roads, its
    id is its node.
    """
    hosts = {site.station.id: _named_node(site, roads, is_map) for site in sites}
    if is_map:
        hosts |= _snapped([site for site in sites if hosts[site.station.id] is None], roads)
    else:
        _mention_roadless([site for site in sites if hosts[site.station.id] is None], sites, roads)
    own = [name for name, host in hosts.items() if host is None or roads.nodes[host] != name]
    nodes = [*_renamed(roads, own, hosts), *own]
    place = {name: len(roads.nodes) + number for number, name in enumerate(own)}
    links = np.array([(place[n], hosts[n]) for n in own if hosts[n] is not None], int).reshape(
        -1, 2
    )
    xy = np.r_[roads.xy, np.full((len(own), 2), np.nan)]
    xy[links[:, 0]] = xy[links[:, 1]]
    for site in (site for site in sites if site.position):
        node = place.get(site.station.id, hosts[site.station.id])
        xy[node] = site.position if np.isnan(xy[node]).any() else xy[node]
    links = np.r_[links, links[:, ::-1]]
    ends = np.r_[roads.tails, links[:, 0]], np.r_[roads.heads, links[:, 1]]
    return Network.build(nodes, *ends, np.r_[roads.costs, np.zeros(len(links))], roads.directed, xy)


def _named_node(site: Site, roads: Network, is_map: bool) -> int | None:
    if site.node is None and is_map and site.position:
        return None
    name = site.node or site.station.id
    if name not in roads.index and (site.node or is_map):
        advice = "" if site.node else "; give its node, or its latitude and longitude"
        raise InputError(f"row {site.row}: {quoted(name)} is not a node of the roads{advice}")
    return roads.index.get(name)


def _mention_roadless(roadless: list[Site], sites: list[Site], roads: Network) -> None:
    if not roadless:
        return
    stations = {site.station.id for site in sites}
    junctions = {loose_id(node): node for node in roads.nodes if node not in stations}
    for site in roadless:
        if twin := junctions.get(loose_id(site.station.id)):
            raise InputError(
                f"row {site.row}: no road has the station {quoted(site.station.id)}, but one has "
                f"{quoted(twin)}; spell them alike"
            )
    if len(roadless) == len(sites) > 1:
        raise InputError(
            f"row {sites[0].row}: no road has {quoted(sites[0].station.id)} or any other station"
        )
    names = listed(f"{site.station.id} (row {site.row})" for site in roadless)
    notice(f"no road leads to {counted(len(roadless), 'station')}: {names}")


def _snapped(sites: list[Site], roads: Network) -> dict[str, int]:
    from scipy.spatial import KDTree

    if not sites:
        return {}
    known = np.flatnonzero(np.isfinite(roads.xy[:, 0]))
    if not len(known):
        raise InputError(f"row {sites[0].row}: the roads have no coordinates to snap a station to")
    nodes, points = roads.xy[known], np.array([site.position for site in sites])
    if (np.abs(nodes) <= (180, 90)).all():
        nodes, points = _on_the_globe(nodes), _on_the_globe(points)
    elif degrees := [site for site in sites if site.in_degrees]:
        raise InputError(
            f"row {degrees[0].row}: the roads' coordinates are not degrees; give x and y in their "
            "units, or save the network without projecting it"
        )
    metres, nearest = KDTree(nodes).query(points)
    if len(far := np.flatnonzero(metres > FAR_METRES)):
        names = listed(f"{sites[i].station.id} ({metres[i]:,.0f} m)" for i in far)
        notice(f"warning: far from the nearest node of the roads, and snapped to it: {names}")
    return {site.station.id: int(known[node]) for site, node in zip(sites, nearest, strict=True)}


def _on_the_globe(degrees: Floats) -> Floats:
    lon, lat = np.radians(degrees).T
    unit = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return np.asarray(_EARTH_METRES * unit)


def _renamed(roads: Network, own: list[str], taken: Iterable[str]) -> list[str]:
    """A node whose id a station elsewhere has too becomes 'node ID'."""
    nodes, used = list(roads.nodes), set(taken)
    if clashes := [name for name in own if name in roads.index]:
        notice(
            f"these ids name the stations, and the roads' nodes become 'node ID': {listed(clashes)}"
        )
    for name in clashes:
        new = f"node {name}"
        while new in roads.index or new in used:
            new += "'"
        nodes[roads.index[name]] = new
        used.add(new)
    return nodes


def mention_cut_off(instance: Instance) -> None:
    """Name the stations that cannot both reach, and be reached from, the part with the depots."""
    network = instance.network
    parts = network.components("strong")
    own = parts[[network.index[station.id] for station in instance.stations]]
    depots = parts[[network.index[node] for node in instance.depot_point if node is not None]]
    main = depots if len(depots) else [np.bincount(own).argmax()]
    if len(apart := np.flatnonzero(~np.isin(own, main))):
        cause = "one-way streets or gaps" if network.directed else "gaps"
        notice(
            f"{cause} in the network cut off {counted(len(apart), 'station')} from the "
            f"{'depot' if len(depots) else 'others'}, so that there is no way there and back: "
            f"{listed((instance.stations[i].id for i in apart), 200)}"
        )

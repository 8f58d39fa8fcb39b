"""Putting the stations and depots of a table onto a road network."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from ....errors import InputError
from ....messages.notices import notice
from ....messages.wording import counted, listed, quoted
from ....model.legs import AnyNetwork
from ....model.network import Network
from ....model.straight import StraightNetwork
from ...plumbing.ids import loose_id
from ..rows import Site


def hosts_of(sites: list[Site], roads: Network, is_map: bool) -> dict[str, int | None]:
    """The node that each site names, if it does.

    On a map, a site with a position is snapped, whatever its id. In a table of roads, its id is
    its node.
    """
    return {site.id: _named_node(site, roads, is_map) for site in sites}


def with_sites(roads: Network, sites: list[Site], hosts: Mapping[str, int | None]) -> Network:
    """A site at another node gets its own, with free roads to that one, so sites may share one."""
    own = [name for name, host in hosts.items() if host is None or roads.nodes[host] != name]
    nodes = [*_renamed(roads, own, hosts), *own]
    place = {name: len(roads.nodes) + number for number, name in enumerate(own)}
    joined = [(place[name], hosts[name]) for name in own if hosts[name] is not None]
    links = np.array(joined, int).reshape(-1, 2)
    xy = np.r_[roads.xy, np.full((len(own), 2), np.nan)]
    xy[links[:, 0]] = xy[links[:, 1]]
    for site in (site for site in sites if site.position):
        node = place.get(site.id, hosts[site.id])
        xy[node] = site.position if np.isnan(xy[node]).any() else xy[node]
    links = np.r_[links, links[:, ::-1]]
    ends = np.r_[roads.tails, links[:, 0]], np.r_[roads.heads, links[:, 1]]
    costs, times = (
        np.r_[values, np.zeros(len(links))] for values in (roads.costs, roads.road_times())
    )
    network = Network.build(
        nodes, *ends, costs, roads.directed, xy, times if roads.has_times else None
    )
    return replace(network, shapes=roads.shapes, credit=roads.credit)


def with_twins(network: AnyNetwork, node_of: Mapping[str, str]) -> AnyNetwork:
    """With a further node for each name, at the place of its node."""
    if not node_of:
        return network
    for taken in (name for name in node_of if name in network.index):
        raise InputError(
            f"{quoted(node_of[taken])} needs several stops, and {quoted(taken)} is taken"
        )
    hosts = {name: network.index[node] for name, node in node_of.items()}
    if isinstance(network, Network):
        return with_sites(network, [], hosts)
    xy = np.r_[network.xy, network.xy[[*hosts.values()]]]
    return replace(network, nodes=(*network.nodes, *hosts), xy=xy)


def straight_between(
    sites: list[Site], detour: float | None, speed: float | None
) -> StraightNetwork:
    """Each site needs a position."""
    degrees = sites[0].in_degrees
    if other := next((site for site in sites if site.in_degrees != degrees), None):
        raise InputError(
            f"{sites[0].id} and {other.id} have positions of different kinds; give all in degrees, "
            "or all as x and y"
        )
    network = StraightNetwork(
        tuple(site.id for site in sites),
        np.array([site.position for site in sites], float),
        "earth" if degrees else "plane",
        1.0 if detour is None else detour,
        60.0 if speed is None else speed,
    )
    speed_unit = "km/h" if degrees else "units of x and y an hour"
    notice(
        f"there are no roads, so legs are straight lines × {network.detour:g} (--detour), "
        f"driven at {network.speed:g} {speed_unit} (--speed)"
    )
    return network


def _named_node(site: Site, roads: Network, is_map: bool) -> int | None:
    if site.node is None and is_map and site.position:
        return None
    name = site.node or site.id
    if name not in roads.index and (site.node or is_map):
        advice = (
            "" if site.node else "; give its node, or its latitude and longitude (see --column)"
        )
        raise InputError(f"row {site.row}: {quoted(name)} is not a node of the roads{advice}")
    return roads.index.get(name)


def mention_roadless(sites: list[Site], hosts: Mapping[str, int | None], roads: Network) -> None:
    roadless = [site for site in sites if hosts[site.id] is None]
    if not roadless:
        return
    stations = {site.id for site in sites}
    junctions = {loose_id(node): node for node in roads.nodes if node not in stations}
    for site in roadless:
        if twin := junctions.get(loose_id(site.id)):
            raise InputError(
                f"row {site.row}: no road has the station {quoted(site.id)}, but one has "
                f"{quoted(twin)}; spell them alike"
            )
    if len(roadless) == len(sites) > 1:
        raise InputError(
            f"row {sites[0].row}: no road has {quoted(sites[0].id)} or any other station"
        )
    names = listed(f"{site.id} (row {site.row})" for site in roadless)
    notice(f"no road leads to {counted(len(roadless), 'station')}: {names}")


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

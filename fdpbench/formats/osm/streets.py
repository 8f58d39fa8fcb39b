"""An OpenStreetMap file as a road network, with a node at the point nearest to each place."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.arrays import Bools, Floats, Ints
from ...model.network import Network
from ...model.shapes import Shapes
from ..roads.arcs import Arcs, ancestors
from ..roads.chains import joined_network
from ..roads.road_map import FAR_METRES, RoadMap
from .nearest import Finder, Points, with_nodes_at
from .reading import CREDIT, open_osm
from .segments import Segments, read_segments
from .tags import Lorry, Use

COSTS = {"length": "in metres", "travel_time": "in seconds"}


def read_osm(
    path: Path, lorry: Lorry, cost: str, positions: Floats, named: Collection[str] = ()
) -> RoadMap:
    """The nodes that are `named` stay too. Other nodes become bends, unless they are junctions."""
    if cost not in COSTS:
        raise InputError(f"--cost is {quoted(cost)}; on this map it must be length or travel_time")
    with located(path):
        with open_osm(path) as file:
            segments = read_segments(file, lorry)
        notice(f"map data {CREDIT}")
        segments, places = with_nodes_at(segments, _nearest_points(segments, positions))
    numbers = [int(name) for name in named if name.removeprefix("-").isdecimal() and len(name) < 19]
    places = np.r_[places, np.flatnonzero(np.isin(segments.ids, numbers))]
    arcs, local = _arcs(segments, cost)
    if local.any():
        best = arcs._replace(costs=1.0 * local).best()
        arcs, local = arcs.only(best), local[best]
        arcs = arcs.only(~local | _approaches(arcs, local, places, len(segments.xy)))

    def name_of(node: int) -> str:
        known = len(segments.ids)
        return str(segments.ids[node]) if node < known else f"kerb {node - known + 1}"

    network = joined_network(arcs, segments.xy, Shapes.none(), places, name_of)
    corners = np.nanmin(segments.xy, axis=0), np.nanmax(segments.xy, axis=0)
    return RoadMap(_rounded(network), True, corners=np.array(corners))


def _rounded(network: Network) -> Network:
    costs, times = np.round(network.costs, 1), np.round(network.road_times(), 3)
    return replace(network, costs=costs, times=times, credit=CREDIT)


def _arcs(segments: Segments, cost: str) -> tuple[Arcs, Bools]:
    """The arcs, and which of them are only for local traffic."""
    metres = np.tile(segments.metres, 2)
    minutes, (tails, heads) = 0.06 * metres / np.tile(segments.speeds, 2), segments.ends.T
    costs, uses = metres if cost == "length" else 60 * minutes, segments.uses.T.ravel()
    arcs = Arcs(np.r_[tails, heads], np.r_[heads, tails], costs, minutes).only(uses != Use.BARRED)
    return arcs, uses[uses != Use.BARRED] == Use.LOCAL


def _parts(arcs: Arcs, nodes: int) -> Ints:
    return np.asarray(connected_components(arcs.graph(nodes), connection="strong")[1])


def _nearest_points(segments: Segments, positions: Floats) -> Points:
    """Within the largest part whose nodes all reach one another, and in any that is far nearer."""
    parts = _parts(_arcs(segments, "length")[0], len(segments.xy))
    tails, heads = parts[segments.ends.T]
    if not (inner := tails == heads).any():
        raise InputError("the map has no road on which a tanker could get anywhere and back")

    def within(usable: Bools) -> Points:
        return Finder(segments, inner & usable).nearest(positions)

    found = [within(tails == np.bincount(parts).argmax())]
    if (found[0].metres > FAR_METRES).any():
        nearest = within(inner)
        others = np.unique(tails[nearest.segment[found[0].metres > nearest.metres + FAR_METRES]])
        found += [within(tails == part) for part in others]
    return Points(*map(np.concatenate, zip(*found, strict=True)))


def _approaches(arcs: Arcs, local: Bools, places: Ints, nodes: int) -> Bools:
    """The arcs on the cheapest ways between each place and the open roads."""
    parts, open_parts = _parts(arcs, nodes), _parts(arcs.only(~local), nodes)
    by_size = np.lexsort((np.bincount(open_parts)[open_parts], parts))
    largest = by_size[np.diff(parts[by_size], append=-1) != 0]
    sources = np.flatnonzero(np.isin(open_parts, open_parts[largest]))
    needed, graph = np.zeros(len(local), bool), arcs.graph(nodes)
    for ahead, behind, way in ((arcs.heads, arcs.tails, graph), (arcs.tails, arcs.heads, graph.T)):
        previous = dijkstra(way, indices=sources, min_only=True, return_predecessors=True)[1]
        on_the_way = np.zeros(nodes, bool)
        on_the_way[ancestors(previous, places)] = True
        needed |= on_the_way[ahead] & (previous[ahead] == behind)
    return needed

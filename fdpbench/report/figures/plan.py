"""A plan drawn on its network."""

import math
from itertools import cycle, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...formats.plumbing.files import write_file
from ...model.arrays import Floats
from ...model.instance import Instance
from ...model.network import Network
from ...model.plan import Plan
from .style import PALETTE, drawing, label, rendered

_MOST_NODES_LAID_OUT = 499
_MOST_NAMES = 40
_MOST_DENSE_ROADS = 20_000
_ROADS_PER_LINE = 10_000  # matplotlib's renderer overflows on one line with too many


def write_plan_figure(path: Path, instance: Instance, plan: Plan, title: str) -> None:
    with drawing():
        figure = Figure((8, 7), layout="constrained")
        axes = figure.subplots()
        routes = draw_plan(axes, instance, plan, with_names=len(instance.stations) <= _MOST_NAMES)
        axes.set_title(label(title, 100))
        if 0 < len(routes) <= len(PALETTE):
            names = [label(route.vehicle, 20) for route in plan.routes]
            figure.legend(routes, names, title="vehicle", loc="outside right upper")
        write_file(path, rendered(figure, path.suffix.lower()[1:], 150))


def draw_plan(axes: Axes, instance: Instance, plan: Plan, with_names: bool = False) -> list[Line2D]:
    """Routes in colour along grey roads. Returns the line of each route."""
    network = instance.network
    paths = [instance.driven_nodes(route) for route in plan.routes]
    stations = [network.index[station.id] for station in instance.stations]
    mapped = bool(np.isfinite(network.xy[stations]).all())
    xy = network.xy if mapped else _layout(instance, paths)
    if isinstance(network, Network):
        _draw_roads(axes, network, xy)
    size, lines = min(5.0, max(1.0, 35 / math.sqrt(len(stations)))), []
    for route, path, colour in zip(plan.routes, paths, cycle(PALETTE), strict=False):
        bracket = xy[path][np.isfinite(xy[path, 0])]
        lines += axes.plot(*bracket.T, color=colour, linewidth=size / 3.5 + 0.3)
        stops = [network.index[stop] for stop in route.stops]
        axes.plot(*xy[stops].T, "o", color=colour, markersize=size, zorder=3)
    served = {stop for route in plan.routes for stop in route.stops}
    unserved = [network.index[s.id] for s in instance.stations if s.id not in served]
    depots = [network.index[node] for node in instance.depot_point if node is not None]
    axes.plot(*xy[unserved].T, "x", color="black", markersize=size + 3, zorder=4)
    axes.plot(*xy[depots].T, "s", color="black", markerfacecolor="white", markersize=8, zorder=4)
    for node in dict.fromkeys(stations + depots) if with_names else ():
        name = label(network.nodes[node], 20)
        axes.annotate(name, tuple(xy[node]), (4, 4), textcoords="offset points", fontsize=7)
    keys = ["a colour for each vehicle", "□ depot" * bool(depots), "× unserved" * bool(unserved)]
    axes.set_xlabel(
        "; ".join(filter(None, [*keys, "" if mapped else "a layout, not a map"])), fontsize=8
    )
    axes.set(xticks=[], yticks=[], frame_on=False)
    axes.set_aspect(_aspect(xy[stations]) if mapped else 1.0, adjustable="datalim")
    return lines


def _draw_roads(axes: Axes, network: Network, xy: Floats) -> None:
    """Very many roads between few nodes would only be a grey area, so they are left out."""
    dense = network.road_count > 4 * len(network.nodes)
    if dense and network.road_count > _MOST_DENSE_ROADS:
        return
    style = {"color": "#ececec" if dense else "#c8c8c8", "linewidth": 0.3 if dense else 0.6}
    for first in range(0, network.road_count, _ROADS_PER_LINE):
        ends = [xy[end[first : first + _ROADS_PER_LINE]] for end in (network.tails, network.heads)]
        points = np.stack([*ends, np.full_like(ends[0], np.nan)], axis=1).reshape(-1, 2)
        axes.plot(*points.T, zorder=1, rasterized=network.road_count > 20_000, **style)  # type: ignore[arg-type]


def _aspect(xy: Floats) -> float:
    """Positions within a few degrees of each other are taken for longitude and latitude."""
    in_degrees = np.ptp(xy, axis=0).max() < 5 and np.abs(xy[:, 1]).max() < 80 and (xy % 1).any()
    return 1 / math.cos(math.radians(xy[:, 1].mean())) if in_degrees else 1.0


def _layout(instance: Instance, paths: list[list[int]]) -> Floats:
    """Positions for a network that has none: a ring for each route, relaxed if it is small."""
    network = instance.network
    xy = np.full((len(network.nodes), 2), np.nan)
    rest = np.setdiff1d(
        [network.index[s.id] for s in instance.stations], [n for p in paths for n in p]
    )
    rings = [list(dict.fromkeys(ring)) for ring in [*paths, rest.tolist()] if ring]
    columns = math.ceil(math.sqrt(len(rings)))
    for place, ring in enumerate(rings):
        angle = np.linspace(0, 1.8 * np.pi, len(ring))
        xy[ring] = np.column_stack([np.cos(angle), np.sin(angle)]) / 2.4 + divmod(place, columns)
    if not 2 < len(xy) <= _MOST_NODES_LAID_OUT:
        return xy
    graph: nx.Graph[int] = nx.empty_graph(len(xy))
    weak = 0.3 * min(1.0, len(xy) / (len(network.tails) + 1)) * min(1.0, 20 / len(xy))
    graph.add_edges_from(
        zip(network.tails.tolist(), network.heads.tolist(), strict=True), weight=weak
    )
    graph.add_edges_from((leg for path in paths for leg in pairwise(path)), weight=1.0)
    start = {node: point for node, point in enumerate(xy) if np.isfinite(point[0])}
    placed = nx.spring_layout(graph, pos=start, iterations=40, seed=0)
    return np.array([placed[node] for node in range(len(xy))])

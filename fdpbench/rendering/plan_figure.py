"""A plan drawn on its network."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..formats.plumbing.files import write_file
from ..model.arrays import Floats
from ..model.instance import Instance
from ..model.network import Network
from ..model.plan import Plan
from .positions import aspect_of, layout_of
from .style import PALETTE, drawing, label, rendered

_MOST_NAMES = 40
_MOST_DENSE_ROADS = 20_000
_ROADS_PER_LINE = 10_000  # matplotlib's renderer overflows on one line with too many


def write_plan_figure(path: Path, instance: Instance, plan: Plan, title: str) -> None:
    with drawing():
        figure = Figure((8, 7), layout="constrained")
        axes = figure.subplots()
        routes = draw_plan(axes, instance, plan, with_names=len(instance.stations) <= _MOST_NAMES)
        axes.set_title(label(title, 100))
        if 0 < len(plan.routes) <= len(PALETTE):
            names = [label(route.vehicle, 20) for route in plan.routes]
            figure.legend(routes, names, title="vehicle", loc="outside right upper")
        write_file(path, rendered(figure, path.suffix.lower()[1:], 150))


def draw_plan(axes: Axes, instance: Instance, plan: Plan, with_names: bool = False) -> list[Line2D]:
    """Routes in colour along grey roads. Returns the line of each colour."""
    network = instance.network
    paths = [instance.driven_nodes(route) for route in plan.routes]
    stations = [network.index[station.id] for station in instance.stations]
    mapped = bool(np.isfinite(network.xy[stations]).all())
    xy = network.xy if mapped else layout_of(instance, paths)
    if isinstance(network, Network):
        _draw_roads(axes, network, xy)
    size, lines = min(5.0, max(1.0, 35 / math.sqrt(len(stations)))), []
    drawn = [instance.line_along(path) if mapped else xy[path] for path in paths]
    for first, colour in enumerate(PALETTE[: len(drawn)]):
        # Routes of one colour are one line with breaks, which is far quicker to draw.
        own = slice(first, None, len(PALETTE))
        line = np.concatenate([np.r_[points, [[np.nan] * 2]] for points in drawn[own]])
        lines += axes.plot(*line.T, color=colour, linewidth=size / 3.5 + 0.3)
        names = (stop for route in plan.routes[own] for stop in route.stops)
        stops = [network.index[name] for name in names if name in network.index]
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
        "; ".join(filter(None, [*keys, "" if mapped else "a layout, not a map"]))
        + f"\n{label(instance.credit, 100)}" * bool(instance.credit),
        fontsize=8,
    )
    axes.set(xticks=[], yticks=[], frame_on=False)
    axes.set_aspect(aspect_of(xy[stations]) if mapped else 1.0, adjustable="datalim")
    return lines


def _draw_roads(axes: Axes, network: Network, xy: Floats) -> None:
    """Very many roads between few nodes would only be a grey area, so they are left out."""
    dense = network.road_count > 4 * len(network.nodes)
    if dense and network.road_count > _MOST_DENSE_ROADS:
        return
    style = {"color": "#ececec" if dense else "#c8c8c8", "linewidth": 0.3 if dense else 0.6}
    for first in range(0, network.road_count, _ROADS_PER_LINE):
        roads = slice(first, first + _ROADS_PER_LINE)
        points = network.shapes.lines(xy, network.tails[roads], network.heads[roads])
        axes.plot(*points.T, zorder=1, rasterized=network.road_count > 20_000, **style)  # type: ignore[arg-type]

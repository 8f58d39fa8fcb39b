"""The roads of an import: a list, a matrix, a map, or none."""

from collections.abc import Collection
from dataclasses import replace
from itertools import tee
from pathlib import Path

import numpy as np

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import counted, listed
from ...model.limits import require_count
from ...model.network import Network, NetworkBuilder
from ..dimacs.roads import read_gr
from ..osm.reading import is_osm
from ..osm.streets import COSTS, read_osm
from ..osm.tags import Lorry
from ..plumbing.files import kind_of
from ..plumbing.ids import mention_look_alikes
from ..roads.graphml import read_graphml
from ..roads.road_map import RoadMap
from ..tables.matrix import find_matrix
from ..tables.numbers import means_none
from ..tables.table import Line, NoHeaderError, Table, find_table
from ..tables.understanding import account_for
from .inputs import Inputs
from .layouts import ROADS
from .rows import Site, truth_in

_MAPS = (".graphml", ".xml", ".gr")


def is_map(path: Path) -> bool:
    return kind_of(path) in _MAPS or is_osm(path)


def read_map(path: Path, inputs: Inputs, sites: list[Site]) -> RoadMap:
    cost = inputs.choices["roads"].titles.get("cost")
    if inputs.options.directed or inputs.choices["roads"].titles.keys() - {"cost"}:
        notice(f"{path}: a map has its own ends and directions, so options on them are ignored")
    if is_osm(path):
        positions = np.array([site.position for site in sites if site.position and not site.node])
        named = [site.node or site.id for site in sites if site.node or not site.position]
        lorry = inputs.options.lorry or Lorry()
        roads = read_osm(path, lorry, cost := cost or "length", positions.reshape(-1, 2), named)
        notice(f"a road's cost is its {cost}, {COSTS[cost]}")
        return roads
    if kind_of(path) == ".gr":
        if cost:
            notice(f"{path}: its arcs have one cost each, so --cost is ignored")
        return RoadMap.guessing_degrees(read_gr(path))
    with located(path):
        return read_graphml(path, cost, inputs.timed)


def read_road_table(path: Path, inputs: Inputs, wanted: Collection[str]) -> Network:
    """From a list of roads, or else from a matrix."""
    options, place = inputs.options, inputs.place(path, ROADS)
    with inputs.sheets(path, ROADS) as sheets:
        as_list, as_matrix = tee(sheets)
        try:
            table = find_table(as_list, ROADS, inputs.choices["roads"], options.decimal)
        except NoHeaderError as error:
            network = find_matrix(
                as_matrix, options.decimal, options.directed, wanted, options.first_node
            )
            if network is None:
                raise InputError(f"{error}. Nor is it a matrix with labels on both sides") from None
            notice(f"{place}: a matrix of costs, from the row's place to the column's")
        else:
            account_for(table := _with_times(table, inputs.timed), place)
            network = _listed_roads(table, options.directed)
    mention_look_alikes(network.nodes)
    return network


def _with_times(table: Table, timed: bool) -> Table:
    """A lone column of times is the cost. A cost in hours or seconds also gives the minutes."""
    columns = dict(table.columns)
    if "cost" not in columns:
        columns["cost"] = columns.pop("time")
    unit = columns["cost"].unit
    if timed and unit and unit.dimension == "duration" and unit.factor != 1:
        columns.setdefault("time", columns["cost"])
    return replace(table, columns=columns)


def _listed_roads(table: Table, directed: bool) -> Network:
    require_count("roads", len(table.rows))
    network, absent = NetworkBuilder(), []
    unstated: dict[int, int] = {}
    count = 0

    def read(line: Line) -> None:
        nonlocal count
        ends = line.text("from"), line.text("to")
        if means_none(line.cell("cost")):
            absent.append(str(line.row))
            return
        cost = line.amount("cost", "type the road's cost, or delete the row if there is no road")
        backwards = line.cell("oneway") == "-1"
        oneway = backwards or truth_in(line, "oneway")
        if oneway is None and not directed:
            unstated[count] = line.row
        tail, head = ends[::-1] if backwards else ends
        network.road(
            tail, head, cost, directed if oneway is None else oneway, line.optional_number("time")
        )
        count += 1

    table.for_each(read)
    if not count:
        raise InputError("there are no roads under the header")
    if absent:
        notice(f"no cost, so no road, in {counted(len(absent), 'row')}: {listed(absent)}")
    if opposed := sorted(unstated.keys() & network.opposed().tolist()):
        network.make_one_way(set(opposed))
        notice(
            "roads listed both ways with different costs are one-way each: rows "
            f"{listed(str(unstated[road]) for road in opposed)}. --directed makes all rows one-way"
        )
    return network.build(directed)

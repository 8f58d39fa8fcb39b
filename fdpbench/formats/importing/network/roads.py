"""The roads of an import: a list, a matrix, a map, or none."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import tee
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....errors import InputError, located
from ....messages.notices import notice
from ....messages.wording import counted, listed, quoted
from ....model.limits import require_count
from ....model.network import Network, NetworkBuilder
from ...dimacs.roads import read_gr
from ...osm.reading import is_osm
from ...osm.streets import COSTS, read_osm
from ...osm.tags import Lorry
from ...plumbing.files import kind_of
from ...plumbing.ids import mention_look_alikes
from ...roads.graphml import read_graphml
from ...roads.road_map import RoadMap
from ...tables.columns import Layout
from ...tables.header import find_header
from ...tables.matrix import find_matrix, network_of
from ...tables.numbers import is_clock, means_none
from ...tables.questions import answer_line
from ...tables.table import Line, Table
from ...tables.titles import unit_named
from ...tables.units import UNIT_OF, Unit, in_kilometres
from ..asking.unknown_columns import Others, ask_about_columns
from ..inputs import Inputs
from ..layouts import ROADS, TIMES
from ..review import mention_roads
from ..rows import Site, truth_in
from .travel_times import joined, timed_by, with_minutes

_MAPS = (".graphml", ".xml", ".gr")
_OF_A_MAP = {"length": UNIT_OF["m"], "travel_time": UNIT_OF["s"]}
_SHORTEST_DRIVE, _LONGEST_DRIVE = 2, 600
"""A typical road's minutes lie between these."""


def is_map(path: Path) -> bool:
    return kind_of(path) in _MAPS or is_osm(path)


def read_map(path: Path, inputs: Inputs, sites: list[Site]) -> RoadMap:
    notice(f"{path}: reading the map for {counted(len(sites), 'place')}")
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


class Roads(NamedTuple):
    """Without a network and without a map, legs are straight."""

    network: Network | None
    map: Path | None
    unit: Unit | None
    """Of a road's cost."""
    speed: float | None = None
    """In kilometres an hour, if that gives every leg its time."""
    tables: tuple[Table, ...] = ()


class _Part(NamedTuple):
    network: Network
    unit: Unit | None
    table: Table | None
    """None for a matrix."""

    @property
    def has_times(self) -> bool:
        return self.table is not None and "time" in self.table.columns


def open_roads(
    paths: Sequence[Path], inputs: Inputs, wanted: Collection[str], in_degrees: bool
) -> Roads:
    """A map is read later, when the sites are known. `wanted` are the tables' nodes."""
    stated = _stated_unit(inputs, "roads_unit")
    if maps := [*filter(is_map, paths)]:
        if len(paths) > 1 or inputs.options.times:
            raise InputError(f"{maps[0]}: a map has its own roads and times; give no other file")
        cost = inputs.choices["roads"].titles.get("cost", "length")
        return Roads(
            None, maps[0], stated or (None if kind_of(maps[0]) == ".gr" else _OF_A_MAP.get(cost))
        )
    if not paths:
        if inputs.options.times:
            raise InputError("--times gives the roads their minutes, so it needs --roads")
        unit = stated or (UNIT_OF["km"] if in_degrees else None)
        return Roads(None, None, unit, (inputs.speed or 60.0) if unit == UNIT_OF["km"] else None)
    only_times = inputs.has_sheet(paths[0], TIMES) and not inputs.has_sheet(paths[0], ROADS)
    parts = [_read(path, TIMES if only_times else ROADS, inputs, wanted) for path in paths]
    if len({(part.unit, part.has_times) for part in parts}) > 1:
        raise InputError(
            f"{listed(map(str, paths))}: give their costs one unit, and all or none a time"
        )
    unit = stated or parts[0].unit or (UNIT_OF["min"] if only_times else None)
    tables = tuple(part.table for part in parts if part.table)
    roads = Roads(network := joined([part.network for part in parts]), None, unit, None, tables)
    mention_roads(network, listed(map(str, paths)))
    in_the_book = not only_times and inputs.has_sheet(paths[0], TIMES)
    if times := inputs.options.times or (paths[0] if in_the_book else None):
        return _with_a_table_of_times(roads, times, inputs, wanted)
    return (
        roads
        if parts[0].has_times or not inputs.timed
        else _with_derived_times(roads, paths[0], inputs)
    )


def _stated_unit(inputs: Inputs, key: str) -> Unit | None:
    if (word := inputs.settings.get(key)) is None:
        return None
    unit = unit_named(word)
    if unit is None or unit.dimension not in ("distance", "duration"):
        raise InputError(
            f"{inputs.options.answers}: {key} is {quoted(word)}; write it like km or min"
        )
    return unit


def _with_a_table_of_times(
    roads: Roads, path: Path, inputs: Inputs, wanted: Collection[str]
) -> Roads:
    assert roads.network is not None
    times, place = _read(path, TIMES, inputs, wanted), inputs.place(path, TIMES)
    unit = UNIT_OF["min"] if times.has_times else _stated_unit(inputs, "times_unit") or times.unit
    if unit and unit.dimension != "duration":
        raise InputError(f"{place}: it is in {unit.name}, and must hold times")
    typical = float(np.median(times.network.road_times()))
    if unit is None and not _SHORTEST_DRIVE <= typical <= _LONGEST_DRIVE:
        inputs.questions.ask(
            f"{place}: it names no unit, and its times of about {typical:g} may not be minutes; "
            "say which",
            answer_line("times_unit", "s" if typical > _LONGEST_DRIVE else "h", "or: min, s, h"),
        )
    with located(place):
        network = timed_by(roads.network, times.network, unit.factor if unit else 1.0)
    return roads._replace(network=network, tables=(*roads.tables, *filter(None, [times.table])))


def _with_derived_times(roads: Roads, path: Path, inputs: Inputs) -> Roads:
    """The day has times, and the roads have none. Metres are never taken for minutes."""
    network, unit = roads.network, roads.unit
    assert network is not None
    if unit and unit.dimension == "duration":
        return roads._replace(network=with_minutes(network, network.costs * unit.factor))
    if unit and inputs.speed:
        minutes = network.costs * in_kilometres(unit) * 60 / inputs.speed
        return roads._replace(network=with_minutes(network, minutes), speed=inputs.speed)
    remedy = "give the roads a column of times, a table of them with --times, or a --speed in km/h"
    if unit == UNIT_OF["m"]:
        inputs.questions.ask(
            f"{path}: its costs are metres, and the day has times; {remedy}",
            answer_line("speed", 50, "kilometres an hour"),
        )
    elif unit is None and inputs.by_the_clock and np.median(network.costs) > _LONGEST_DRIVE:
        inputs.questions.ask(
            f"{path}: its costs are too large to be minutes, and the day has times. Name their "
            f"unit. If they are lengths, {remedy}",
            answer_line("roads_unit", "m", "or: km, mi, s, min"),
            answer_line("speed", 50, "kilometres an hour"),
        )
    return roads


def _read(path: Path, layout: Layout, inputs: Inputs, wanted: Collection[str]) -> _Part:
    """From a list of roads, or else from a matrix."""
    options, place = inputs.options, inputs.place(path, layout)
    with inputs.sheets(path, layout) as sheets:
        as_list, as_matrix = tee(sheets)
        header = find_header(as_list, layout, inputs.choices[layout.name], inputs.decimal)
        is_no_list = header.missing or header.absent
        matrix = (
            find_matrix(as_matrix, inputs.decimal, wanted, options.first_node)
            if is_no_list
            else None
        )
    if matrix:
        kind = "costs" if layout is ROADS else "times"
        notice(
            f"{place}: a matrix of {kind} between {len(matrix.names):,} places, from the row's to "
            "the column's"
        )
        part = _Part(
            network_of(matrix, options.directed),
            matrix.unit or inputs.sheet_unit(path, layout),
            None,
        )
    else:
        table = inputs.settled(
            header, place + ", which is no matrix with labels on both sides" * bool(header.missing)
        )
        if header.missing:
            inputs.questions.stop_for_answers()
        table = _with_times(table, inputs.timed)
        ask_about_columns(table, Others(), inputs.questions)
        with located(place):
            is_in_minutes = any(map(is_clock, table.values_of("cost")[:100]))
            unit = UNIT_OF["min"] if is_in_minutes else table.columns["cost"].unit
            part = _Part(_listed_roads(table, options.directed), unit, table)
    mention_look_alikes(part.network.nodes)
    return part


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

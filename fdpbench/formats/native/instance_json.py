"""The `fdp-instance` format."""

import gc
import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import repeat
from typing import cast

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.instance import Instance
from ...model.legs import AnyNetwork, LegRule
from ...model.limits import require_count
from ...model.network import Network, NetworkBuilder
from ...model.parties import Station, Vehicle
from ...model.rules.terminals import Terminal
from ...model.straight import Metric, StraightNetwork
from ...model.units import Units
from ..plumbing import json_document as js
from ..plumbing.ids import mention_look_alikes
from ..plumbing.json_document import Document
from . import rule_keys
from .bends import bends_of, encoded_bends
from .packed_network import packed, unpacked
from .rule_keys import OF_VERSION_3, read_terminal
from .terminal_slips import mention_terminal_slips

FORMAT, VERSION = "fdp-instance", 3

_LISTS = {
    "stations": ("id", "demand", "x", "y"),
    "junctions": ("id", "x", "y"),
    "roads": ("from", "to", "cost"),
    "vehicles": ("id", "capacity", "start", "end"),
}
_KEYS = ("format", "version", "name", "service_rate", "legs", "directed", *_LISTS)
_OF_VERSION_2 = ("straight", "packed", "credit")
_OF_VERSION_3 = ("terminals", "units")
_OF_UNITS = ("legs", "travel", "amounts")
_NEWER = {
    "stations": (*rule_keys.OF_STATIONS,),
    "junctions": (),
    "roads": ("time", "via"),
    "vehicles": (*rule_keys.OF_VEHICLES,),
}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """With millions of new objects and no cycles among them, it takes 40% of the time."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_collector_paused()
def parse_instance(text: str, default_name: str) -> Instance:
    document = js.parse_document(text, FORMAT, VERSION)
    document["junctions"] = document.get("junctions") or []
    strict = js.number(document, "version") > 1
    for form in (key for key in ("straight", "packed") if strict and document.get(key) is not None):
        if document.get("roads") or (form == "straight" and document.get("directed")):
            raise InputError(f'"{form}" stands in place of "roads" and "directed"')
        document["roads"] = []
    _require_version_3_for_its_keys(document)
    _account_for_keys(document, strict, default_name)
    for kind in ("stations", "vehicles", "roads"):
        require_count(kind, len(js.items(document, kind)))
    directed = document.get("directed")
    if not isinstance(directed, bool | None):
        raise InputError(f'"directed" is {quoted(directed)}; it must be true or false')

    network = NetworkBuilder()
    stations: list[Station] = []
    vehicles: list[Vehicle] = []

    def read_node(item: Document) -> str:
        node = js.text(item, "id")
        if node in network.index:
            raise InputError(f"the id {quoted(node)} is repeated")
        network.node(node, js.optional_number(item, "x"), js.optional_number(item, "y"))
        return node

    def read_station(item: Document) -> None:
        rules = rule_keys.keywords(item, rule_keys.OF_STATIONS) if strict else {}
        demand = 0.0 if "orders" in rules else js.number(item, "demand")
        stations.append(Station(read_node(item), demand, **rules))

    def read_road(item: Document) -> None:
        time = js.optional_number(item, "time") if strict else None
        network.road(
            js.text(item, "from"), js.text(item, "to"), js.number(item, "cost"), None, time
        )

    def read_vehicle(item: Document) -> None:
        ends = js.optional_text(item, "start"), js.optional_text(item, "end")
        rules = rule_keys.keywords(item, rule_keys.OF_VEHICLES) if strict else {}
        optional = rules.get("compartments") and item.get("capacity") is None
        capacity = math.inf if optional else js.number(item, "capacity")
        vehicles.append(Vehicle(js.text(item, "id"), capacity, *ends, **rules))

    for key, read in zip(_LISTS, (read_station, read_node, read_road, read_vehicle), strict=True):
        js.for_each(document, key, read)
    if len(network.index) > len(stations) + len(js.items(document, "junctions")):
        mention_look_alikes(network.index)
    if directed is None and len(opposed := network.opposed()):
        notice(
            f"{default_name}: roads[{opposed[0]}] is listed both ways at different costs, and the "
            'cheaper counts for both; "directed": true makes each road one-way'
        )
    instance = Instance(
        js.optional_text(document, "name") or default_name,
        tuple(stations),
        tuple(vehicles),
        _network(document, network, bool(directed)) if strict else network.build(bool(directed)),
        js.optional_number(document, "service_rate") or 0.0,
        cast(LegRule, js.optional_text(document, "legs") or "shortest"),
        _terminals(document) if strict else (),
        units=_units(document) if strict else Units(),
    )
    mention_terminal_slips(instance)
    return instance


def _terminals(document: Document) -> tuple[Terminal, ...]:
    terminals: list[Terminal] = []
    if document.get("terminals") is not None:
        js.for_each(document, "terminals", lambda item: terminals.append(read_terminal(item)))
    return tuple(terminals)


def _units(document: Document) -> Units:
    if (fields := document.get("units")) is None:
        return Units()
    with located("units"):
        if not isinstance(fields, dict):
            raise InputError('it must be an object like {"legs": "m", "travel": "m"}')
        js.require_known(fields, _OF_UNITS)
        return Units(**rule_keys.keywords(fields, dict.fromkeys(_OF_UNITS, js.text)))


def _network(document: Document, listed: NetworkBuilder, directed: bool) -> AnyNetwork:
    """From version 2 on."""
    if document.get("straight") is not None:
        return _straight(document, listed)
    if document.get("packed") is not None:
        network = unpacked(js.text(document, "packed"))
    else:
        network = listed.build(directed)
        network = replace(network, shapes=bends_of(network, document["roads"]))
    return replace(network, credit=js.optional_text(document, "credit") or "")


def _require_version_3_for_its_keys(document: Document) -> None:
    def refuse(fields: Document, known: Collection[str]) -> None:
        for key in (key for key in OF_VERSION_3 if key in fields and key in known):
            raise InputError(f'the key {quoted(key)} needs "version": 3')

    if js.number(document, "version") == 2:
        refuse(document, _OF_VERSION_3)
        for kind in ("stations", "vehicles"):
            js.for_each(document, kind, partial(refuse, known=_NEWER[kind]))


def _account_for_keys(document: Document, strict: bool, name: str) -> None:
    """A misspelt optional key would silently change the instance. Version 1 only warns of it."""
    if strict:
        js.require_known(document, (*_KEYS, *_OF_VERSION_2, *_OF_VERSION_3))
    else:
        js.mention_unknown(set(document), _KEYS, name, _versions((*_OF_VERSION_2, *_OF_VERSION_3)))
    for key, known in _LISTS.items():
        found = set().union(*(item for item in js.items(document, key) if isinstance(item, dict)))
        if not strict:
            js.mention_unknown(found, known, f"{name}: {key}", _versions(_NEWER[key]))
        elif not found.issubset(known := (*known, *_NEWER[key])):
            js.for_each(document, key, partial(js.require_known, known=known))


def _versions(keys: Collection[str]) -> dict[str, int]:
    return {key: 3 if key in OF_VERSION_3 else 2 for key in keys}


def _straight(document: Document, nodes: NetworkBuilder) -> StraightNetwork:
    with located("straight"):
        if not isinstance(fields := document["straight"], dict):
            raise InputError('it must be an object like {"metric": "plane"}')
        js.require_known(fields, ("metric", "detour", "speed", "rounding"))
        numbers = {key: js.number(fields, key) for key in ("detour", "speed") if key in fields}
        return StraightNetwork(
            tuple(nodes.index),
            nodes.positions(),
            cast(Metric, js.text(fields, "metric")),
            rounding=js.optional_text(fields, "rounding") or "none",
            **numbers,
        )


def dump_instance(instance: Instance) -> str:
    network = instance.network

    def position(node: str) -> Document:
        x, y = map(js.plain, network.xy[network.index[node]].tolist())
        return {} if x is None else {"x": x, "y": y}

    def vehicle(v: Vehicle) -> Document:
        fields = {"id": v.id, "capacity": js.plain(v.capacity), "start": v.start, "end": v.end}
        if v.compartments and v.capacity == replace(v, capacity=math.inf).capacity:
            del fields["capacity"]
        fields |= _rules_and_labels(v)
        return {key: value for key, value in fields.items() if value is not None}

    def station(s: Station) -> Document:
        demand = {"demand": js.plain(s.demand)} if s.orders is None else {}
        return {"id": s.id, **demand, **position(s.id), **_rules_and_labels(s)}

    terminals = [{"id": t.id, **rule_keys.as_json(t.stated)} for t in instance.terminals]
    is_packed = isinstance(network, Network) and network.table
    junctions = (
        () if is_packed else (node for node in network.nodes if node not in instance.station_point)
    )
    return js.dump_document(
        {
            "format": FORMAT,
            "version": _oldest_version_for(instance),
            "name": instance.name,
            "service_rate": js.plain(instance.service_rate),
            "legs": instance.legs,
            "directed": network.directed,
            **({"units": instance.units.stated} if instance.units.stated else {}),
            "stations": [station(s) for s in instance.stations],
            **({"terminals": terminals} if terminals else {}),
            "vehicles": [vehicle(v) for v in instance.vehicles],
            "junctions": [{"id": node, **position(node)} for node in junctions],
            **_roads_or_straight(network),
        }
    )


def _rules_and_labels(party: Station | Vehicle) -> Document:
    labels: Document = {"labels": dict(party.labels)} if party.labels else {}
    return {**rule_keys.as_json(party.stated), **labels}


def _oldest_version_for(instance: Instance) -> int:
    network, parties = instance.network, (*instance.stations, *instance.vehicles)
    keys = {key for party in parties for key in party.stated}
    if instance.terminals or instance.units.stated:
        return 3
    if keys.intersection(OF_VERSION_3) or any(p.labels for p in parties):
        return 3
    if keys or not isinstance(network, Network):
        return 2
    extras = network.has_times or network.credit or network.table or network.shapes.counts.any()
    return 2 if extras else 1


def _roads_or_straight(network: AnyNetwork) -> Document:
    if isinstance(network, Network):
        credit: Document = {"credit": network.credit} if network.credit else {}
        roads = {"packed": packed(network)} if network.table else {"roads": _encoded_roads(network)}
        return credit | roads
    numbers = {"detour": js.plain(network.detour), "speed": js.plain(network.speed)}
    rounding = {} if network.rounding == "none" else {"rounding": network.rounding}
    return {"straight": {"metric": network.metric, **numbers, **rounding}}


def _encoded_roads(network: Network) -> js.Encoded:
    ids = {node: js.encode(node) for node in network.nodes}
    costs = {cost: js.plain(cost) for cost in set(network.costs.tolist())}
    minutes = network.times.tolist() if network.times is not None else []
    times = (f', "time": {js.plain(time)}' for time in minutes) if minutes else repeat("")
    return js.Encoded(
        f'{{"from": {ids[tail]}, "to": {ids[head]}, "cost": {costs[cost]}{time}{via}}}'
        for (tail, head, cost), time, via in zip(
            network.roads(), times, encoded_bends(network), strict=False
        )
    )

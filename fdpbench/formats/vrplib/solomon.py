"""Solomon's text for instances with time windows. Node 0 is the depot."""

import re

import numpy as np

from ...errors import InputError, located
from ...messages.notices import notice
from ...model.instance import Instance
from ...model.limits import require_count
from ...model.parties import Station, Vehicle
from ...model.straight import StraightNetwork
from .. import Rounding
from .text import numbers_in

SIGN = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\s*$", re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"CUST|#|$", re.IGNORECASE)


def parse_solomon(
    text: str, name: str, vehicles: int | None, rounding: Rounding | None
) -> Instance:
    sign = SIGN.search(text)
    assert sign is not None
    lines = enumerate(
        map(str.strip, text[sign.end() :].split("\n")), text.count("\n", 0, sign.end()) + 1
    )
    rows = [(number, line) for number, line in lines if not _HEADING.match(line)]
    if len(rows) < 3:
        raise InputError("the file is cut short: it needs the fleet, the depot and a customer")
    count, capacity = numbers_in(*rows[0], 2).tolist()
    if count % 1 or count < 1:
        raise InputError(f"line {rows[0][0]}: NUMBER must be a whole number from 1")
    require_count("vehicles", int(count))
    if vehicles not in (None, count):
        notice(f"{name}: the file has {count:g} vehicles, so --vehicles is ignored")
    table, sites = np.array([numbers_in(*row, 7) for row in rows[1:]]), []
    order = np.argsort(table[:, 0], kind="stable")
    for place in order:
        node, _, _, demand, opens, closes, service = table[place].tolist()
        with located(f"line {rows[place + 1][0]}"):
            sites.append(
                Station(f"{node:.15g}", demand, window=(opens, closes), service_time=service)
            )
    depot, *stations = sites
    if depot.demand or depot.service_time or depot.id == stations[0].id:
        raise InputError(f"the depot, node {depot.id}, must stand once, with no demand or service")
    fleet = (
        Vehicle(str(v + 1), capacity, depot.id, depot.id, shift=depot.window)
        for v in range(int(count))
    )
    ids = tuple(site.id for site in sites)
    network = StraightNetwork(ids, table[order, 1:3], rounding=rounding or "tenths")
    return Instance(name, tuple(stations), tuple(fleet), network, legs="direct")

"""What an instance file may say of its roads besides their costs: bends, a credit, a leg table."""

import base64
import hashlib
import zlib
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...model.fingerprint import fingerprint
from ...model.limits import MAX_COST
from ...model.network import LegTable, Network
from ...model.shapes import Shapes
from ..plumbing import json_document as js
from ..plumbing.json_document import Document

KEYS = ("credit", "leg_table")


def with_extras(network: Network, document: Document, name: str) -> Network:
    shapes, credit = _shapes(network, document["roads"]), js.optional_text(document, "credit")
    table = None if document.get("leg_table") is None else _table(network, document["leg_table"])
    if table is None and document.get("leg_table") is not None:
        notice(f'{name}: "leg_table" does not belong to these roads, so the legs are found afresh')
    return network.with_extras(shapes=shapes, table=table, credit=credit or "")


def _shapes(network: Network, roads: list[Document]) -> Shapes:
    ends, counts, numbers = [], [], []
    for place, road in enumerate(roads):
        if (via := road.get("via")) is not None:
            if not js.are_numbers(via) or len(via) % 2:
                raise InputError(f'roads[{place}]: "via" must be a list of numbers: x, y, x, y, …')
            ends.append([network.index[js.text(road, end)] for end in ("from", "to")])
            counts.append(len(via) // 2)
            numbers += via
    tails, heads = np.array(ends, np.int64).reshape(-1, 2).T
    xy = np.fromiter(map(float, numbers), float).reshape(-1, 2)
    if not (np.abs(xy) <= MAX_COST).all():
        raise InputError('the numbers under a road\'s "via" must be finite')
    return Shapes.of(tails, heads, np.array(counts, np.int64), xy, not network.directed)


def _table(network: Network, stored: Document) -> LegTable | None:
    """None if it, or a road, has been changed since it was written."""
    with suppress(TypeError, KeyError, ValueError):
        if stored["check"] == _check(network, stored["places"], stored["data"]):
            count = len(places := [network.index[name] for name in stored["places"]])
            data = zlib.decompressobj().decompress(base64.b64decode(stored["data"]), 16 * count**2)
            planes = np.frombuffer(data, np.uint8).reshape(8, -1)
            return LegTable(np.array(places), *planes.T.copy().view("<f8").reshape(2, count, count))
    return None


def _check(network: Network, places: list[str], data: str) -> str:
    return hashlib.sha256((fingerprint(places, network) + data).encode()).hexdigest()[:32]


def extras_of(network: Network) -> Document:
    extras: Document = {"credit": network.credit} if network.credit else {}
    if table := network.table:
        # The numbers' first bytes come first, then their second ones, which packs far better.
        planes = np.array([table.costs, table.times], "<f8").view(np.uint8).reshape(-1, 8).T
        data = base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()
        places = [network.nodes[node] for node in table.nodes]
        extras["leg_table"] = {
            "check": _check(network, places, data),
            "places": places,
            "data": data,
        }
    return extras


def encoded_bends(network: Network) -> Iterator[str]:
    """For each road, its key `via` as JSON, or nothing."""
    first, counts = network.shapes.find(network.tails, network.heads)
    numbers = network.shapes.xy.ravel()
    for start, count in zip(first.tolist(), counts.tolist(), strict=True):
        yield f', "via": {numbers[2 * start : 2 * (start + count)].tolist()}' if count else ""

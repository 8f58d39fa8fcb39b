"""The key `via` of an instance file: a road's bends."""

from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...model.limits import MAX_COST
from ...model.network import Network
from ...model.shapes import Shapes
from ..plumbing import json_document as js
from ..plumbing.json_document import Document


def bends_of(network: Network, roads: list[Document]) -> Shapes:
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


def encoded_bends(network: Network) -> Iterator[str]:
    """For each road, its key `via` as JSON, or nothing."""
    first, counts = network.shapes.find(network.tails, network.heads)
    numbers = network.shapes.xy.ravel()
    for start, count in zip(first.tolist(), counts.tolist(), strict=True):
        yield f', "via": {numbers[2 * start : 2 * (start + count)].tolist()}' if count else ""

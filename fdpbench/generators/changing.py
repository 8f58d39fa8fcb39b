"""A sequence of instances in which orders and road costs change, and stations and roads close."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

from ..model.arrays import Bools, Floats
from ..model.instance import Instance
from ..model.network import Network

_FACTORS = 0.7, 1.4


class Change(NamedTuple):
    """The share of each that changes from one period to the next."""

    orders: float
    costs: float
    stations: float
    roads: float
    """Of these two, that share is closed in a period. Those closed before open again."""


def periods(base: Instance, change: Change, seed: int) -> Iterator[Instance]:
    """A changed order or cost is 0.7 to 1.4 times that in `base`, so nothing drifts away."""
    network, rng = base.network, np.random.RandomState([seed, 6])
    assert isinstance(network, Network)
    orders: Floats = np.ones(len(base.stations))
    costs: Floats = np.ones(network.road_count)
    needed = _keeping_it_whole(network, rng)
    while True:
        kept = needed | _staying_open(network.road_count, change.roads, rng)
        roads = network.tails[kept], network.heads[kept], (network.costs * costs)[kept].round(1)
        is_open = _staying_open(len(orders), change.stations, rng)
        stations = tuple(
            replace(station, demand=round(station.demand * factor))
            for station, factor, stays in zip(base.stations, orders, is_open, strict=True)
            if stays
        )
        now = Network.build(network.nodes, *roads, network.directed, network.xy)
        yield replace(base, stations=stations, network=now)
        orders, costs = _redrawn(orders, change.orders, rng), _redrawn(costs, change.costs, rng)


def _redrawn(factors: Floats, share: float, rng: np.random.RandomState) -> Floats:
    drawn = rng.uniform(*_FACTORS, len(factors))
    return np.where(rng.random_sample(len(factors)) < share, drawn, factors)


def _staying_open(count: int, share: float, rng: np.random.RandomState) -> Bools:
    return rng.permutation(count) >= round(share * count)


def _keeping_it_whole(network: Network, rng: np.random.RandomState) -> Bools:
    """The roads of a random spanning tree. They never close, so no station is cut off."""
    order = 1 + rng.permutation(network.road_count)
    ends = network.tails.astype(np.int32), network.heads.astype(np.int32)  # for scipy 1.15
    graph = coo_array((order, ends), shape=(len(network.nodes),) * 2)
    return np.isin(order, minimum_spanning_tree(graph).data)

"""The hash that identifies an instance. Stores and the best-known record depend on it."""

import hashlib
import json
from collections.abc import Iterator

import numpy as np

from .arrays import Floats, Ints
from .legs import AnyNetwork
from .network import Network
from .straight import StraightNetwork


def fingerprint(facts: object, network: AnyNetwork) -> str:
    """Hash JSON-ready `facts` with the roads, whatever order the nodes and roads came in.

    A straight network in the plane has the hash that the list of all its roads would have.
    """
    if isinstance(network, StraightNetwork):
        used = list(range(len(network.nodes) if network.road_count else 0))
    else:
        used = np.union1d(network.tails, network.heads).tolist()
    used.sort(key=network.nodes.__getitem__)
    digest = hashlib.sha256(json.dumps([facts, [network.nodes[node] for node in used]]).encode())
    parts = _roads(network, used) if isinstance(network, Network) else _straight(network, used)
    for part in parts:
        digest.update(part.astype(part.dtype.newbyteorder("<"), copy=False).tobytes())
    return digest.hexdigest()[:16]


def _roads(network: Network, used: list[int]) -> Iterator[Ints | Floats]:
    rank = np.zeros(len(network.nodes), np.int64)
    rank[used] = np.arange(len(used))
    tails, heads, costs = network.arcs()
    pairs = rank[tails] * len(used) + rank[heads]
    order = np.argsort(pairs)
    yield pairs[order]
    yield costs[order]


def _straight(network: StraightNetwork, used: list[int]) -> Iterator[Ints | Floats]:
    n = len(used)
    if network.metric == "earth":  # sines differ in their last digit from machine to machine
        yield np.r_[network.xy[used].ravel(), network.detour] + 0.0
        yield np.array([*network.rounding.encode()], np.int64)
        return
    for node in range(n - 1):
        yield np.arange(node * (n + 1) + 1, (node + 1) * (n + 1), dtype=np.int64)
    for first, block in network.cost_blocks(np.array(used)) if used else ():
        yield block[~np.eye(len(block), n, first, dtype=bool)]

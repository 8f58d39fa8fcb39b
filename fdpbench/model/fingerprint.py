"""The hash that identifies an instance. Stores and the best-known record depend on it."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .arrays import Floats, Ints
from .legs import AnyNetwork
from .litres import millilitres
from .network import Network
from .parties import Station, Vehicle
from .rules import products
from .rules.terminals import Terminal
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


def rule_facts(parties: Iterable[Station | Vehicle | Terminal]) -> list[object]:
    """What they state of the tanker rules, in a form that no order and no number type changes."""
    return [
        (party.id, sorted((key, _canonical(key, value)) for key, value in stated.items()))
        for party in sorted(parties, key=lambda party: party.id)
        if (stated := party.stated)
    ]


def _canonical(key: str, value: Any) -> object:
    if key == "orders":
        return sorted(products.wanted(value, 0).items())
    if key == "compartments":
        return sorted((millilitres(litres), product or "") for litres, product in value)
    if key in ("window", "shift"):
        return [end if end is None else float(end) + 0.0 for end in value]
    if key == "windows":
        return [_canonical("window", span) for span in value]
    if key == "driver_break":
        amounts = [float(value.minutes), float(value.needed_above) + 0.0]
        return [_canonical("window", value.window or (None, None)), *amounts]
    if key == "priority":
        return str(value)
    return sorted(value) if isinstance(value, tuple) else float(value) + 0.0


def _roads(network: Network, used: list[int]) -> Iterator[Ints | Floats]:
    rank = np.zeros(len(network.nodes), np.int64)
    rank[used] = np.arange(len(used))
    tails, heads, costs = network.arcs()
    pairs = rank[tails] * len(used) + rank[heads]
    order = np.argsort(pairs)
    yield pairs[order]
    yield costs[order]
    if network.has_times:
        yield network.arc_times()[order]


def _straight(network: StraightNetwork, used: list[int]) -> Iterator[Ints | Floats]:
    n = len(used)
    if network.has_times:
        yield np.array([network.speed], float)
    if network.metric == "earth":  # sines differ in their last digit from machine to machine
        yield np.r_[network.xy[used].ravel(), network.detour] + 0.0
        yield np.array([*network.rounding.encode()], np.int64)
        return
    for node in range(n - 1):
        yield np.arange(node * (n + 1) + 1, (node + 1) * (n + 1), dtype=np.int64)
    for first, block in network.cost_blocks(np.array(used)) if used else ():
        yield block[~np.eye(len(block), n, first, dtype=bool)]

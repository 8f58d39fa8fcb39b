"""The hash that identifies an instance. Stores and the best-known record depend on it."""

import hashlib
import json

import numpy as np

from .network import Network


def fingerprint(facts: object, network: Network) -> str:
    """Hash JSON-ready `facts` with the roads, whatever order the nodes and roads came in."""
    used = np.union1d(network.tails, network.heads).tolist()
    used.sort(key=network.nodes.__getitem__)
    rank = np.zeros(len(network.nodes), np.int64)
    rank[used] = np.arange(len(used))
    tails, heads, costs = network.arcs()
    pairs = rank[tails] * len(used) + rank[heads]
    order = np.argsort(pairs)
    digest = hashlib.sha256(json.dumps([facts, [network.nodes[node] for node in used]]).encode())
    digest.update(pairs[order].astype("<i8").tobytes())
    digest.update(costs[order].astype("<f8").tobytes())
    return digest.hexdigest()[:16]

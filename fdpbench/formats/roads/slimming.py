"""Keeping only those roads of a large network that some leg uses, with the legs' costs."""

from dataclasses import replace

import numpy as np

from ...messages.notices import notice
from ...model.arrays import Bools, Floats, Ints
from ...model.instance import Instance
from ...model.legs import best_paths
from ...model.network import LegTable, Network
from .arcs import Arcs, ancestors
from .chains import joined_network
from .core import Core

LARGE, MOST_PLACES = 20_000, 3_000
_REPORTS = 4


def slimmed(instance: Instance, large: int = LARGE) -> Instance:
    """The instance as it is, unless its network has more than `large` nodes."""
    network, names = instance.network, [*dict.fromkeys(instance.places)]
    if not isinstance(network, Network) or len(network.nodes) <= large:
        return instance
    if instance.legs != "shortest" or len(names) > MOST_PLACES:
        notice(f"all roads are kept, as legs are direct or join over {MOST_PLACES:,} places")
        return instance
    notice(f"finding the paths between {len(names):,} places over {len(network.nodes):,} nodes")
    places, arcs = np.array([network.index[name] for name in names]), Arcs.of(network)
    core = Core(arcs, len(network.nodes), places)
    costs, times, used = _all_paths(core.arcs, places)
    roads = arcs.only(core.given_arcs(used))
    slim = joined_network(roads, network.xy, network.shapes, places, network.nodes.__getitem__)
    notice(
        f"only the roads that some leg uses are kept, with {len(slim.nodes):,} nodes. For a new "
        "station or depot, import again; --all-roads keeps the whole network"
    )
    table = LegTable(np.array([slim.index[name] for name in names]), costs, times)
    return replace(instance, network=slim.with_extras(table=table, credit=network.credit))


def _all_paths(arcs: Arcs, places: Ints) -> tuple[Floats, Floats, Bools]:
    """The costs and the minutes between the places, and which of the sorted arcs those use."""
    nodes = np.unique(np.r_[arcs.tails, arcs.heads, places])
    tails, heads, places = (np.searchsorted(nodes, ends) for ends in (*arcs[:2], places))
    network = Network.build([""] * len(nodes), tails, heads, arcs.costs, True, None, arcs.times)
    costs, times = np.empty((2, len(places), len(places)))
    keys, used = tails << 32 | heads, np.zeros(len(tails), bool)
    for row, source in enumerate(places):
        least, minutes, previous = best_paths(network, source)
        costs[row], times[row] = least[places], minutes[places]
        on_the_way = ancestors(previous, places)
        used[np.searchsorted(keys, previous[on_the_way].astype(np.int64) << 32 | on_the_way)] = True
        if (row + 1) % max(100, -(-len(places) // _REPORTS)) == 0:
            notice(f"found the paths from {row + 1:,} of {len(places):,} places")
    return costs, times, used

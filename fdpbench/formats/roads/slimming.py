"""Keeping only those roads of a large network that some leg uses, with the legs' costs."""

from dataclasses import replace

import numpy as np

from ...messages.notices import notice
from ...model.instance import Instance
from ...model.network import LegTable, Network
from .arcs import Arcs
from .chains import joined_network

LARGE, MOST_PLACES = 20_000, 3_000


def slimmed(instance: Instance, large: int = LARGE) -> Instance:
    """The instance as it is, unless its network has more than `large` nodes."""
    sources = (node for station in instance.stations for node in station.load_at or ())
    names = [*dict.fromkeys([*instance.places, *(t.id for t in instance.terminals), *sources])]
    network = instance.network
    if not isinstance(network, Network) or len(network.nodes) <= large:
        return instance
    if instance.legs != "shortest" or len(names) > MOST_PLACES:
        notice(f"all roads are kept, as legs are direct or join over {MOST_PLACES:,} places")
        return instance
    notice(f"finding the paths between {len(names):,} places over {len(network.nodes):,} nodes")
    places, arcs = np.array([network.index[name] for name in names]), Arcs.of(network)
    from .all_paths import all_paths  # numba is slow to load
    from .core import Core

    core = Core(arcs, len(network.nodes), places)
    costs, times, used = all_paths(core.arcs, places)
    roads = arcs.only(core.given_arcs(used))
    slim = joined_network(roads, network.xy, network.shapes, places, network.nodes.__getitem__)
    notice(
        f"only the roads that some leg uses are kept, with {len(slim.nodes):,} nodes. For a new "
        "station or depot, import again; --all-roads keeps the whole network"
    )
    table = LegTable(np.array([slim.index[name] for name in names]), costs, times)
    return replace(instance, network=replace(slim, table=table, credit=network.credit))

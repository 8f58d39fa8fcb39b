"""Joining road networks, and giving roads their minutes from a second table."""

from collections.abc import Sequence

import numpy as np

from ....errors import InputError
from ....messages.notices import notice
from ....messages.wording import counted, quoted
from ....model.arrays import Floats
from ....model.network import Network


def joined(parts: Sequence[Network]) -> Network:
    if len(parts) == 1:
        return parts[0]
    index = {
        name: n for n, name in enumerate(dict.fromkeys(n for part in parts for n in part.nodes))
    }
    directed, columns = any(part.directed for part in parts), []
    for part in parts:
        own = np.array([index[name] for name in part.nodes])
        tails, heads, costs = part.arcs() if directed else (part.tails, part.heads, part.costs)
        columns.append(
            (own[tails], own[heads], costs, part.arc_times() if directed else part.road_times())
        )
    tails, heads, costs, times = map(np.concatenate, zip(*columns, strict=True))
    return Network.build([*index], tails, heads, costs, directed, times=times)


def with_minutes(roads: Network, minutes: Floats) -> Network:
    return Network.build(
        roads.nodes, roads.tails, roads.heads, roads.costs, roads.directed, roads.xy, minutes
    )


def timed_by(roads: Network, times: Network, factor: float) -> Network:
    """`factor` turns the times into minutes. Each road needs one."""
    if times.directed and not roads.directed:
        roads = Network.build(roads.nodes, *roads.arcs(), True, roads.xy)
    own, size = np.array([roads.index.get(name, -1) for name in times.nodes]), len(roads.nodes)
    tails, heads, _ = times.arcs()
    known = (own[tails] >= 0) & (own[heads] >= 0)
    minutes = dict(
        zip(
            (own[tails] * size + own[heads])[known].tolist(),
            times.arc_times()[known].tolist(),
            strict=True,
        )
    )
    pairs = (roads.tails * size + roads.heads).tolist()
    for pair in (pair for pair in pairs if pair not in minutes):
        tail, head = (quoted(roads.nodes[node]) for node in divmod(pair, size))
        raise InputError(f"it has no time for the road from {tail} to {head}")
    if (spare := len(tails) - len(roads.arcs()[0])) > 0:
        notice(f"{counted(spare, 'time')} of {len(tails):,} belong to no road, and are not used")
    return with_minutes(roads, factor * np.array([minutes[pair] for pair in pairs]))

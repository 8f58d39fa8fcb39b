"""A network without roads: a leg's cost follows from the positions of its ends."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ..errors import InputError
from ..messages.wording import listed, quoted
from .arrays import Floats, Ints
from .limits import require_amount, require_count
from .network import Network

Metric: TypeAlias = Literal["plane", "earth"]
EARTH_KILOMETRES = 6371.0088

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": np.asarray,
    "nearest": lambda costs: np.floor(costs + 0.5),
    "up": np.ceil,
    "down": np.floor,
    "tenths": lambda costs: np.floor(10 * costs) / 10,
    "thousandths": lambda costs: np.floor(1000 * costs + 0.5) / 1000,
}
_CELLS_PER_BLOCK = 250_000


@dataclass(frozen=True, eq=False, repr=False)
class StraightNetwork:
    """Joins every two nodes, and holds only their positions."""

    nodes: tuple[str, ...]
    xy: Floats
    metric: Metric = "plane"
    """`earth` takes x as longitude and y as latitude, and gives great-circle kilometres."""
    detour: float = 1.0
    speed: float = 60.0
    """The cost that is driven in an hour."""
    rounding: str = "none"

    directed = False

    def __post_init__(self) -> None:
        require_count("stations", len(self.nodes) // 2)
        for key, choices in (("metric", get_args(Metric)), ("rounding", ROUNDINGS)):
            if (value := getattr(self, key)) not in choices:
                raise InputError(f"the {key} is {quoted(value)}; choose from {listed(choices)}")
        for key in ("detour", "speed"):
            require_amount(f"the {key}", getattr(self, key), 1e6)
            if getattr(self, key) == 0:
                raise InputError(f"the {key} is 0; it must be above 0")
        most = (360, 90) if self.metric == "earth" else np.inf
        for node in np.flatnonzero(~(np.abs(self.xy) <= most).all(axis=1)):
            x, y = self.xy[node]
            cause = "has no x and y" if np.isnan(x) else f"is at {x:g}, {y:g}: not in degrees"
            raise InputError(f"straight legs need positions, and {self.nodes[node]} {cause}")

    @cached_property
    def index(self) -> dict[str, int]:
        """The position of each node id in `nodes`."""
        return {node: position for position, node in enumerate(self.nodes)}

    @property
    def road_count(self) -> int:
        return len(self.nodes) * (len(self.nodes) - 1) // 2

    @property
    def has_times(self) -> bool:
        """Whether a leg's minutes differ from its cost."""
        return self.speed != 60

    def components(self, connection: str = "weak") -> Ints:
        return np.zeros(len(self.nodes), np.int64)

    def cost_blocks(self, points: Ints) -> Iterator[tuple[int, Floats]]:
        """The costs between the nodes `points`, a few rows at a time, each with its first row."""
        xy, rows = self.xy[points], max(1, _CELLS_PER_BLOCK // len(points))
        measure = great_circle if self.metric == "earth" else _euclidean
        for first in range(0, len(points), rows):
            lengths = measure(xy[first : first + rows, None], xy)
            yield first, ROUNDINGS[self.rounding](self.detour * lengths)

    @cached_property
    def _as_roads(self) -> Network:
        require_count("roads", self.road_count)
        everyone, pairs = np.arange(len(self.nodes)), np.triu_indices(len(self.nodes), 1)
        costs = np.concatenate([block for _, block in self.cost_blocks(everyone)])
        return Network.build(self.nodes, *pairs, costs[pairs], xy=self.xy)

    def __getattr__(self, name: str) -> Any:
        """A user's solver may ask any network for its roads. Only then are they listed."""
        if name not in ("tails", "heads", "costs", "graph", "arcs", "roads"):
            raise AttributeError(name)
        return getattr(self._as_roads, name)


def _euclidean(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.sqrt((a[..., 0] - b[..., 0]) ** 2 + (a[..., 1] - b[..., 1]) ** 2))


def great_circle(a: Floats, b: Floats) -> Floats:
    """Kilometres between (longitude, latitude) pairs, by the haversine formula."""
    a, b = np.radians(a), np.radians(b)
    across, along = (np.sin(np.abs(a[..., axis] - b[..., axis]) / 2) ** 2 for axis in (0, 1))
    share = along + np.cos(a[..., 1]) * np.cos(b[..., 1]) * across
    return np.asarray(2 * EARTH_KILOMETRES * np.arcsin(np.sqrt(np.minimum(share, 1))))

"""The stations that a plan serves by priority: in words, and against those of another plan."""

from collections import Counter
from typing import NamedTuple, Self

from ..model.instance import Instance
from ..model.ranking import Standing
from ..model.rules.priorities import PRIORITIES, Priority


def has_priorities(instance: Instance) -> bool:
    return "priorities" in instance.rules


def stations_by_priority(instance: Instance) -> dict[Priority, int]:
    counts = Counter(station.priority for station in instance.stations)
    return {priority: counts[priority] for priority in PRIORITIES}


def served_by_priority(standing: Standing) -> dict[Priority, int]:
    return dict(zip(PRIORITIES, standing.by_priority, strict=True))


def breakdown(instance: Instance, standing: Standing) -> str:
    """' (1 of 1 high, 0 of 2 low)', to follow a count; nothing if there are no priorities."""
    if not has_priorities(instance):
        return ""
    served, stations = served_by_priority(standing), stations_by_priority(instance)
    parts = [f"{served[name]} of {count} {name}" for name, count in stations.items() if count]
    return f" ({', '.join(parts)})"


class Shortfall(NamedTuple):
    """How many stations a plan lacks of the highest priority in which it differs from another."""

    stations: int
    priority: Priority | None

    @classmethod
    def of(cls, standing: Standing, best: Standing) -> Self:
        counts = zip(PRIORITIES, standing.by_priority, best.by_priority, strict=True)
        lacks = (cls(most - own, priority) for priority, own, most in counts if own != most)
        return next(lacks, cls(0, None))


class Worth:
    """The stations served as one number that keeps the ranking, so that runs can be averaged.

    A station is worth 1 more than all those of lower priority together. Without priorities, the
    worth of a plan is the count of its stations.
    """

    def __init__(self, instance: Instance) -> None:
        high, normal, low = stations_by_priority(instance).values()
        self._each = (normal + 1) * (low + 1), low + 1, 1
        self.of_all = self._sum((high, normal, low))

    def of(self, standing: Standing) -> int:
        return self._sum(standing.by_priority)

    def _sum(self, counts: tuple[int, int, int]) -> int:
        return sum(each * count for each, count in zip(self._each, counts, strict=True))

"""Good plans that differ from one another, for long runs."""

from typing import NamedTuple

import numpy as np

from ...common.records import Records, copied
from .state import Node, Route, Search

_FIRST_DISTANCE = 0.15
"""At first, two plans are too alike if they differ in less than this share of their legs."""


class Member(NamedTuple):
    """A copy of a search's plan."""

    travel: float
    nodes: Records[Node]
    routes: Records[Route]

    @classmethod
    def of(cls, search: Search) -> "Member":
        return cls(search.totals[0].travel, copied(search.nodes), copied(search.routes))


class Population:
    """A newcomer displaces a plan that is too like a better one, or else the worst."""

    def __init__(self, size: int, stations: int) -> None:
        self.members: list[Member] = []
        self._size, self._stations = size, stations
        self._after, self._before = np.zeros((2, size + 1, stations), np.uint32)
        self._distances = np.zeros((size + 1, size + 1))

    def add(self, member: Member, progress: float) -> None:
        """The least distance falls to one leg as `progress` goes from 0 to 1."""
        self.members.append(member)
        self._note(len(self.members) - 1)
        if len(self.members) <= self._size:
            return
        order = np.argsort([member.travel for member in self.members], kind="stable")
        is_better = np.tri(len(order), k=-1, dtype=bool)
        nearest = np.where(is_better, self._distances[np.ix_(order, order)], np.inf).min(axis=1)
        least = max(1.0, _FIRST_DISTANCE * self._stations * (1 - progress))
        leaving = int(order[nearest.argmin()] if nearest.min() < least else order[-1])
        newcomer = self.members.pop()
        if leaving < self._size:
            self.members[leaving] = newcomer
            self._note(leaving)

    def _note(self, place: int) -> None:
        """The broken-pairs distance: how many stations have a successor that the other lacks."""
        nodes = self.members[place].nodes[: self._stations]
        after = self._after[place] = nodes["next_point"]
        self._before[place] = nodes["prev_point"]
        broken = np.count_nonzero((self._after != after) & (self._before != after), axis=1)
        self._distances[place], self._distances[:, place] = broken, broken

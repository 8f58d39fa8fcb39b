"""A small network with the same cheapest paths between some nodes as a large one.

Nodes are taken out, round by round, and shortcuts take the place of the paths through them. This
is the contraction of Geisberger, Sanders, Schultes and Delling (2008), stopped early.
"""

import numpy as np

from ...model.arrays import Bools, Floats, Ints
from ...model.legs import EQUALLY_CHEAP
from ...model.shapes import spans
from .all_paths import compiled
from .arcs import Arcs, offsets

_ROUNDS = (3, 8, 8, *range(15, 145, 10))
"""For each round, how many more arcs than it has a node may leave behind."""
_EXPANDED = 50


class Core:
    def __init__(self, arcs: Arcs, nodes: int, kept: Ints) -> None:
        self._nodes, self._given = nodes, len(arcs.tails)
        self.arcs, self._ids = arcs, np.arange(self._given)
        self._halves: list[Ints] = []
        self._made, rng = self._given, np.random.default_rng(0)
        self._keep(arcs.best())
        for growth in _ROUNDS:
            self._take_out(self._independent(kept, growth, rng))
            self._drop_detours()

    def given_arcs(self, used: Bools) -> Ints:
        """The arcs of the large network that these of the core stand for."""
        wanted, end = np.zeros(self._made, bool), self._made
        wanted[self._ids[used]] = True
        for halves in reversed(self._halves):
            wanted[halves[wanted[end - len(halves) : end]]] = True
            end -= len(halves)
        return np.flatnonzero(wanted[: self._given])

    def _keep(self, chosen: Ints | Bools) -> None:
        self.arcs, self._ids = self.arcs.only(chosen), self._ids[chosen]

    def _independent(self, kept: Ints, growth: int, rng: np.random.Generator) -> Bools:
        """Nodes that leave few shortcuts, of which no two are neighbours."""
        tails, heads = self.arcs[:2]
        leaving, entering = (np.bincount(ends, minlength=self._nodes) for ends in (tails, heads))
        rank = leaving * entering - leaving - entering
        rank = np.where(rank <= growth, 0.3 * rank / growth + rng.random(self._nodes), np.inf)
        rank[kept] = np.inf
        chosen = np.zeros(self._nodes, bool)
        for _ in range(2):
            best = rank < np.inf
            best[np.where(rank[tails] > rank[heads], tails, heads)] = False
            chosen |= best
            rank[tails[best[heads]]] = rank[heads[best[tails]]] = np.inf
        return chosen

    def _pairs(self, arriving: Ints) -> tuple[Ints, Ints]:
        """Each of these arcs with each arc that goes on from its head."""
        first, counts = (
            column[self.arcs.heads[arriving]] for column in offsets(self.arcs.tails, self._nodes)
        )
        return np.repeat(arriving, counts), spans(first, counts)

    def _take_out(self, chosen: Bools) -> None:
        arcs = self.arcs
        one, two = self._pairs(np.flatnonzero(chosen[arcs.heads]))
        sums = (column[one] + column[two] for column in arcs[2:])
        shortcuts = Arcs(arcs.tails[one], arcs.heads[two], *sums)
        halves = np.column_stack([self._ids[one], self._ids[two]])
        self._keep(~(chosen[arcs.tails] | chosen[arcs.heads]))
        old, both = len(self._ids), self.arcs.plus(shortcuts)
        best = both.best()
        new = best[best >= old]
        ids = np.r_[self._ids, np.empty(len(one), np.int64)]
        ids[new] = self._made + np.arange(len(new))
        self._halves.append(halves[new - old])
        self.arcs, self._ids, self._made = both.only(best), ids[best], self._made + len(new)

    def _drop_detours(self) -> None:
        first = np.r_[offsets(self.arcs.tails, self._nodes)[0], len(self._ids)]
        needed = np.ones(len(self._ids), bool)
        reached = np.full(self._nodes, np.inf), np.empty(self._nodes, np.int64)
        _find_detours(first, self.arcs.heads, self.arcs.costs, *reached, needed)
        self._keep(needed)


@compiled
def _find_detours(
    first: Ints, heads: Ints, costs: Floats, least: Floats, queue: Ints, needed: Bools
) -> None:
    """An arc is not needed if a short search from its tail finds a cheaper way to its head."""
    for tail in range(len(least)):
        dearest, least[tail], queue[0], done, seen = 0.0, 0.0, tail, 0, 1
        for arc in range(first[tail], first[tail + 1]):
            dearest = max(dearest, costs[arc])
        while done < min(seen, _EXPANDED):
            node, done = queue[done], done + 1
            for arc in range(first[node], first[node + 1]):
                cost, head = least[node] + costs[arc], heads[arc]
                if cost <= dearest and cost < least[head]:
                    if least[head] == np.inf:
                        queue[seen], seen = head, seen + 1
                    least[head] = cost
        for arc in range(first[tail], first[tail + 1]):
            needed[arc] = costs[arc] <= least[heads[arc]] * (1 + EQUALLY_CHEAP)
        for place in range(seen):
            least[queue[place]] = np.inf

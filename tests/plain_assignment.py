"""The assignment scheme in plain Python, written from docs/problem.md.

The tests hold the compiled scheme to it, and benchmarks/evaluations.py measures against it. Like
the compiled scheme it prepares its neighbour lists once, so the comparison is of decoding alone.
"""

import math
from collections import deque


class PlainScheme:
    def __init__(self, problem, assignment="dfs2"):
        n = problem.stations
        self.legs = problem.legs.tolist()
        self.demand, self.capacity = problem.demand.tolist(), problem.capacity.tolist()
        self.start, self.end = problem.start.tolist(), problem.end.tolist()
        self.service = problem.service.tolist()
        self.near = math.ceil(5 * n / 100) if assignment == "dfs2" else 0
        self.far = math.ceil(15 * n / 100)
        self.neighbours = self._neighbours(problem.instance)
        self.by_closeness = [self._by_closeness(station) for station in range(n)]

    def _between(self, a, b):
        return min(self.legs[a][b], self.legs[b][a])

    def _neighbours(self, instance):
        n = len(instance.stations)
        if len(instance.network.nodes) == n:
            adjacent = [set() for _ in range(n)]
            for tail, head, _ in instance.network.roads():
                a, b = instance.station_point[tail], instance.station_point[head]
                adjacent[a].add(b)
                adjacent[b].add(a)
            if any(len(others) < n - 1 for others in adjacent):
                return [sorted(others) for others in adjacent]
        ranked = [sorted((self._between(a, b), b) for b in range(n) if b != a) for a in range(n)]
        return [[b for leg, b in row[:8] if leg < math.inf] for row in ranked]

    def _by_closeness(self, station):
        hops, queue = {station: 0}, deque([station])
        while queue:
            here = queue.popleft()
            for other in self.neighbours[here]:
                if other not in hops:
                    hops[other] = hops[here] + 1
                    queue.append(other)
        return sorted((steps, self._between(station, s), s) for s, steps in hops.items())

    def decode(self, order, choose_idle):
        """Routes and their cost. `choose_idle(vehicles, station)` makes the random choice."""
        routes, owner = [[] for _ in self.capacity], {}
        room, last, cost = list(self.capacity), list(self.start), 0.0
        for station in order:
            if choices := self.choices(station, owner, room, last):
                vehicle = choose_idle(choices, station) if len(choices) > 1 else choices[0]
                cost += self.legs[last[vehicle]][station] + self.service[station]
                routes[vehicle].append(station)
                room[vehicle] -= self.demand[station]
                owner[station], last[vehicle] = vehicle, station
        return routes, cost + sum(self.legs[last[v]][self.end[v]] for v in set(owner.values()))

    def choices(self, station, owner, room, last):
        """The one vehicle that takes the station, or the idle ones to draw from, or none."""
        suitable = [
            v
            for v in range(len(room))
            if room[v] >= self.demand[station]
            and self.legs[last[v]][station] + self.legs[station][self.end[v]] < math.inf
        ]
        beside = {owner[other] for other in self.neighbours[station] if other in owner}
        if serving := [v for v in suitable if v in beside]:
            return [max(serving, key=room.__getitem__)]
        return (
            self._nearest(station, self.near, suitable, owner)
            or [v for v in suitable if last[v] == self.start[v]]
            or self._nearest(station, self.far, suitable, owner)
        )

    def _nearest(self, station, radius, suitable, owner):
        best = None
        for hops, leg, other in self.by_closeness[station]:
            if hops > radius or (best and (hops, leg) > best[:2]):
                break
            if owner.get(other) in suitable:
                best = min(best or (math.inf,), (hops, leg, owner[other]))
        return [best[2]] if best else []

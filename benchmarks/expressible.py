"""The instances of a suite on which no permutation decodes to an optimum.

A search over every state that the assignment scheme can reach, with every choice of idle vehicle.
"""

import argparse
import math

import fdpbench
from fdpbench.catalogue.sources import load_catalogued
from fdpbench.formats.instance_files import ReadOptions
from tests.plain_assignment import PlainScheme

from .common import header, row

MOST_STATES = 1_500_000


def best_decodable(problem: fdpbench.Problem) -> tuple[int, float] | None:
    """The stations served and the cost of the best plan; None if there are too many states.

    A state is each vehicle's stations and last stop. A station that finds no vehicle might find one
    later, so it is dropped only when its turn comes, and then for good.
    """
    scheme, n, fleet = PlainScheme(problem), problem.stations, range(problem.vehicles)
    states = {(((),) * len(fleet), tuple(scheme.start), ()): 0.0}
    for _ in range(n):
        following: dict[tuple, float] = {}
        for (members, last, dropped), cost in states.items():
            owner = {s: v for v in fleet for s in members[v]}
            room = [scheme.capacity[v] - sum(scheme.demand[s] for s in members[v]) for v in fleet]
            for station in set(range(n)) - owner.keys() - set(dropped):
                for v in scheme.choices(station, owner, room, last) or [None]:
                    if v is None:
                        state, total = (members, last, tuple(sorted((*dropped, station)))), cost
                    else:
                        joined = tuple(sorted((*members[v], station)))
                        state = _changed(members, v, joined), _changed(last, v, station), dropped
                        total = cost + scheme.legs[last[v]][station] + scheme.service[station]
                    following[state] = min(total, following.get(state, math.inf))
            if len(following) > MOST_STATES:
                return None
        states = following
    dropped, cost = min(
        (len(dropped), cost + sum(scheme.legs[last[v]][scheme.end[v]] for v in fleet))
        for (_, last, dropped), cost in states.items()
    )
    return n - dropped, cost


def _changed(values: tuple, index: int, value: object) -> tuple:
    return (*values[:index], value, *values[index + 1 :])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", default="tiny")
    parser.add_argument("--most-stations", type=int, default=11)
    given = parser.parse_args()
    header("instance", "optimum serves", "at cost", "best decode serves", "at cost")
    searched = 0
    for member in load_catalogued([given.instances], ReadOptions()):
        if len(member.instance.stations) > given.most_stations:
            continue
        optimum = fdpbench.solve(member.instance, "dp").score
        if found := best_decodable(fdpbench.Problem.of(member.instance)):
            searched += 1
            if found[0] < optimum.served or found[1] > optimum.cost + 1e-6:
                row(
                    member.instance.name,
                    optimum.served,
                    f"{optimum.cost:.2f}",
                    found[0],
                    f"{found[1]:.2f}",
                )
    print(f"\n{searched} instances were searched in full.")


if __name__ == "__main__":
    main()

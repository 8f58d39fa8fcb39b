import math

from fdpbench import Problem, Result, Run, Solver


class Nearest(Solver):
    """Each vehicle drives on to the nearest station that still fits."""

    seeded = False

    def solve(self, problem: Problem, run: Run) -> Result:
        legs, waiting, routes = problem.legs, set(range(problem.stations)), []
        for here, end, room in zip(problem.start, problem.end, problem.capacity, strict=True):
            route = []
            while fitting := [
                s
                for s in waiting
                if problem.demand[s] <= room and legs[here, s] + legs[s, end] < math.inf
            ]:
                here = min(fitting, key=legs[here].__getitem__)
                room -= problem.demand[here]
                waiting.remove(here)
                route.append(here)
            routes.append(route)
        return Result(routes)

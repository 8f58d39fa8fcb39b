"""A user's solver, written against release 1.2.0. It must never be edited."""

from typing import Literal

import fdpbench
from fdpbench import RULES, Result, Solver, parameter


class OneTripEach(Solver):
    """Each station gets a trip of its own, on the first vehicle that the checker accepts."""

    seeded = False
    takes_a_start = True
    tanker_rules = RULES
    libraries = ("numpy",)

    order: Literal["listed", "reversed"] = parameter("listed", "the order of the stations")

    def warm_up_for(self, problem):
        assert problem.orders.shape == (problem.stations, len(problem.products))

    def solve(self, problem, run):
        routes = [list(route) for route in run.start or [[]] * problem.vehicles]
        waiting = [s for s in range(problem.stations) if not any(s in route for route in routes)]
        for station in waiting[:: 1 if self.order == "listed" else -1]:
            for vehicle, route in enumerate(routes):
                reload = list(problem.reload_at[vehicle][:1]) if route else []
                tried = [*routes[:vehicle], [*route, *reload, station], *routes[vehicle + 1 :]]
                if fdpbench.check(problem.instance, problem.plan(tried)).feasible:
                    routes = tried
                    run.improved(routes)
                    break
        return Result(routes)

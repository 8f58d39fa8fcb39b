"""Branch, cut and price over routes (Baldacci et al., 2011; Pecin et al., 2017)."""

import math
from typing import Literal

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import RULES

from ...common.warm_up import solve_a_toy
from ...sisr.sisr import Sisr
from ..highs import own_threads
from ..incumbent import NO_FULL_PLAN, ROUNDING_GAP
from ..relaxation.separation import Loads
from .fleet import fleet_of
from .labelling import Pricer, TooManyLabelsError
from .node import Context
from .scaled_incumbent import ScaledIncumbent
from .tree import Tree

MAX_STATIONS, MAX_ARCS = 200, 1_000_000
_CUTS = {"none": (), "capacity": ("capacity",), "all": ("capacity", "subset")}


class Partition(Solver):
    """Exact branch, cut and price: a set-partitioning program over routes, in HiGHS."""

    seeded = False
    exact = True
    by_default = False
    tanker_rules = tuple(rule for rule in RULES if rule != "reloads")

    start: int = parameter(40, "sisr makes the first plan in this × n² steps", least=0, most=10**6)
    cuts: Literal["all", "capacity", "none"] = parameter(
        "all", "which cuts to add: all means capacity and subset-row cuts"
    )
    listing: bool = parameter(True, "drop arcs and list routes once the gap is small")
    nodes: int = parameter(0, "stop after this many nodes; 0 is no limit", least=0)
    memory: int = parameter(2000, "megabytes for labels, routes and nodes", least=10, most=10**6)

    def skip(self, problem: Problem) -> str | None:
        if (n := problem.stations) > MAX_STATIONS:
            return f"{n:,} stations are more than its limit of {MAX_STATIONS}"
        if len(problem.vehicle_kinds()) * n * n > MAX_ARCS:
            return f"kinds of vehicle × stations² is more than its limit of {MAX_ARCS:,}"
        return NO_FULL_PLAN if problem.most_served() < n else None

    def warm_up(self) -> None:
        for listing in (True, False):
            solve_a_toy(Partition(start=0, listing=listing))

    def warm_up_for(self, problem: Problem) -> None:
        if self.start:
            Sisr().warm_up_for(problem)

    @own_threads()
    def solve(self, problem: Problem, run: Run) -> Result:
        """Costs are scaled to the plan in hand, so a far better plan may need another tree."""
        incumbent, bound, nodes, stopped = ScaledIncumbent(problem, run, self.start), 0.0, 0, ""
        while incumbent.travel:
            tree = self._tree(problem, run, incumbent)
            stopped = _explore(tree, (self.nodes or math.inf) - nodes)
            bound, nodes = max(bound, tree.bound / incumbent.scale), nodes + tree.nodes
            if bound == math.inf or stopped != ROUNDING_GAP or not incumbent.rescale():
                break
        return incumbent.result(bound, stopped, {"nodes": nodes})

    def _tree(self, problem: Problem, run: Run, incumbent: ScaledIncumbent) -> Tree:
        fleet = fleet_of(problem, incumbent.rules, incumbent.scale)
        pricer = Pricer(incumbent.rules, fleet, run, self.memory * 10**6)
        rng, cuts = np.random.default_rng(0), _CUTS[self.cuts]
        return Tree(problem, Context(pricer, incumbent, Loads.of(problem), rng, cuts, self.listing))


def _explore(tree: Tree, most_nodes: float) -> str:
    """Returns why a gap remains, if one does."""
    try:
        tree.explore(most_nodes)
    except TimeoutError:
        return "stopped on time"
    except TooManyLabelsError:
        return "stopped at its memory limit"
    return "stopped at its node limit" if tree.nodes == most_nodes else ROUNDING_GAP

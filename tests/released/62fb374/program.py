"""A user's program, written against release 1.0.0. It must never be edited."""

import dataclasses
import json

import networkx as nx

import fdpbench
from fdpbench import Instance, Plan, Problem, Result, Route, Run, Solver, Station, Vehicle

graph = nx.DiGraph()
graph.add_weighted_edges_from([("Y", "A", 4), ("A", "B", 3), ("B", "Y", 6), ("B", "A", 1)], "km")
nx.set_node_attributes(graph, {"A": 3000, "B": 4500.5}, "litres")
town = fdpbench.from_networkx(
    graph, [Vehicle("T", 8000, "Y", "Y"), 100], demand="litres", cost="km", service_rate=0.5
)
assert town.stations == (Station("A", 3000), Station(id="B", demand=4500.5))
assert len({*town.stations, *town.vehicles}) == 4

solution = fdpbench.solve(town, "dp", seed=1, time_limit=30, max_evals=None)
assert (solution.solver, solution.status, solution.bound) == ("dp", "optimal", 13)
assert solution.plan == Plan((Route("T", ("A", "B")),)) == Plan.of({"T": "AB"})
score = fdpbench.check(town, solution.plan)
assert json.loads(json.dumps(dataclasses.asdict(score))) == {
    "stations": 2,
    "served": 2,
    "travel": 13,
    "service": 3750.25,
    "violations": [],
    "unserved": [],
}
assert (score.feasible, score.cost, score.fitness) == (True, 3763.25, 1881.625)

smaller = (dataclasses.replace(town.vehicles[0], capacity=5000),)
tight = Instance("tight", town.stations, smaller, town.network, 0.0, "direct")
assert not fdpbench.check(tight, solution.plan).feasible
assert dataclasses.replace(town.stations[0], demand=1).demand == 1


class Counted(Solver):
    rules: int = fdpbench.parameter(1, "how many stops to make", least=0, most=9)

    def solve(self, problem, run):
        run.improved([range(self.rules)], 1)
        return Result([range(self.rules)], False, None, 1, "done")


problem, run = Problem.of(town), Run(0, 5.0, 10)
assert (problem.demand.tolist(), problem.capacity.tolist()) == ([3e6, 4500500], [8e6, 1e5])
assert (problem.start.tolist(), problem.end.tolist(), problem.legs[2, 0]) == ([2, 3], [2, 3], 4)
assert (problem.most_served(), problem.vehicle_kinds()) == (2, [[0], [1]])
assert problem.plan(Counted(rules=2).solve(problem, run).routes) == solution.plan

with open("three.vrp", "w") as file:  # noqa: PTH123
    file.write("DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n")
    file.write("1 0 0\n2 3 0\n3 3 4\nDEMAND_SECTION\n1 0\n2 1\n3 1\n")
roads = fdpbench.load("three.vrp", vehicles=1, rounding="none").network
assert list(roads.roads()) == [("1", "2", 3), ("1", "3", 5), ("2", "3", 4)]
assert (roads.tails.tolist(), roads.costs.sum(), roads.graph.nnz) == ([0, 0, 1], 12, 6)

runs = fdpbench.compare([town, "tiny/random-6"], "naive,dp", runs=1, max_evals=9, jobs=1, out="o")
assert runs["status"].tolist() == ["feasible", "optimal"] * 2
try:
    fdpbench.load("nowhere.json")
except fdpbench.InputError as error:
    print(error)

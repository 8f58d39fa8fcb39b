"""A small problem on which a solver compiles its kernels before any timed run."""

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run, Solver
from fdpbench.model.instance import Instance, Station, Vehicle
from fdpbench.model.network import Network


def solve_a_toy(solver: Solver, seconds: float = 60) -> None:
    ids = list("abcde")
    network = Network.build(ids, [0, 1, 2, 3, 4], [1, 2, 3, 4, 0], [1, 2, 3, 4, 5])
    stations = tuple(Station(station, 1) for station in ids)
    instance = Instance("toy", stations, (Vehicle("1", 3), Vehicle("2", 3)), network)
    run = Run(max_evals=2000) if solver.counts_evaluations else Run(time_limit=seconds)
    solver.solve(Problem.of(instance), run)

"""Small problems on which a solver compiles its kernels before any timed run."""

from functools import cache

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run, Solver
from fdpbench.model.instance import Instance
from fdpbench.model.network import Network
from fdpbench.model.parties import Station, Vehicle
from fdpbench.model.rules.breaks import DriverBreak

from .rules import needs_further

_PLAIN = {"products"}


def is_plain(rules: tuple[str, ...]) -> bool:
    """Whether these rules change nothing for a solver. Products alone share one tank."""
    return _PLAIN.issuperset(rules)


def solve_a_toy(solver: Solver, rules: tuple[str, ...] = (), seconds: float = 60) -> None:
    """The kernels for the tanker rules have two versions: with `Rules.further`, and without."""
    _solve_once(solver, is_plain(rules), needs_further(rules), seconds)


def toy_problem(plain: bool = True, further: bool = False) -> Problem:
    """Five stations on a ring, for two equal vehicles."""
    ids, shift = list("abcde"), None if plain else (0, 99)
    network = Network.build(ids, [0, 1, 2, 3, 4], [1, 2, 3, 4, 0], [1, 2, 3, 4, 5])
    stations = tuple(Station(station, 1) for station in ids)
    rest = DriverBreak(minutes=1) if further else None
    fleet = Vehicle("1", 3, shift=shift, driver_break=rest), Vehicle("2", 3)
    return Problem.of(Instance("toy", stations, fleet, network))


@cache
def _solve_once(solver: Solver, plain: bool, further: bool, seconds: float) -> None:
    run = Run(max_evals=2000) if solver.counts_evaluations else Run(time_limit=seconds)
    solver.solve(toy_problem(plain, further), run)

"""What many tests need: small instances, running a solver, and running the command line."""

import csv
import json
import logging
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import fdpbench
from fdpbench import Instance, Station, Vehicle
from fdpbench.cli.app import main
from fdpbench.model.network import NetworkBuilder

ROOT = Path(__file__).parent.parent
HARBOUR = ROOT / "instances" / "examples" / "harbour"
COMMAND = [sys.executable, "-m", "fdpbench"]
# For another process, what tests/shortcuts.py does for this one.
DRAW_NO_FIGURES = "import fdpbench.report.page as page; page._saved = lambda *figure: ''\n"
COMMAND_WITHOUT_FIGURES = [sys.executable, "-c", f"{DRAW_NO_FIGURES}import fdpbench.__main__"]


def make(demands, roads, fleet, directed=False, name="test", **rules):
    """`demands` by station id, `roads` as (from, to, cost), `fleet` as capacities or Vehicles."""
    network = NetworkBuilder()
    for station in demands:
        network.node(station)
    for road in roads:
        network.road(*road)
    stations = tuple(Station(*order) for order in demands.items())
    vehicles = tuple(
        v if isinstance(v, Vehicle) else Vehicle(str(i), v) for i, v in enumerate(fleet, 1)
    )
    return Instance(name, stations, vehicles, network.build(directed), **rules)


def day(stations, fleet, roads=None, **rules):
    """By default each station lies 10 from the terminal T, which takes 20 minutes."""
    network = NetworkBuilder()
    for *road, time in roads or [("T", station.id, 10, 20) for station in stations]:
        network.road(*road, time=time)
    return Instance("day", tuple(stations), tuple(fleet), network.build(False), **rules)


def line(**changes):
    """A - B - C - D, whose best plan is A, B and C, D with travel 3."""
    roads = [("A", "B", 1), ("B", "C", 5), ("C", "D", 2)]
    parts = {"demands": {"A": 4, "B": 6, "C": 7, "D": 3}, "roads": roads, "fleet": [10, 10]}
    return make(**parts | changes)


def solved(instance, solver, evaluations=3000, seconds=0.03, seed=0):
    """A short run; an exact solver gets the time that it needs."""
    name = solver.partition(":")[0]
    if name in ("ortools", "pyvrp", "vroom", "hgs"):
        return fdpbench.solve(instance, solver, seed=seed, time_limit=seconds)
    return fdpbench.solve(instance, solver, seed=seed, max_evals=evaluations)


def assert_no_better_than_the_optimum(instance, solvers, **budget):
    """Each solver's plan also passes the checker."""
    best = fdpbench.solve(instance, "dp").score.standing
    for solver in solvers:
        solution = solved(instance, solver, **budget)
        assert solution.status == "feasible", (solver, solution.message)
        assert solution.plan is not None, (solver, solution.message)
        assert not solution.score.standing.beats(best), solver


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def call_cli(capsys, arguments):
    logger, status = logging.getLogger("fdpbench"), 0
    capsys.readouterr()
    with mock.patch.object(sys, "argv", ["fdpbench", *map(str, arguments)]):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
        finally:
            logger.handlers, logger.propagate = [], True
    return Outcome(status, *capsys.readouterr())

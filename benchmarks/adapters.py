"""Each adapter beside its library with default settings, at three time limits.

The two of a pair run at the same moment, on a core each, and the checker scores both plans.
"""

import argparse
import logging
import statistics
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from fdpbench.catalogue.sources import CataloguedInstance, load_catalogued
from fdpbench.contract.problem import Problem
from fdpbench.contract.registry import parse_spec
from fdpbench.contract.solver import Run
from fdpbench.formats.instance_files import ReadOptions
from fdpbench.model.checker import check
from fdpbench.model.instance import Instance
from fdpbench.model.ranking import Standing

from .common import header, row
from .direct_calls import DIRECT_CALLS
from .rivals import FAMILIES

SETS = {"X": "cvrplib-x", **{name: f"families/{name}" for name in FAMILIES}, "table4": "dimacs"}
SAMPLES = {0.3: 6, 3.0: 3, 10.0: 1}
"""How many instances of a set each time limit gets."""
MODULES = {
    "pyvrp": "pyvrp",
    "ortools": "ortools.constraint_solver.pywrapcp",
    "hgs": "hygese",
    "vroom": "vroom",
}
LATE = 1.5
LEGEND = f"""\
Each cell is adapter / library: the mean gap to the best known, in percent. Runs without a feasible
plan that serves every station are left out of the mean, and counted in brackets. A star marks a run
of over {LATE:g} times its limit, and a dash that the adapter declines the instances.
An adapter's time includes building its model, and a library's does not."""


class Outcome(NamedTuple):
    gap: float | None
    """In percent above the best known. None without a feasible plan that serves as many."""
    is_late: bool


def sample(instances: list[CataloguedInstance], count: int) -> list[CataloguedInstance]:
    """The middle one of each of `count` equal shares, in the order of size."""
    by_size = sorted(instances, key=lambda own: len(own.instance.stations))
    count = min(count, len(by_size))
    return [by_size[(2 * share + 1) * len(by_size) // (2 * count)] for share in range(count)]


def accepts(library: str, problem: Problem) -> bool:
    solver = parse_spec(library).build()
    return set(problem.rules) <= set(solver.tanker_rules) and not solver.skip(problem)


def warm_up(library: str, instance: Instance) -> None:
    import_module(MODULES[library])
    parse_spec(library).build().warm_up_for(Problem.of(instance))


def outcome(
    library: str, is_direct: bool, instance: Instance, best: Standing, seconds: float, seed: int
) -> Outcome:
    problem = Problem.of(instance)
    began = time.perf_counter()
    if is_direct:
        routes = DIRECT_CALLS[library](problem, seconds, seed)
    else:
        routes = parse_spec(library).build().solve(problem, Run(seed, seconds)).routes
    is_late = time.perf_counter() - began > LATE * seconds
    score = check(instance, problem.plan(routes or []))
    counts = score.feasible and score.served == best.served
    return Outcome(score.standing.gap(best) if counts else None, is_late)


def pair(
    cores: list[Executor], library: str, known: CataloguedInstance, seconds: float, seed: int
) -> list[Outcome]:
    """The adapter's outcome, and the direct call's."""
    instance, best = known.instance, known.bracket.best
    for warming in [core.submit(warm_up, library, instance) for core in cores]:
        warming.result()
    runs = [
        core.submit(outcome, library, is_direct, instance, best, seconds, seed)
        for core, is_direct in zip(cores, (False, True), strict=True)
    ]
    return [run.result() for run in runs]


def pairs(
    cores: list[Executor],
    library: str,
    sampled: list[CataloguedInstance],
    seconds: float,
    seed: int,
) -> list[list[Outcome]]:
    accepted = (own for own in sampled if accepts(library, Problem.of(own.instance)))
    return [pair(cores, library, own, seconds, seed) for own in accepted]


def side(outcomes: tuple[Outcome, ...]) -> str:
    """The mean gap, then in brackets how many runs have none, and a star if one was late."""
    gaps = [own.gap for own in outcomes if own.gap is not None]
    mean = f"{statistics.fmean(gaps):.1f}" if gaps else "none"
    short = f" ({len(outcomes) - len(gaps)})" if 0 < len(gaps) < len(outcomes) else ""
    return mean + short + "\\*" * any(own.is_late for own in outcomes)


def cell(outcomes: list[list[Outcome]]) -> str:
    return " / ".join(map(side, zip(*outcomes, strict=True))) or "–"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with data/")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=[*SETS])
    parser.add_argument("--libraries", nargs="+", choices=DIRECT_CALLS, default=[*DIRECT_CALLS])
    parser.add_argument("--seconds", nargs="+", type=float, default=[*SAMPLES])
    parser.add_argument("--sample", type=int, help="instances of each set; default: 6, 3 and 1")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", action="store_true", help="a row for each instance")
    given = parser.parse_args()
    logging.getLogger("fdpbench").setLevel(logging.ERROR)
    header("set", "seconds", "instances", *(f"`{library}`" for library in given.libraries))
    with ProcessPoolExecutor(1) as first, ProcessPoolExecutor(1) as second:
        for name in given.sets:
            instances = load_catalogued([given.shared / "data" / SETS[name]], ReadOptions())
            for seconds in given.seconds:
                chosen = sample(instances, given.sample or SAMPLES.get(seconds, 1))
                rows = (
                    {own.instance.name: [own] for own in chosen} if given.each else {name: chosen}
                )
                for title, members in rows.items():
                    cells = [
                        cell(pairs([first, second], library, members, seconds, given.seed))
                        for library in given.libraries
                    ]
                    row(title, f"{seconds:g}", len(members), *cells)
    print(f"\n{LEGEND}")


if __name__ == "__main__":
    main()

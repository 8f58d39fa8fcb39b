"""sisr beside its rivals on public instances: a row for each set, from runs on one core each."""

import argparse
import csv
import logging
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import fdpbench
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint

from .common import header, row

RIVALS = "pyvrp,hgs,vroom"
FAMILIES = ("vrptw", "mtvrptwr", "sdvrptw", "mdvrptw", "hfvrp")


class Set(NamedTuple):
    sources: Callable[[], list]
    seconds: float = 10
    with_rivals: bool = True
    values: tuple[Path, str] | None = None
    """A table and its column with the travel to measure against. Else it is the best plan."""


def sets(shared: Path) -> dict[str, Set]:
    data, days = shared / "data", shared / "reference/days"

    def files(folder: Path, *patterns: str) -> Callable[[], list]:
        return lambda: sorted(path for pattern in patterns for path in folder.glob(pattern))

    def large_day() -> list:
        recipe = Recipe(weights_seed=1000, slack=10, service_rate=0)
        return [Blueprint("planar", 1000, recipe, 2000, day=Day(terminals=6)).build("day-1000")]

    values = data / "compartments/values.csv", "travel"
    return {
        "days": Set(
            files(days, "*.json"), 10, False, (days.with_suffix(".csv"), "reference_travel")
        ),
        "day-1000": Set(large_day, 30),
        "quebec-42": Set(files(data / "compartments", "quebec*.json"), 10, False, values),
        "compartments": Set(files(data / "compartments", "vrpnc*.json"), 10, False, values),
        **{name: Set(files(data / "families" / name, "*.vrp", "*.txt")) for name in FAMILIES},
        "X": Set(files(data, "cvrplib*/X-*.vrp")),
        "large": Set(files(data / "cvrplib-large", "Leuven1.vrp", "Antwerp1.vrp"), 60),
        "table4": Set(files(data / "dimacs", "*.col"), 3, False),
    }


def gaps(runs: pd.DataFrame, values: tuple[Path, str] | None) -> pd.Series:
    """In percent, for the runs that serve every station."""
    if values is None:
        return runs["gap"].where(runs["served"] == runs["stations"])
    with values[0].open(newline="") as table:
        travel = {line["instance"]: float(line[values[1]]) for line in csv.DictReader(table)}
    above = 100 * (runs["travel"] / runs["instance"].map(travel) - 1)
    return above.where(runs["served"] == runs["stations"])


def cell(runs: pd.DataFrame, instances: int) -> str:
    """The mean gap, and what it leaves out."""
    runs = runs[runs["status"] != "skipped"]
    if runs.empty:
        return "–"
    short, taken = runs["above"].isna().sum(), runs["instance"].nunique()
    notes = [f"on {taken} of {instances}"] * (taken < instances)
    notes += [f"{short} of {len(runs)} runs short or failed"] * bool(short)
    mean = f"{runs['above'].mean():.2f}%" if short < len(runs) else "no gap"
    return mean + f" ({'; '.join(notes)})" * bool(notes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with data/ and reference/")
    parser.add_argument("--sets", help="some of the rows, with commas between them")
    parser.add_argument("--rivals", default=RIVALS)
    parser.add_argument("--out", type=Path, help="keep the runs here, so that it resumes")
    given = parser.parse_args()
    logging.getLogger("fdpbench").setLevel(logging.ERROR)
    known, solvers = sets(given.shared), ["sisr", *given.rivals.split(",")]
    header("set", "instances", "seconds", *solvers)
    with tempfile.TemporaryDirectory() as scratch:
        for name in given.sets.split(",") if given.sets else known:
            sources, seconds, with_rivals, values = known[name]
            out, named = (given.out or Path(scratch)) / name, solvers if with_rivals else ["sisr"]
            runs = fdpbench.compare(
                instances := sources(), named, runs=3, time_limit=seconds, out=out
            )
            runs["above"] = gaps(runs, values)
            cells = (cell(runs[runs["solver"] == solver], len(instances)) for solver in solvers)
            row(name, len(instances), f"{seconds:g}", *cells)


if __name__ == "__main__":
    main()

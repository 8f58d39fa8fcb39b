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

from .cities import write_city
from .common import header, row
from .peers import counts_iterations, fitted_runs

RIVALS, SEEDS = "pyvrp,hgs,vroom", 3
FAMILIES = ("vrptw", "mtvrptwr", "sdvrptw", "mdvrptw", "hfvrp")


class Set(NamedTuple):
    sources: Callable[[], list]
    seconds: float = 10
    with_rivals: bool = True
    values: tuple[Path, str] | None = None
    """A table and its column with the travel to measure against. Else it is the best plan."""
    with_peers: bool = False


def nodes_of(path: Path) -> int:
    return int(path.stem.split("-")[1].removeprefix("n"))


def sets(shared: Path, scratch: Path) -> dict[str, Set]:
    data, days = shared / "data", shared / "reference/days"

    def files(folder: Path, *patterns: str) -> Callable[[], list]:
        return lambda: sorted(path for pattern in patterns for path in folder.glob(pattern))

    def large_day() -> list:
        recipe = Recipe(weights_seed=1000, slack=10, service_rate=0)
        return [Blueprint("planar", 1000, recipe, 2000, day=Day(terminals=6)).build("day-1000")]

    def held_out(least: int, most: int) -> Callable[[], list]:
        """Every second instance of X by size. sisr was tuned on the others."""
        paths = sorted((data / "cvrplib-x").glob("*.vrp"), key=nodes_of)[1::2]
        return lambda: [path for path in paths if least <= nodes_of(path) - 1 <= most]

    def cities(long_routes: bool) -> Callable[[], list]:
        return lambda: [write_city(scratch, stations, long_routes) for stations in (4000, 10_000)]

    values = data / "compartments/values.csv", "travel"
    return {
        "days": Set(
            files(days, "*.json"), 10, False, (days.with_suffix(".csv"), "reference_travel")
        ),
        "day-1000": Set(large_day, 30),
        "quebec-42": Set(files(data / "compartments", "quebec*.json"), 10, False, values),
        "compartments": Set(files(data / "compartments", "vrpnc*.json"), 10, False, values),
        **{name: Set(files(data / "families" / name, "*.vrp", "*.txt")) for name in FAMILIES},
        "X": Set(files(data, "cvrplib/X-*.vrp", "cvrplib-large/X-*.vrp")),
        "X-500": Set(held_out(500, 1000), 10, False, with_peers=True),
        "X-200": Set(held_out(200, 400), 110, False, with_peers=True),
        "large": Set(
            files(data / "cvrplib-large", "Leuven1.vrp", "Antwerp1.vrp"), 60, with_peers=True
        ),
        "cities-short": Set(cities(long_routes=False), 60, False, with_peers=True),
        "cities-long": Set(cities(long_routes=True), 60, False, with_peers=True),
        "table4": Set(files(data / "dimacs", "*.col"), 3, False),
    }


def gaps(runs: pd.DataFrame, values: tuple[Path, str] | None) -> pd.Series:
    """In percent, for the runs that serve every station."""
    if values is None:
        travel = runs["travel"].where(runs["served"] == runs["stations"]).astype(float)
        known = (travel / (1 + runs["gap"] / 100)).fillna(travel)
        return 100 * (travel / known.groupby(runs["instance"]).transform("min") - 1)
    with values[0].open(newline="") as table:
        travel = {line["instance"]: float(line[values[1]]) for line in csv.DictReader(table)}
    above = 100 * (runs["travel"] / runs["instance"].map(travel) - 1)
    return above.where(runs["served"] == runs["stations"])


def cell(runs: pd.DataFrame, instances: int, seconds: float) -> str:
    """The mean gap, and what it leaves out."""
    if runs.empty:
        return ""
    runs = runs[runs["status"] != "skipped"]
    if runs.empty:
        return "–"
    short, taken = runs["above"].isna().sum(), runs["instance"].nunique()
    notes = [f"on {taken} of {instances}"] * (taken < instances)
    notes += [f"{short} of {len(runs)} runs short or failed"] * bool(short)
    if abs(runs["seconds"].mean() / seconds - 1) > 0.02:
        notes.append(f"in {runs['seconds'].mean():.1f} s")
    mean = f"{runs['above'].mean():.2f}%" if short < len(runs) else "no gap"
    return mean + f" ({'; '.join(notes)})" * bool(notes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with data/ and reference/")
    parser.add_argument("--sets", help="some of the rows, with commas between them")
    parser.add_argument("--rivals", default=RIVALS)
    parser.add_argument("--peers", type=Path, nargs="*", default=[], help="programs' .toml files")
    parser.add_argument("--seeds", type=int, default=SEEDS)
    parser.add_argument("--fitted-seeds", type=int, default=SEEDS, help="of a peer like FILO2")
    parser.add_argument("--out", type=Path, help="keep the runs here, so that it resumes")
    given = parser.parse_args()
    logging.getLogger("fdpbench").setLevel(logging.ERROR)
    rivals = [name for name in given.rivals.split(",") if name]
    columns = ["sisr", *map(str, given.peers), *rivals]
    header("set", "instances", "seconds", *(Path(column).stem for column in columns))
    with tempfile.TemporaryDirectory() as scratch:
        known = sets(given.shared, Path(scratch))
        for name in given.sets.split(",") if given.sets else known:
            chosen, out = known[name], (given.out or Path(scratch)) / name
            instances, seconds = chosen.sources(), chosen.seconds
            peers = given.peers if chosen.with_peers else []
            fitted = [peer for peer in peers if counts_iterations(peer)]
            solvers = ["sisr", *(str(peer) for peer in peers if peer not in fitted)]
            solvers += rivals if chosen.with_rivals else []
            tables = [
                fdpbench.compare(instances, solvers, runs=given.seeds, time_limit=seconds, out=out)
            ]
            tables += [fitted_runs(peer, instances, seconds, given.fitted_seeds) for peer in fitted]
            runs = pd.concat(tables, ignore_index=True)
            runs["above"] = gaps(runs, chosen.values)
            runs.to_csv(out / "gaps.csv", index=False)
            cells = (cell(runs[runs["solver"] == c], len(instances), seconds) for c in columns)
            row(name, len(instances), f"{seconds:g}", *cells)


if __name__ == "__main__":
    main()

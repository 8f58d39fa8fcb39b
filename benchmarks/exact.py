"""How long dp and mip take to prove an optimum, and whether they agree."""

import argparse
import csv
import statistics
import tempfile
from pathlib import Path

import fdpbench
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint

from .common import header, row, timed_command

SIZES = {12: 3, 15: 3}
"""Vehicles for each number of stations."""


def generated(stations: int) -> list[fdpbench.Instance]:
    return [
        Blueprint(family, stations, Recipe(seed, SIZES[stations], slack), depot=depot).build("made")
        for seed, family in enumerate(("random", "planar"))
        for slack in (0.2, 20)
        for depot in (False, True)
    ]


def report(label: str, instances: list[fdpbench.Instance], optima: list[float]) -> None:
    for solver in ("dp", "mip"):
        runs = [fdpbench.solve(instance, solver) for instance in instances]
        proved = sum(
            r.status == "optimal" and abs(r.score.cost - o) < 1e-6
            for r, o in zip(runs, optima, strict=True)
        )
        seconds = [run.seconds for run in runs]
        row(
            label,
            solver,
            f"{proved}/{len(runs)}",
            f"{statistics.median(seconds):.3f}",
            f"{max(seconds):.3f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference", type=Path, help="a folder with tiny/ and tiny-optima.csv")
    reference = parser.parse_args().reference
    header("instances", "solver", "proved, and equal", "median s", "longest s")
    for stations in SIZES:
        instances = generated(stations)
        report(
            f"{stations} stations",
            instances,
            [fdpbench.solve(i, "dp").score.cost for i in instances],
        )
    if reference:
        rows = list(csv.DictReader((reference / "tiny-optima.csv").read_text().splitlines()))
        instances = [fdpbench.load(reference / "tiny" / f"{r['instance']}.json") for r in rows]
        optima = [float(r["cost"]) for r in rows]
        report("reference optima", instances, optima)
        found = (fdpbench.solve(i, "sisr", time_limit=1).score.cost for i in instances)
        hits = sum(abs(cost - o) < 1e-6 for cost, o in zip(found, optima, strict=True))
        print(f"\nsisr hits {hits} of the {len(rows)} reference optima at 1 s a run")
    with tempfile.TemporaryDirectory() as folder:
        timed_command(
            "generate", "--stations", 18, "--vehicles", 4, "--mixed", "--out", f"{folder}/a.json"
        )
        _, seconds, memory = timed_command("solve", f"{folder}/a.json", "--solver", "dp")
    print(
        f"\ndp on 18 stations and 4 vehicles, the whole command: {seconds:.1f} s, {memory:.2f} GB"
    )


if __name__ == "__main__":
    main()

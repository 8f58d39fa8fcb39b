"""What partition and cpsat prove in a minute on one core each, side by side."""

import argparse
import csv
import logging
import tempfile
from collections.abc import Callable
from pathlib import Path

import pandas as pd

import fdpbench
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from fdpbench.model.ranking import exceeds

from .common import header, row

Optima = list[tuple[fdpbench.Instance, float | None]]


def sets(data: Path) -> dict[str, Callable[[], Optima]]:
    def classic() -> Optima:
        folder = data / "cvrplib-proofs"
        lines = csv.DictReader((folder / "optima.csv").read_text().splitlines())
        return [
            (
                fdpbench.load(folder / f"{line['instance']}.vrp", vehicles=int(line["vehicles"])),
                float(line["optimum"]),
            )
            for line in lines
        ]

    def with_rules() -> Optima:
        files = {"compartments/quebec-42.json": 6171.355, "families/vrptw/R101.txt": 1637.7}
        return [(fdpbench.load(data / name), optimum) for name, optimum in files.items()]

    def towns() -> Optima:
        recipes = [Recipe(seed, 3 + seed % 4, slack=10) for seed in range(8)]
        shapes = [Blueprint("planar", 40, r, 100, mixed=True, depot=True) for r in recipes]
        return [(shape.build(f"town-{seed}"), None) for seed, shape in enumerate(shapes)]

    return {"classic": classic, "rules": with_rules, "towns": towns}


def cell(runs: pd.DataFrame, optima: Optima) -> str:
    known = {instance.name: optimum for instance, optimum in optima}
    for name, bound in zip(runs["instance"], runs["bound"], strict=True):
        if (optimum := known[name]) and exceeds(bound, optimum):
            raise SystemExit(f"{name}: the bound {bound} is above the optimum {optimum}")
    if (runs["status"] == "skipped").all():
        return "–"
    seconds = runs.loc[runs["status"] == "optimal", "seconds"]
    times = f" (median {seconds.median():.1f} s, most {seconds.max():.1f} s)" * bool(len(seconds))
    unproved = runs[runs["status"] != "optimal"]
    gap = (1 - unproved["bound"] / unproved["travel"]).mean()
    return f"{len(seconds)}{times}" + f"; the rest within {gap:.1%}" * bool(len(unproved))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with data/")
    parser.add_argument("--sets", default="classic,rules,towns")
    parser.add_argument("--solvers", default="partition,cpsat")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--out", type=Path, help="keep the runs here, so that it resumes")
    given = parser.parse_args()
    logging.getLogger("fdpbench").setLevel(logging.ERROR)
    solvers = given.solvers.split(",")
    header("set", "instances", *solvers)
    with tempfile.TemporaryDirectory() as scratch:
        for name in given.sets.split(","):
            optima, out = sets(given.shared / "data")[name](), (given.out or Path(scratch)) / name
            instances = [instance for instance, _ in optima]
            runs = fdpbench.compare(instances, solvers, time_limit=given.seconds, out=out)
            specs = runs["solver"].unique()
            row(name, len(optima), *(cell(runs[runs["solver"] == s], optima) for s in specs))


if __name__ == "__main__":
    main()

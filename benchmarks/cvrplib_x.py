"""The tables of reports/published/cvrplib-x/README.md, from that comparison's runs.csv."""

import argparse
from pathlib import Path

import pandas as pd

from .common import row

SIZES = (100, 250), (250, 500), (500, 1000)
SHORT_ROUTE = 6  # stations


def mean_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance, by size, and a column for each solver."""
    if runs["gap"].isna().any():
        raise SystemExit("some runs have no gap, so the means could not be compared")
    gaps = runs.pivot_table("gap", ["stations", "instance"], "solver")
    return gaps[runs["solver"].unique()]


def groups(gaps: pd.DataFrame, runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """sisr was tuned on every second instance by size, from the smallest."""
    stations = gaps.index.get_level_values("stations")
    by_size = {
        f"{least} to {beyond - 1} stations": gaps[(least <= stations) & (stations < beyond)]
        for least, beyond in SIZES
    }
    routes = runs.groupby(["stations", "instance"])["routes"].mean()
    short = stations / routes < SHORT_ROUTE
    return {
        "all": gaps,
        "`sisr` was tuned on": gaps[0::2],
        "held out": gaps[1::2],
        **by_size,
        f"under {SHORT_ROUTE} stations on a route": gaps[short],
        "longer routes": gaps[~short],
    }


def percentages(gaps: pd.Series) -> list[str]:
    return [f"**{gap:.2f}%**" if gap == gaps.min() else f"{gap:.2f}%" for gap in gaps]


def print_tables(runs: pd.DataFrame) -> None:
    gaps = mean_gaps(runs)
    solvers, alignment = [f"`{solver}`" for solver in gaps], ["--:"] * len(gaps.columns)
    row("instances", "count", *solvers)
    row(":--", "--:", *alignment)
    for name, some in groups(gaps, runs).items():
        row(name, len(some), *percentages(some.mean()))
    print()
    row("rival", "`sisr` is ahead on", "level on", "behind on")
    row(":--", "--:", "--:", "--:")
    for rival in gaps.columns.drop("sisr"):
        lead = gaps[rival] - gaps["sisr"]
        row(f"`{rival}`", (lead > 0).sum(), (lead == 0).sum(), (lead < 0).sum())
    print()
    row("instance", "`sisr` was tuned on it", *solvers)
    row(":--", ":--", *alignment)
    for place, ((_, instance), own) in enumerate(gaps.iterrows()):
        row(instance, "no" if place % 2 else "yes", *percentages(own))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=Path, help="the runs.csv")
    print_tables(pd.read_csv(parser.parse_args().runs))


if __name__ == "__main__":
    main()

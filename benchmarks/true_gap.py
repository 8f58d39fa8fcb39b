"""How far hcsa stays from proven optima at the paper's budget, by the number of stations."""

import argparse
import tempfile
from pathlib import Path

import pandas as pd

from .common import header, row, timed_command

SIZES, SEEDS = (6, 9, 12, 16, 20, 30, 40, 60, 80), range(4)


def validated(folder: Path, stations: int) -> pd.DataFrame:
    """Random graphs with a depot, and a vehicle for every seven stations or so."""
    shape = "--family", "random", "--depot", "--slack", 25, "--vehicles", 1 + round(stations / 7)
    for seed in SEEDS:
        file = folder / "instances" / f"{seed}.json"
        timed_command("generate", "--stations", stations, *shape, "--seed", seed, "--out", file)
    timed_command("validate", "--instances", folder / "instances", "--out", folder / "out")
    return pd.read_csv(folder / "out/validation.csv")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    header("stations", "proved", "hits", "short runs", "best gap", "mean gap")
    with tempfile.TemporaryDirectory() as scratch:
        for stations in SIZES:
            table = validated(Path(scratch) / str(stations), stations)
            proved = table[table["proven"]]
            hits = f"{proved['hits'].sum()} of {proved['runs'].sum()}"
            gaps = (f"{proved[gap].mean():.1f}%" for gap in ("best_gap", "mean_gap"))
            row(stations, f"{len(proved)} of {len(table)}", hits, proved["short"].sum(), *gaps)


if __name__ == "__main__":
    main()

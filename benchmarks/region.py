"""A region's size: importing a generated map of 500,000 junctions, and solving 1,000 stations."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import osmium

from .common import header, row, timed_command

SPACING, ORIGIN = 0.002, (10.0, 50.0)
"""In degrees."""


def write_map(path: Path, side: int, rng: np.random.Generator) -> None:
    """A bent grid with main roads, gaps, one-way streets and a bend in each road."""
    grid = np.stack(np.divmod(np.arange(side * side), side), axis=1)
    xy = ORIGIN + SPACING * (grid + rng.uniform(-0.3, 0.3, grid.shape))
    numbers = np.arange(side * side).reshape(side, side)
    ways, bends = [], []
    for rank, line in (pair for lines in (numbers, numbers.T) for pair in enumerate(lines)):
        kind = "primary" if rank % 40 == 0 else "tertiary" if rank % 10 == 0 else "residential"
        for first in range(0, side - 1, 4):
            if kind == "residential" and rng.random() < 0.15:
                continue
            junctions, nodes = line[first : first + 5], []
            for middle, junction in zip((xy[junctions[1:]] + xy[junctions[:-1]]) / 2, junctions):  # noqa: B905
                nodes += [junction + 1, len(xy) + len(bends) + 1]
                bends.append(middle + SPACING * rng.uniform(-0.1, 0.1, 2))
            oneway = {"oneway": "yes"} if kind == "residential" and rng.random() < 0.1 else {}
            ways.append(([*nodes, junctions[-1] + 1], {"highway": kind, **oneway}))
    with osmium.SimpleWriter(str(path)) as writer:
        for number, position in enumerate(np.r_[xy, bends].tolist(), 1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=tuple(position)))
        for number, (nodes, tags) in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=[*map(int, nodes)], tags=tags))


def write_tables(folder: Path, side: int, stations: int, rng: np.random.Generator) -> None:
    positions = ORIGIN + SPACING * rng.uniform(0, side - 1, (stations, 2))
    orders = (
        f"S{n},{rng.integers(2, 9)}000,{x:.6f},{y:.6f},20" for n, (x, y) in enumerate(positions)
    )
    (folder / "stations.csv").write_text("\n".join(["id,demand,lon,lat,service_time", *orders]))
    x, y = np.add(ORIGIN, SPACING * side / 2)
    (folder / "fleet.csv").write_text(
        "id,count,capacity,depot,lon,lat,reload_at,shift\n"
        f"T,{stations // 8},36000,Terminal,{x},{y},Terminal,05:00-18:00"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="a folder for the files, which are then reused")
    given, rng, side = parser.parse_args(), np.random.default_rng(0), 784
    with tempfile.TemporaryDirectory() as scratch:
        (folder := given.keep or Path(scratch)).mkdir(exist_ok=True)
        if not (roads := folder / "region.osm.pbf").exists():
            write_tables(folder, side, 1000, rng)
            write_map(roads, side, rng)
        tables = "--stations", folder / "stations.csv", "--fleet", folder / "fleet.csv"
        day, solve = folder / "day.json", ("solve", folder / "day.json", "--max-evals", 1)
        commands = {
            "`import`": ("import", *tables, "--roads", roads, "--out", day),
            "`solve --max-evals 1`": solve,
            "the same, with its page": (*solve, "--out", folder / "plan.html"),
        }
        timed_command("solve", "tiny-tankers/day-8", "--max-evals", 1)
        header("command", "seconds", "GB")
        for name, command in commands.items():
            _, seconds, memory = timed_command(*command)
            row(name, f"{seconds:.1f}", f"{memory:.2f}")


if __name__ == "__main__":
    main()

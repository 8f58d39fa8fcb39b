"""Time and memory of whole commands as the stations and the road network grow."""

import json
import tempfile
from pathlib import Path

import numpy as np

from .common import header, row, timed_command, timed_python

SIDE = 500


def stations(folder: Path) -> None:
    header("stations", "vehicles", "served", "travel", "seconds", "GB")
    for count in (250, 1_000, 2_500, 5_000, 10_000):
        instance = folder / "stations.json"
        timed_command("generate", "--stations", count, "--slack", 0.2, "--out", instance)
        output, seconds, memory = timed_command("solve", instance, "--json")
        found = json.loads(output)
        row(
            f"{count:,}",
            len(found["routes"]),
            f"{found['served']:,}",
            found["travel"],
            f"{seconds:.1f}",
            f"{memory:.2f}",
        )


def write_grid(folder: Path) -> None:
    """A grid of two-way streets as .gr and .co, with 200 stations given by position."""
    rng, node = np.random.default_rng(0), np.arange(1, SIDE**2 + 1).reshape(SIDE, SIDE)
    pairs = np.r_[
        np.c_[node[:-1].ravel(), node[1:].ravel()], np.c_[node[:, :-1].ravel(), node[:, 1:].ravel()]
    ]
    arcs = np.c_[np.r_[pairs, pairs[:, ::-1]], rng.integers(50, 200, 2 * len(pairs))]
    np.savetxt(
        folder / "grid.gr", arcs, "a %d %d %d", header=f"p sp {SIDE**2} {len(arcs)}", comments=""
    )
    xy = 1000 * np.indices((SIDE, SIDE)).reshape(2, -1).T + (10_000_000, 50_000_000)
    np.savetxt(folder / "grid.co", np.c_[node.ravel(), xy], "v %d %d %d")
    sites = np.c_[
        np.arange(200),
        rng.integers(200, 10_000, 200),
        rng.uniform((10, 50), (10.49, 50.49), (200, 2)),
    ]
    np.savetxt(
        folder / "stations.csv", sites, "S%d,%d,%.5f,%.5f", header="id,demand,lon,lat", comments=""
    )
    (folder / "fleet.csv").write_text(
        "id,capacity,depot\n" + "".join(f"{v},40000,1\n" for v in range(30))
    )


def roads(folder: Path) -> None:
    write_grid(folder)
    header(f"200 stations on {SIDE**2:,} nodes", "seconds", "GB")
    parts = (
        "--stations",
        folder / "stations.csv",
        "--roads",
        folder / "grid.gr",
        "--fleet",
        folder / "fleet.csv",
    )
    instance = folder / "grid.json"
    ready = f"import fdpbench; fdpbench.Problem.of(fdpbench.load({str(instance)!r}))"
    measured = {
        "`import`": timed_command("import", *parts, "--out", instance),
        "reading the instance, and its leg costs": timed_python("-c", ready),
        "all of `solve --max-evals 1`": timed_command("solve", instance, "--max-evals", 1),
    }
    for label, (_, seconds, memory) in measured.items():
        row(label, f"{seconds:.1f}", f"{memory:.2f}")


def main() -> None:
    timed_command("solve", "tiny/random-6", "--max-evals", 1)  # compiles, if it must
    with tempfile.TemporaryDirectory() as folder:
        stations(Path(folder))
        roads(Path(folder))


if __name__ == "__main__":
    main()

"""sisr beside pyvrp, each run on one core: on the 22 graphs, with slack and a depot, on CVRPLIB."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

import fdpbench

from .common import graphs, header, options, row

PENALTY_ONLY = "pyvrp:history=300:updates=500:neighbours=50"
"""PyVRP's own search settings, with only its costs and penalties scaled."""


def mean_travel(
    instances: list[fdpbench.Instance], solvers: list[str], seconds: float, runs: int
) -> pd.DataFrame:
    found = fdpbench.compare(instances, solvers, runs=runs, time_limit=seconds)
    for run in found[found["served"].fillna(0) < found["stations"]].itertuples():
        print(f"{run.solver} left stations of {run.instance} unserved with seed {run.seed}")
    return found.pivot_table("travel", "instance", "solver", sort=False)


def show(travel: pd.DataFrame, base: str) -> None:
    above = 100 * (travel.drop(columns=base).div(travel[base], axis=0) - 1)
    header("instance", base, *above.columns)
    for name, gaps in above.iterrows():
        row(name, f"{travel[base][name]:.0f}", *(f"{gap:+.2f}%" for gap in gaps))
    for summary in ("mean", "max"):
        row(f"**{summary}**", "", *(f"{gap:+.2f}%" for gap in above.agg(summary)))


def with_depot(instance: fdpbench.Instance) -> fdpbench.Instance:
    return replace(
        instance, vehicles=tuple(replace(v, start="1", end="1") for v in instance.vehicles)
    )


def main() -> None:
    parser = options(__doc__)
    parser.add_argument(
        "--cvrplib", type=Path, help="a folder with X instances and their .sol files"
    )
    given = parser.parse_args()
    tight = graphs(given.graphs)
    travel = mean_travel(tight, ["pyvrp", "sisr", PENALTY_ONLY], 3, 3)
    travel["sisr at 0.3 s"] = mean_travel(tight, ["sisr"], 0.3, 3)["sisr"]
    show(travel, "pyvrp")
    lead = 100 * (travel["sisr"] / travel[PENALTY_ONLY] - 1)
    print(f"\nsisr against {PENALTY_ONLY}: mean {lead.mean():+.2f}%, max {lead.max():+.2f}%")
    loose = [with_depot(instance) for instance in graphs(given.graphs, slack=10)]
    show(mean_travel(loose, ["pyvrp", "sisr"], 3, 1), "pyvrp")
    if given.cvrplib:
        files = sorted(given.cvrplib.glob("X-n[12]??-*.vrp"))
        travel = mean_travel([*map(fdpbench.load, files)], ["pyvrp", "sisr"], 10, 3)
        travel["published"] = [fdpbench.check(f, f.with_suffix(".sol")).travel for f in files]
        show(travel, "published")


if __name__ == "__main__":
    main()

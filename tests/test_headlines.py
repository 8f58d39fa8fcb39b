"""The README's headline figures follow from the published runs."""

import re
import subprocess
import sys
from collections import defaultdict
from statistics import fmean

import pytest

from tests.support import ROOT, rows_of

PUBLISHED = ROOT / "reports/published"
README = " ".join((ROOT / "README.md").read_text("utf-8").split())
X_RUNS = rows_of(PUBLISHED / "cvrplib-x/runs.csv")
NAMES = {
    "sisr": "`sisr`",
    "pyvrp": "PyVRP",
    "ortools": "OR-Tools",
    "hcsa": "HCSA",
    "ga": "the GA",
    "hgs": "HGS",
    "ails2.toml": "AILS-II",
}


def values(runs, column, *keys):
    grouped = defaultdict(list)
    for run in runs:
        grouped[tuple(run[key] for key in keys)].append(float(run[column]))
    return grouped


def mean_gaps(runs):
    """As the README words them, with the best solver first."""
    gaps = sorted((fmean(own), solver) for (solver,), own in values(runs, "gap", "solver").items())
    *others, last = (f"{gap:.2f}% for {NAMES[solver]}" for gap, solver in gaps)
    return f"the mean gap is {', '.join(others)} and {last}"


def test_the_gaps_on_the_built_in_graphs():
    runs = [run for run in rows_of(PUBLISHED / "equal-time/runs.csv") if run["solver"] in NAMES]
    assert ({run["time_limit"] for run in runs}, len({run["instance"] for run in runs})) == (
        {"3"},
        22,
    )
    assert mean_gaps(runs) in README


def test_the_gaps_on_x():
    seeds = values(X_RUNS, "seed", "instance", "solver")
    assert (len(seeds), {tuple(own) for own in seeds.values()}) == (50 * 4, {(0, 1, 2)})
    for run in X_RUNS:
        assert float(run["time_limit"]) == pytest.approx(0.03 * int(run["stations"]))
    assert mean_gaps(X_RUNS) in README
    by_size = sorted({int(run["stations"]) for run in X_RUNS})
    held_out = [
        run
        for run in X_RUNS
        if int(run["stations"]) in by_size[1::2] and run["solver"] in ("sisr", "ails2.toml")
    ]
    assert f"On the other half, {mean_gaps(held_out)}" in README


def test_each_gap_on_x_is_to_the_best_published_travel(shared):
    for run in X_RUNS:
        solution = (shared / f"data/cvrplib-x/{run['instance']}.sol").read_text()
        best = float(re.search(r"Cost (\d+)", solution)[1])
        assert float(run["gap"]) == pytest.approx(100 * (float(run["travel"]) / best - 1), abs=1e-9)


def test_the_page_on_x_has_the_tables_that_its_command_prints():
    command = [sys.executable, "-m", "benchmarks.cvrplib_x", PUBLISHED / "cvrplib-x/runs.csv"]
    tables = subprocess.check_output(command, cwd=ROOT, text=True).strip().split("\n\n")
    page = (PUBLISHED / "cvrplib-x/README.md").read_text("utf-8")
    assert [table in page for table in tables] == [True] * 3


def test_where_hcsa_beats_the_ga():
    runs = [run for run in rows_of(PUBLISHED / "table4/runs.csv") if run["fitness"]]
    fitness, graphs = values(runs, "fitness", "solver", "instance"), {r["instance"] for r in runs}

    def wins(hcsa, by):
        return sum(by(fitness[hcsa, graph]) < by(fitness["ga", graph]) for graph in graphs)

    assert wins("hcsa", min) == wins("hcsa", fmean) == len(graphs) == 22
    best, mean = (wins("hcsa:local_search=fixed", by) for by in (min, fmean))
    assert f"on {best} graphs by the best run, and on {mean} by the mean" in README


def test_nothing_that_is_published_has_a_path_of_the_machine():
    texts = [path for path in PUBLISHED.rglob("*") if path.suffix not in (".png", ".pdf", "")]
    absolute = re.compile(r"""[\s"'=,(]/(home|root|tmp|Users|work)/""")
    assert texts
    assert not [path for path in texts if absolute.search(path.read_text("utf-8"))]

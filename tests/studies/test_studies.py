from itertools import islice
from pathlib import Path
from types import SimpleNamespace
from typing import get_args

import pandas as pd
import pytest

from fdpbench import Plan
from fdpbench.generators.changing import Change, periods
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from fdpbench.model.ranking import Standing
from fdpbench.studies import StudyName
from fdpbench.studies.claims import settled
from fdpbench.studies.lab import Lab
from fdpbench.studies.sample import Sample, versus
from tests.support import line, rows_of


@pytest.mark.parametrize("name", get_args(StudyName))
def test_a_study_writes_its_table_figure_and_page(cli, monkeypatch, name):
    shorter = {"dynamic": (1, 2, 0.02), "refinement": (1, 0.03)}  # these end with seconds for a run
    if name in shorter:
        monkeypatch.setattr(Lab, "setting", lambda lab, quick, full: shorter[name])
    instance = "dimacs/queen6_6" if name == "table4" else "tiny/queen-12"
    outcome = cli("study", name, "--instances", instance, "--out", "o")
    assert outcome.status == 0
    assert len(rows_of(f"o/study-{name}.csv")) >= 1
    assert Path(f"o/study-{name}.png").read_bytes().startswith(b"\x89PNG")
    assert f"fdpbench study {name}" in Path("o/README.md").read_text()
    if name == "table4":
        assert rows_of("o/study-table4.csv")[0]["hcsa paper best"] == "1106.46"
        fitness = pd.read_csv("o/runs.csv").groupby("solver")["fitness"].mean()
        wins = int(fitness["hcsa"] < fitness["ga"])
        assert f"of the runs, hcsa beats ga on {wins} of 1" in Path("o/README.md").read_text()
    if name == "mutation":
        assert [row["swaps n = 12"] for row in rows_of("o/study-mutation.csv")[:3]] == [
            "13",
            "8",
            "5",
        ]


def sample_of(*plans):
    return Sample(
        line(), [SimpleNamespace(standing=Standing(4, served, t, t)) for served, t in plans]
    )


def test_samples_are_compared_under_the_ranking():
    full, short = (
        sample_of(*[(4, t) for t in (9, 8, 7, 6)]),
        sample_of(*[(3, t) for t in (1, 2, 3, 4)]),
    )
    # 2 of the 70 ways to share 8 ranks are as extreme.
    claim = versus(("a", "b"), short, full)
    assert settled([claim]) == ["b is better than a (Mann-Whitney test, p = 0.029)."]
    assert settled([claim, claim])[1:] == [
        "There are too few observations to find a difference between a and b "
        "(Mann-Whitney test, p = 0.057).",
        "The p-values are corrected for these 2 tests, by Holm's method.",
    ]
    mixed = versus(("a", "b"), sample_of(*[(4, t) for t in (1, 6.5, 7.5, 8.5)]), full)
    assert settled([mixed]) == [
        "No difference found between a and b (Mann-Whitney test, p = 0.69)."
    ]
    assert "too few runs" in versus(("a", "b"), sample_of((4, 1)), full)


def test_spread_compares_legs_within_a_vehicle_with_all_legs():
    sample = Sample(line(), [SimpleNamespace(plan=Plan.of({"1": "AB", "2": "CD"}))])
    assert sample.spread == pytest.approx(100 * 1.5 / ((1 + 6 + 8 + 5 + 7 + 2) / 6))


def test_a_changing_network_changes_as_much_as_it_says_and_stays_whole():
    base = Blueprint("planar", 100, Recipe(1), 100, depot=True).build("town")
    first, second = islice(periods(base, Change(0.4, 0, 0.15, 0.3), seed=0), 2)
    before = {station.id: station.demand for station in first.stations}
    both = [s for s in second.stations if before.get(s.id)]
    assert (len(first.stations), len(second.stations), len(both) < 85) == (85, 85, True)
    assert 0.2 < sum(s.demand != before[s.id] for s in both) / len(both) < 0.6
    assert second.network.road_count < base.network.road_count
    assert second.network.components().max() == 0

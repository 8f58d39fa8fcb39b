from pathlib import Path
from types import SimpleNamespace
from typing import get_args

import pytest

from fdpbench import Plan
from fdpbench.model.ranking import Standing
from fdpbench.studies import StudyName
from fdpbench.studies.sample import Sample, versus
from tests.support import line, rows_of


@pytest.mark.parametrize("name", get_args(StudyName))
def test_a_study_writes_its_table_figure_and_page(cli, name):
    instance = "dimacs/queen6_6" if name == "table4" else "tiny/queen-12"
    outcome = cli("study", name, "--instances", instance, "--out", "o")
    assert outcome.status == 0
    assert len(rows_of(f"o/study-{name}.csv")) >= 1
    assert Path(f"o/study-{name}.png").read_bytes().startswith(b"\x89PNG")
    assert f"fdpbench study {name}" in Path("o/README.md").read_text()
    if name == "table4":
        assert rows_of("o/study-table4.csv")[0]["hcsa paper best"] == "1106.46"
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
    assert versus(("a", "b"), short, full) == "b is better than a (Mann-Whitney test, p = 0.029)."
    assert "too few runs" in versus(("a", "b"), sample_of((4, 1)), full)


def test_spread_compares_legs_within_a_vehicle_with_all_legs():
    sample = Sample(line(), [SimpleNamespace(plan=Plan.of({"1": "AB", "2": "CD"}))])
    assert sample.spread == pytest.approx(100 * 1.5 / ((1 + 6 + 8 + 5 + 7 + 2) / 6))

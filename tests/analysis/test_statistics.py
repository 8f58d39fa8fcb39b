import math
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest

import fdpbench
from fdpbench.analysis.statistics import holm, rank
from fdpbench.formats.native.instance_json import dump_instance
from tests.support import line, make, write

SOLVER = "from fdpbench import *\nclass S(Solver):\n  def solve(self, problem, run):\n    return {}"


def test_holm():
    # In rising order: 0.01 × 4, 0.03 × 3, then 0.04 × 2 raised to 0.09, and 0.5 × 1.
    assert holm([0.04, 0.01, 0.5, 0.03]) == pytest.approx([0.09, 0.04, 0.5, 0.09])


def test_one_order_on_every_instance():
    scores = pd.DataFrame(
        {"c": [3 * i for i in range(1, 9)], "a": range(1, 9), "b": range(2, 18, 2)}
    )
    ranking = rank(scores, 3, [])
    assert ranking.mean_ranks == {"a": 1, "b": 2, "c": 3}
    # χ² = 12 × 8 / (3 × 4) × (1 + 0 + 1) = 16, and with 2 degrees of freedom p = exp(-χ² / 2).
    assert ranking.friedman == pytest.approx(math.exp(-8))
    # 2 of the 2^8 sign patterns are as extreme, and Holm multiplies by the 3 pairs.
    assert [pair[2:] for pair in ranking.pairs] == [(8, 0, 0, pytest.approx(3 * 2 / 256))] * 3
    assert ranking.groups() == []


def test_wins_ties_and_losses():
    ranking = rank(pd.DataFrame({"a": [0, 0, 0, 0, 0, 1, 5], "b": [2, 3, 4, 5, 6, 0, 5]}), 3, [])
    # The one loss has the smallest rank: 2 of the 2^6 patterns are as extreme on each side.
    assert ranking.pairs == [("a", "b", 5, 1, 1, pytest.approx(4 / 64))]
    assert ranking.mean_ranks["a"] == pytest.approx((5 + 2 + 1.5) / 7)
    assert ranking.groups() == [["a", "b"]]


@pytest.mark.parametrize(
    ("instances", "runs", "words"), [(5, 3, "too few instances"), (9, 1, "too few runs")]
)
def test_too_little_data_gives_no_p_value(instances, runs, words):
    ranking = rank(pd.DataFrame({"a": [0] * instances, "b": [1] * instances}), runs, [])
    assert words in ranking.untested
    assert math.isnan(ranking.pairs[0].p)


@pytest.mark.parametrize(("instances", "tested"), [(10, False), (11, True)])
def test_eight_solvers_need_eleven_instances(instances, tested):
    scores = pd.DataFrame({s: [s * i for i in range(1, instances + 1)] for s in range(8)})
    ranking = rank(scores, 3, [])
    assert (ranking.pairs[0].p < 0.05, "too few" in str(ranking.untested)) == (tested, not tested)


def test_tiny_costs_are_told_apart():
    roads = [(a, b, 1e-10) for a, b in pairwise("abcdef")]
    instance = make(dict.fromkeys("adbecf", 1), roads, [10])
    runs = fdpbench.compare(instance, "naive:far_radius=100,dp", runs=1, jobs=1)
    assert runs["gap"].tolist() == pytest.approx([160, 0])


def test_gaps_on_travel_and_on_cost_are_never_averaged_together(cli):
    write("full.json", dump_instance(line(name="full")))
    write("short.json", dump_instance(line(name="short", fleet=[10], service_rate=100)))
    write(
        "poor.py", SOLVER.format("Result([[1, 0], [2, 3]] if problem.vehicles > 1 else [[0, 1]])")
    )
    sources = "--instances", "full.json", "--instances", "short.json"
    said = cli("validate", *sources, "--solvers", "poor.py", "--runs", 1, "--out", "o").out
    assert "0% on travel (1 instance) and 41.38% on cost (1 instance)" in " ".join(said.split())
    page = Path("o/report.html").read_text()
    assert "mean gap on cost is 41.38% for poor.py" in page
    assert "20.69%" not in page


def test_a_failed_run_is_counted_and_ranks_last(cli):
    write("flaky.py", SOLVER.format("Result([[0, 1], [2, 3]]) if run.seed else 1 / 0"))
    write("poor.py", SOLVER.format("Result([[0, 3], [2]])"))
    fdpbench.compare(line(), "flaky.py,poor.py", out="o", jobs=1)
    summary = cli("report", "o").out.partition("Summary")[2].splitlines()
    rows = {words[0]: words[1:7] for words in map(str.split, summary[5:7])}
    assert rows == {
        "flaky.py": ["2.00", "1", "2/3", "0", "0", "1"],
        "poor.py": ["1.00", "0", "0/3", "3", "0", "0"],
    }

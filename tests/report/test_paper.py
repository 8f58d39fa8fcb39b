"""The primal integral, and the tables of a paper."""

import math
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pandas as pd
import pytest

import fdpbench
from fdpbench.analysis.traces import improvements, primal_integral
from fdpbench.experiment.checked_run import TracePoint
from fdpbench.model.ranking import Standing
from tests.support import line, rows_of, write

BEST = Standing(5, 5, 100, 100)
SOLVER = """
import time
from fdpbench import Result, Solver

class Seeded(Solver):
    nap: float = 0.0

    def solve(self, problem, run):
        time.sleep(self.nap)
        return Result([[0, 1], [2, 3]] if run.seed == 0 else [[0, 3], [2]])
"""


def run_with(*plans, limit=10):
    trace = [TracePoint(t, None, None, served, travel, travel) for t, served, travel in plans]
    return SimpleNamespace(trace=trace, time_limit=limit, stations=5, cpu_seconds=1.0)


@pytest.mark.parametrize(
    ("plans", "integral"),
    [
        ([(0, 5, 100), (10, 5, 100)], 0),
        ([(2, 5, 105), (6, 5, 101), (10, 5, 101)], (2 * 10 + 4 * 5 + 4 * 1) / 10),
        ([(1, 5, 150), (5, 5, 100), (5, 5, 100)], 5),
        ([(1, 4, 50), (8, 5, 102), (9, 5, 104)], (8 * 10 + 2 * 2) / 10),
        ([(1, 5, 104), (11, 5, 100)], (1 * 10 + 9 * 4) / 10),
        ([(1, 4, 50), (2, 4, 40)], 10),
    ],
)
def test_the_primal_integral(plans, integral):
    assert primal_integral(run_with(*plans), BEST) == pytest.approx(integral)


def test_a_run_with_only_its_last_plan_or_no_time_limit_has_no_integral():
    assert math.isnan(primal_integral(run_with((1, 5, 100)), BEST))
    assert math.isnan(primal_integral(run_with((1, 5, 101), (2, 5, 100), limit=None), BEST))


def test_a_trace_has_only_improvements():
    run = run_with((1, 4, 50), (2, 5, 120), (3, 5, 130), (4, 5, 110), (5, 5, 110))
    assert [step.seconds for step in improvements(run, BEST)] == [1, 2, 4]


def test_the_table_of_results_and_the_warning_of_a_busy_machine():
    write("s.py", SOLVER)
    other = line(name="other", roads=[("A", "B", 4), ("B", "C", 5), ("C", "D", 2)])
    fdpbench.compare([line(), other], "s.py:nap=0.25,dp", runs=2, out="o")
    rows = rows_of("o/results.csv")
    assert [(row["instance"], row["best known"], row["dp gap %"]) for row in rows] == [
        ("test", "3", "0"),
        ("other", "6", "0"),
        ("mean", "4.5", "0"),
    ]
    assert "| test | 4 | 3\\* | **3** | 3 (1/2) | 0.00 |" in Path("o/results.md").read_text()
    assert "the machine was busy" in Path("o/report.html").read_text()


def test_each_search_reports_its_improvements():
    solvers = ["hcsa", "ga", "hcsa:refine=routes", "sisr", "pyvrp", "ortools"]
    runs = fdpbench.compare("tiny/planar-16", [*solvers, "naive"], runs=1, time_limit=0.3, out="o")
    assert runs.dropna(subset="primal_integral")["solver"].tolist() == solvers
    last = pd.read_csv("o/traces.csv").groupby("solver", sort=False).last()
    assert last["travel"].tolist() == pytest.approx(runs["travel"].tolist())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_the_tables_fit_a_two_column_article():
    write("s.py", SOLVER)
    instances = [line(name=f"Ö_{number} & 50%") for number in range(60)]
    with mock.patch("fdpbench.report.page.write_page"):
        fdpbench.compare(instances, "s.py:nap=[0,0.0001,0.0002],dp", runs=2, jobs=1, out="o")
    inputs = "".join(rf"\input{{o/{name}}}" for name in ("results", "summary", "tests", "table4"))
    write(
        "p.tex", rf"\documentclass[twocolumn]{{article}}\begin{{document}}a{inputs}\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "p"], capture_output=True, text=True)
    assert (done.returncode, "Overfull" in done.stdout, "too large" in done.stdout) == (
        0,
        False,
        False,
    )

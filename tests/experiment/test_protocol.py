"""Time for each station, published terms, grids, and experiment files."""

import shutil
from pathlib import Path

import pytest

import fdpbench
from fdpbench.experiment.estimate import Pace, estimated_time, shares_of_time
from fdpbench.experiment.protocol import Protocol
from fdpbench.experiment.specs import parse_specs
from fdpbench.experiment.task import plan_tasks
from tests.analysis.test_claims import MIXED, VRP
from tests.experiment.test_resuming import results
from tests.support import ROOT, line, rows_of, write

TEXTUAL = """
from fdpbench import Result, Solver

class Textual(Solver):
    text: str = ""

    def solve(self, problem, run):
        return Result([[0]], message=self.text)
"""


def test_all_sizes_share_a_column_under_a_time_for_each_station():
    instances = [line(), "tiny/queen-8", "tiny/queen-12"]
    runs = fdpbench.compare(instances, "naive", runs=1, time_per_station=2.4, time_limit=20)
    assert (runs["time_limit"].tolist(), {*runs["solver"]}) == ([9.6, 19.2, 20], {"naive"})


def test_a_long_comparison_says_how_long_it_will_take():
    tasks = plan_tasks([line()], parse_specs("hcsa,naive"), Protocol(10, time_per_station=30))
    assert estimated_time(tasks, 2).startswith("20 runs will take about 10 min on 2 cores")
    assert estimated_time(tasks[10:], 2) is None


def test_the_time_that_is_left_weighs_each_run_by_its_time_limit():
    instances, specs = [line(), fdpbench.load("tiny/queen-12")], parse_specs("hcsa,naive")

    def shares(protocol):
        return list(shares_of_time(plan_tasks(instances, specs, protocol)).values())

    assert shares(Protocol(1, time_per_station=2)) == [4 / 16, 0, 12 / 16, 0]
    assert shares(Protocol(1, max_evals=100)) == [1 / 4] * 4


def test_the_time_that_is_left_does_not_count_the_compiling():
    pace = Pace()
    left = {t: pace.seconds_left(t, (t - 25) / 200) for t in range(25, 225)}  # it works from 25 s
    assert (left[59], left[60], left[200]) == (None, pytest.approx(165), pytest.approx(25))


def test_as_published_applies_the_fleet_and_the_rounding(cli):
    for name in ("E-n5-k2", "X-n5-k2"):
        write(f"set/{name}.vrp", VRP.format(name))
    write("set/E-n5-k2.sol", MIXED.format("440.10"))
    outcome = cli(
        "compare", "--instances", "set", "--solvers", "dp", "--as-published", "--out", "o"
    )
    assert [round(float(run["travel"]), 2) for run in rows_of("o/runs.csv")] == [440.1, 241]
    assert "E-n5-k2, with 2 vehicles and rounding none" in " ".join(outcome.out.split())


def test_a_grid_has_a_column_for_each_combination():
    labels = [spec.label for spec in parse_specs("ga, hcsa:dup=[1, 5]:tau=3:rho=[2,5.5],naive")]
    grid = [f"hcsa:dup={dup}:tau=3:rho={rho}" for dup in (1, 5) for rho in (2, 5.5)]
    assert labels == ["ga", *grid, "naive"]
    with pytest.raises(fdpbench.InputError, match="dup is 'x'"):
        parse_specs("hcsa:dup=[1,x]")


def test_brackets_in_a_python_solvers_text_stay_text_where_they_always_were():
    write("t.py", TEXTUAL)
    for named, texts in (
        (["t.py:text=[a,b]"], ["[a,b]"]),
        ("t.py:text=[a]", ["[a]"]),
        ("t.py:text=[a,b]", ["a", "b"]),
    ):
        assert [dict(spec.parameters)["text"] for spec in parse_specs(named)] == texts


def test_an_output_folder_is_repeated_from_elsewhere_after_a_move(cli, monkeypatch):
    write("home/t.py", TEXTUAL)
    monkeypatch.chdir("home")
    cli("generate", "--stations", 9, "--out", "data/a.json")
    budget = "--max-evals", 300, "--runs", 2, "--weights-seed", 3, "--out", "out/o"
    cli("compare", "--instances", "data", "--solvers", "hcsa:dup=[1,2]", *budget)
    cli("compare", "--instances", "dimacs/myciel5", "--solvers", "ga,t.py", *budget)
    fdpbench.compare(line(), "dbp", seed=5, out="out/o")
    monkeypatch.chdir("..")
    shutil.move("home", "moved")
    assert cli("compare", "--experiment", "moved/out/o/experiment.toml", "--out", "new").status == 0
    assert results("new") == results("moved/out/o")
    assert str(Path.cwd()) not in Path("new/experiment.toml").read_text()


def test_the_command_line_wins_and_a_users_own_file_stays(cli):
    own = 'instances = "tiny/queen-8"\nsolvers = "ga"\nruns = 3\nmax_evals = 50\nout = "." # mine\n'
    write("e/experiment.toml", own)
    shutil.copy(ROOT / "instances/examples/my_solver.py", "mine.py")
    cli("compare", "--experiment", "e/experiment.toml", "--runs", 1, "--solvers", "dbp,mine.py")
    assert [run["solver"] for run in rows_of("e/runs.csv")] == ["dbp", "../mine.py"]
    assert Path("e/experiment.toml").read_text() == own


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time-limt = 3", "e.toml: there is no key 'time-limt' (did you mean 'time-limit'?)"),
        ('runs = "3"', "e.toml: runs is '3'; it must be a whole number"),
        ('preset = "slow"', "e.toml: preset is 'slow'"),
        ("runs = 3", "name some with --instances"),
    ],
)
def test_a_bad_experiment_file_is_refused(cli, text, words):
    outcome = cli("compare", "--experiment", write("e.toml", text))
    assert (outcome.status, words in outcome.err) == (2, True)

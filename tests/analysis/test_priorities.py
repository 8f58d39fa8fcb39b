"""Wherever plans are compared, an urgent station outweighs any number of less urgent ones."""

import json
import math
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdpbench
from fdpbench import DriverBreak, Plan, Station, Vehicle
from fdpbench.analysis.comparison import Comparison
from fdpbench.analysis.priorities import Shortfall, Worth
from fdpbench.catalogue.best_known import read_best_known
from fdpbench.experiment import store
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.formats.native.plan_json import dump_plan
from fdpbench.model.ranking import Standing
from fdpbench.model.rules.priorities import PRIORITIES
from fdpbench.rendering import style
from fdpbench.report.figures.comparison import instance_figure
from fdpbench.report.report import Report
from tests.support import day, line, rows_of, write

SOLVER = """
from fdpbench import RULES, Result, Solver

H, K, A, B, L = range(5)

class Mine(Solver):
    tanker_rules = {rules}
    level: int = 0

    def solve(self, problem, run):
        {body}
"""
QUICK = ["--runs", "2", "--jobs", "1", "--out", "o"]


def solver(name, body, rules="(*RULES, 'priorities')"):
    return str(write(f"{name}.py", SOLVER.format(body=body, rules=rules)))


def urgent_day(name="day", far=30, **vehicle):
    """The tanker holds H, or K, or two of the others. H alone is the best plan, with travel 40."""
    stations = [
        Station("H", 10, priority="high"),
        Station("K", 10, priority="high"),
        Station("A", 5),
        Station("B", 5),
        Station("L", 5, priority="low"),
    ]
    costs = 20, far, 2, 3, 1
    roads = [("T", station.id, cost, cost) for station, cost in zip(stations, costs, strict=True)]
    return replace(day(stations, [Vehicle("1", 10, "T", "T", **vehicle)], roads), name=name)


@pytest.fixture(autouse=True)
def _day():
    write("day.json", dump_instance(urgent_day()))


def comparison_in(folder):
    with store.reading(Path(folder)) as kept:
        return Comparison.of(kept)


def texts(table, row=0):
    return [cell.text for cell in table.rows[row]]


@given(st.lists(st.sampled_from(PRIORITIES), min_size=1, max_size=7))
def test_worth_and_shortfall_keep_the_ranking(priorities):
    stations = [Station(f"s{i}", 1, priority=priority) for i, priority in enumerate(priorities)]
    worth = Worth(day(stations, [Vehicle("1", 1)]))
    counts = product(*(range(priorities.count(priority) + 1) for priority in PRIORITIES))
    plans = [Standing(len(stations), sum(own), 0, 0, own[0], own[2]) for own in counts]
    assert worth.of(plans[-1]) == worth.of_all
    for a, b in product(plans, plans):
        assert (worth.of(a) < worth.of(b)) == b.beats(a) == (Shortfall.of(a, b).stations > 0)
        if set(priorities) == {"normal"}:
            assert worth.of(b) - worth.of(a) == Shortfall.of(a, b).stations == b.served - a.served


@pytest.mark.figures
def test_a_comparison_ranks_by_priority_in_every_file(cli):
    bodies = {
        "many": "return Result([[A, B]])",
        "cheap": "return Result([[A, L]])",
        "one": "return Result([[A]])",
        "far": "return Result([[K]])",
        "best": "run.improved([[A, B]]); run.improved([[K]]); return Result([[H]])",
        "idle": "return Result([[]])",
        "fails": "return Result([[H, K]])",
    }
    solvers = ",".join(solver(*named) for named in bodies.items())
    cli("compare", "--instances", "day.json", "--solvers", solvers, *QUICK)
    keys = "served", "high", "normal", "low", "gap", "shortfall", "short_of"
    runs = {row["solver"]: [row[key] for key in keys] for row in rows_of("o/runs.csv")}
    assert runs == {
        "many.py": ["2", "0", "2", "0", "", "1", "high"],
        "cheap.py": ["2", "0", "1", "1", "", "1", "high"],
        "one.py": ["1", "0", "1", "0", "", "1", "high"],
        "far.py": ["1", "1", "0", "0", "50", "0", ""],
        "best.py": ["1", "1", "0", "0", "0", "0", ""],
        "idle.py": ["0", "0", "0", "0", "", "1", "high"],
        "fails.py": [""] * len(keys),
    }
    steps = [r for r in rows_of("o/traces.csv") if (r["solver"], r["seed"]) == ("best.py", "0")]
    assert [(r["high"], r["gap"]) for r in steps] == [("0", ""), ("1", "50"), ("1", "0")]

    report = Report(comparison_in("o"))
    order = [name.removesuffix(".py") for name in report.ranking.mean_ranks]
    assert order == ["best", "far", "many", "cheap", "one", "idle", "fails"]
    assert [*report.ranking.mean_ranks.values()] == [1, 2, 3, 4, 5, 6, 7]
    assert texts(report.gaps)[4:9] == [*["1 high short"] * 3, "50.00%", "0%"]
    assert texts(report.results)[3] == "1 high short"
    assert texts(report.table4)[4:7] == ["2 (0+2+0)", "–", "2 (0+1+1)"]
    assert [cell.text for cell in report.table4.rows[0] if cell.bold] == ["1 (1+0+0)"]
    page = Path("o/report.html").read_text("utf-8")
    assert "The best plan serves 1 (1 of 2 high, 0 of 2 normal, 0 of 1 low)" in page
    assert "high priority ranks first" in page
    assert "could not be drawn" not in page

    figure = instance_figure(report.comparison.instances[0], style.looks(["one.py", "best.py"]))
    one, _, best, _ = (drawn.get_ydata().tolist() for drawn in figure.axes[1].lines)
    assert [*one, *best] == pytest.approx([math.nan, math.nan, 50, 0], nan_ok=True)


def test_the_tests_of_significance_follow_the_priorities():
    days = [urgent_day(f"day{far}", far) for far in range(30, 36)]
    solvers = [solver("many", "return Result([[A, B]])"), solver("far", "return Result([[K]])")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fdpbench.report.page.write_page", lambda report, folder: None)
        fdpbench.compare(days, solvers, runs=2, jobs=1, out="o")
    (pair,) = Report(comparison_in("o")).ranking.pairs
    assert pair == ("far.py", "many.py", 6, 0, 0, pytest.approx(2 / 64))


def test_only_a_comparison_with_priorities_has_their_columns():
    mine = solver("mine", "return Result([[0]])")
    plain = fdpbench.compare(line(), mine, runs=1, jobs=1)
    mixed = fdpbench.compare([line(), urgent_day()], mine, runs=1, jobs=1)
    assert [*mixed.columns] == [*plain.columns, "high", "normal", "low", "short_of"]
    assert mixed[["high", "normal", "low"]].to_numpy().tolist() == [[0, 1, 0], [1, 0, 0]]


def test_solve_keeps_the_seed_that_serves_the_urgent_station():
    mine = solver("mine", "return Result([[K]] if run.seed else [[A, B]])")
    assert fdpbench.solve(urgent_day(), mine, jobs=2).plan == Plan.of({"1": "K"})


def test_a_claim_is_refuted_by_priority_and_not_by_count():
    liar = solver("liar", "run.improved([[H]]); return Result([[A, B]], True)")
    assert fdpbench.solve(urgent_day(), liar).contradictions == (
        "day: liar.py calls 2 served (0 of 2 high, 2 of 2 normal, 0 of 1 low) at cost 10 optimal, "
        "but liar.py has 1 served (1 of 2 high, 0 of 2 normal, 0 of 1 low) at cost 40",
    )
    honest = solver("honest", "run.improved([[A, B]]); return Result([[H]], True, bound=500)")
    solution = fdpbench.solve(urgent_day(), honest)
    assert (solution.status, solution.bound, solution.contradictions) == ("optimal", 500, ())


def test_the_record_takes_the_urgent_plan_and_gaps_are_then_against_it(cli, monkeypatch):
    monkeypatch.setattr("fdpbench.report.page.write_page", lambda report, folder: None)
    many, best = solver("many", "return Result([[A, B]])"), solver("best", "return Result([[H]])")
    for name in (many, best):
        fdpbench.compare(urgent_day(), name, runs=1, jobs=1, out=Path(name).stem)
    said = cli("record", "many", "best", "many", "--to", "record").out.splitlines()
    assert [text.partition(",")[0] for text in said] == [
        "day: 2 served (0 of 2 high",
        "day: 1 served (1 of 2 high",
    ]
    assert read_best_known(Path("record"), urgent_day()).plan == Plan.of({"1": "H"})
    (entry,) = Path("record").iterdir()
    assert json.loads(entry.read_text())["served_by_priority"] == {"high": 1, "normal": 0, "low": 0}

    with monkeypatch.context() as patch:
        patch.setenv("FDPBENCH_RECORD", "record")
        fdpbench.compare("day.json", many, runs=1, jobs=1, out="again")
    (compared,) = comparison_in("again").instances  # the store has kept the record's standing
    assert (compared.bracket.best.by_priority, compared.mark) == ((1, 0, 0), "best known")


def test_the_best_of_a_programs_printed_plans_is_the_urgent_one():
    plans = [dump_plan(Plan.of({"1": stops})) for stops in ("AB", "H", "AL", "A")]
    write("mine.txt", "\n".join(plans))
    command = [sys.executable, "-c", "import sys; print(open(sys.argv[1]).read())", "mine.txt"]
    write(
        "mine.toml", f'command = {json.dumps(command)}\ninstance = "json"\nrules = ["priorities"]'
    )
    assert fdpbench.solve(urgent_day(), "mine.toml").plan == Plan.of({"1": "H"})


def test_tuning_prefers_the_setting_that_serves_the_urgent_station(cli, monkeypatch):
    pytest.importorskip("optuna")
    monkeypatch.setattr("fdpbench.report.page.write_page", lambda report, folder: None)
    write("other.json", dump_instance(urgent_day("other", 31)))
    mine = solver("mine", "return Result([[[A], [A, B], [H]][self.level]])")
    command = f"tune --instances day.json --test other.json --solver {mine} --vary level=[1,2]"
    options = ["--trials", 8, "--runs", 6, "--jobs", 1, "--out", "o", "--json"]
    answer = cli(*command.split(), *options).json
    assert (answer["spec"], answer["better"]) == ("mine.py:level=2", True)
    assert (answer["default_gap"], answer["tuned_gap"]) == (None, 0)
    assert {float(row["score"]) for row in rows_of("o/trials.csv")} == {0, -20_000, -40_000}


def test_solve_and_check_give_the_counts_by_priority(cli):
    mine = solver("mine", "return Result([[A, L]])")
    words = "2 of 5 (0 of 2 high, 1 of 2 normal, 1 of 1 low)"
    assert words in cli("solve", "day.json", "--solver", mine, "--out", "plan.json").out
    checked = cli("check", "day.json", "plan.json").out
    assert words in checked
    assert checked.endswith("unserved: K (high priority)\nunserved: B\n")
    for command in (["solve", "day.json", "--solver", mine], ["check", "day.json", "plan.json"]):
        answer = cli(*command, "--json").json
        assert answer["stations_by_priority"] == {"high": 2, "normal": 2, "low": 1}
        assert answer["served_by_priority"] == {"high": 0, "normal": 1, "low": 1}
    skipped = cli("solve", "day.json", "--solver", solver("old", "pass", "RULES"), "--json").json
    assert (skipped["status"], skipped["served_by_priority"]) == ("skipped", None)
    write("line.json", dump_instance(line()))
    plain = cli("solve", "line.json", "--solver", solver("first", "return Result([[0]])"), "--json")
    assert "priority" not in plain.out


def test_validate_proves_by_priority_and_says_who_is_skipped(cli, monkeypatch):
    monkeypatch.setattr("fdpbench.report.page.write_page", lambda report, folder: None)
    solvers = [
        solver("many", "return Result([[A, B]])"),
        solver("best", "return Result([[H]])"),
        solver("old", "return Result([[H]])", "RULES"),
    ]
    outcome = cli("validate", "--instances", "day.json", "--solvers", ",".join(solvers), *QUICK)
    assert outcome.status == 0
    keys = "proven", "best_high", "best_normal", "runs", "hits", "short"
    assert [[row[key] for key in keys] for row in rows_of("o/validation.csv")] == [
        ["True", "1", "0", "2", "0", "2"],
        ["True", "1", "0", "2", "2", "0"],
        ["True", "1", "0", "0", "0", "0"],
    ]
    (table,) = Report(comparison_in("o")).validation
    assert (texts(table)[1], texts(table)[-4:]) == ("1/5 (1+0+0)", ["skipped", "–", "–", "–"])
    assert "old.py skipped 1 instance (day: it does not handle priorities)." in table.notes


def test_a_comparison_in_which_every_solver_is_skipped_has_a_report(cli):
    rest = DriverBreak(window=(0, 100), minutes=30)
    write("day.json", dump_instance(urgent_day(driver_break=rest)))
    outcome = cli("compare", "--instances", "day.json", "--solvers", solver("mine", "pass"), *QUICK)
    assert outcome.status == 0
    assert "it does not handle breaks" in Path("o/report.html").read_text("utf-8")
    assert {(row["status"], row["high"]) for row in rows_of("o/runs.csv")} == {("skipped", "")}

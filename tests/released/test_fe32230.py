"""Programs and files of release 1.2.0 (commit fe32230) keep working. Never edit them."""

import runpy
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from fdpbench import check, load
from fdpbench.contract.registry import parse_spec
from tests.support import rows_of

FILES = Path(__file__).with_name("fe32230")
DAY, TABLES = FILES / "day.json", FILES / "tables"


def test_a_program_runs(capsys):
    runpy.run_path(str(FILES / "program.py"))
    assert capsys.readouterr().out == "['optimal', 'feasible']\n"


def test_a_solver_with_tanker_rules_runs_and_replans(cli):
    solver = FILES / "solver.py"
    answer = cli("solve", DAY, "--solver", solver, "--json").json
    assert (answer["status"], answer["served"], answer["travel"]) == ("feasible", 4, 236)
    later = "--from", FILES / "plan.json", "--now", "06:30"
    answer = cli("solve", DAY, "--solver", f"{solver}:order=reversed", *later, "--json").json
    assert (answer["status"], answer["served"]) == ("feasible", 4)


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.sol", "plan.xlsx"])
def test_a_plan_file_opens(name):
    score = check(DAY, FILES / name)
    assert (score.feasible, score.served, score.travel) == (True, 4, 115)


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.sol"])
def test_a_plan_file_is_written_alike(cli, name):
    cli("solve", DAY, "--solver", "dp", "--out", name)
    assert Path(name).read_bytes() == (FILES / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "fingerprint"),
    [("day.json", "3a7b17823584433d"), ("straight.json", "a78c58209efa0285")],
)
def test_an_instance_file_opens_and_is_written_alike(cli, name, fingerprint):
    cli("convert", FILES / name, "--out", name)
    assert Path(name).read_bytes() == (FILES / name).read_bytes()
    assert load(name).fingerprint == fingerprint


def test_packed_roads_open(cli):
    cli("convert", FILES / "packed.json", "--out", "again.json")
    assert load(FILES / "packed.json").fingerprint == "1515b1f58330acbb"
    assert load("again.json").fingerprint == "1515b1f58330acbb"
    assert cli("solve", FILES / "packed.json", "--solver", "dp", "--json").json["travel"] == 404.6


@pytest.mark.parametrize(
    ("prefix", "options", "fingerprint"),
    [
        ("", ["--roads", TABLES / "roads.csv", "--cost", "cost"], "3a7b17823584433d"),
        ("placed-", ["--depots", TABLES / "depots.csv", "--detour", 1.3], "a78c58209efa0285"),
        ("placed-", ["--roads", TABLES / "matrix.csv"], "814b65f7d1f2f82c"),
    ],
)
def test_tables_keep_their_fingerprint(cli, prefix, options, fingerprint):
    stations, fleet = TABLES / f"{prefix}stations.csv", TABLES / f"{prefix}fleet.csv"
    cli("import", "--stations", stations, "--fleet", fleet, *options, "--out", "made.json")
    assert load("made.json").fingerprint == fingerprint


def test_a_workbook_keeps_its_fingerprint():
    assert load(TABLES / "valley.xlsx").fingerprint == "066264468c16d24c"


def test_a_store_opens_whole(cli):
    Path("old").mkdir()
    with closing(sqlite3.connect("old/store.sqlite")) as database:
        database.executescript((FILES / "store.sql").read_text())
    assert cli("report", "old").status == 0
    runs = rows_of("old/runs.csv")
    assert [(run["solver"], run["status"], run["travel"]) for run in runs] == [
        ("solver.py", "feasible", "236"),
        ("naive", "feasible", "115"),
        ("dp", "optimal", "115"),
    ]
    assert [check(DAY, Path("old", run["plan"])).travel for run in runs] == [236, 115, 115]
    assert {run[key] for run in runs for key in ("routes", "cpu_seconds", "primal_integral")} == {
        ""
    }
    assert [row["hits"] for row in rows_of("old/validation.csv")] == ["0", "1"]


def test_a_solver_file_keeps_its_version():
    """So a comparison that the release began goes on in the same column."""
    shutil.copy(FILES / "solver.py", "solver.py")
    assert parse_spec("solver.py").version.split(",")[0] in (FILES / "store.sql").read_text()

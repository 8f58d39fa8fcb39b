"""Programs and files of release 1.0.0 (commit 62fb374) keep working. Never edit them."""

import runpy
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from fdpbench import check, load
from fdpbench.experiment import store
from tests.support import rows_of, write

FILES = Path(__file__).with_name("62fb374")
TOWN = FILES / "town.json"
RUN_COLUMNS = (
    "instance,fingerprint,solver,seed,status,stations,served,travel,service,cost,fitness,bound,"
    "seconds,evaluations,plan,message,gap,shortfall,time_limit,max_evals,parameters"
)


def test_a_program_runs(capsys):
    runpy.run_path(str(FILES / "program.py"))
    assert capsys.readouterr().out.startswith("nowhere.json: ")
    assert Path("o/runs.csv").read_text().startswith(RUN_COLUMNS)


def test_a_one_file_solver_runs(cli):
    answer = cli("solve", TOWN, "--solver", FILES / "solver.py", "--json").json
    assert (answer["status"], answer["travel"], answer["cost"]) == ("feasible", 9.5, 2609.75)
    assert answer["routes"] == [{"vehicle": "Large", "stops": ["Öl", "007", "3"]}]


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.sol"])
def test_a_plan_file_opens_and_is_written_alike(cli, name):
    score = check(TOWN, FILES / name)
    assert (score.feasible, score.served, score.travel) == (True, 3, 9.5)
    cli("solve", TOWN, "--solver", "dp", "--out", name)
    assert Path(name).read_bytes() == (FILES / name).read_bytes()


def test_an_instance_file_opens_and_is_written_alike(cli):
    cli("convert", TOWN, "--out", "town.json")
    assert Path("town.json").read_bytes() == (FILES / "converted.json").read_bytes()
    assert load(TOWN).fingerprint == load("town.json").fingerprint == "9311f4730566a368"


@pytest.mark.parametrize(
    ("kind", "rounding", "fingerprint"),
    [
        ("EUC_2D", None, "a86be34af662e641"),
        ("EUC_2D", "none", "547b311c3c8f71d4"),
        ("EXACT_2D", None, "a86be34af662e641"),
        ("CEIL_2D", None, "c72db788db0de287"),
        ("CEIL_2D", "none", "c72db788db0de287"),
        ("FLOOR_2D", None, "df1989d15e4fb1e5"),
    ],
)
def test_the_fingerprint_of_a_vrplib_file_also_after_converting(cli, kind, rounding, fingerprint):
    write("a.vrp", (FILES / "ten.vrp").read_text().replace("EUC_2D", kind))
    cli("convert", "a.vrp", *(["--rounding", rounding] if rounding else []), "--out", "a.json")
    assert load("a.vrp", rounding=rounding).fingerprint == load("a.json").fingerprint == fingerprint


def test_a_store_opens_whole(cli):
    Path("old").mkdir()
    with closing(sqlite3.connect("old/store.sqlite")) as database:
        database.executescript((FILES / "store.sql").read_text())
    assert cli("report", "old").status == 0
    runs = rows_of("old/runs.csv")
    assert [(run["solver"], run["status"], run["travel"]) for run in runs] == [
        ("hcsa", "feasible", "3"),
        ("dp", "optimal", "3"),
    ]
    with store.reading(Path("old")) as kept:
        (member,), stored = kept.catalogued(), kept.runs()
    assert [check(member.instance, Path("old", run["plan"])).travel for run in runs] == [3, 3]
    assert [run.trace[-1].travel for run in stored] == [3, 3]

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import fdpbench
from fdpbench.formats.native.instance_json import dump_instance
from tests.formats.samples import COL
from tests.support import COMMAND, HARBOUR, line, rows_of, write

SCORE_KEYS = {
    "feasible",
    "stations",
    "served",
    "travel",
    "service",
    "cost",
    "fitness",
    "violations",
    "unserved",
}


def test_help_imports_no_heavy_library():
    code = "import sys, fdpbench.cli.app; print({'numpy', 'pandas', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_solve_then_check(cli):
    write("a.json", dump_instance(line()))
    solved = cli("solve", "a.json", "--solver", "dp", "--out", "p.json", "--json").json
    assert solved.keys() >= SCORE_KEYS | {
        "solver",
        "status",
        "seconds",
        "evaluations",
        "bound",
        "routes",
    }
    checked = cli("check", "a.json", "p.json", "--json")
    assert (checked.status, solved["status"], solved["travel"]) == (0, "optimal", 3)
    assert checked.json == {key: solved[key] for key in SCORE_KEYS}
    write("bad.csv", "vehicle,stop\n1,B\n1,C\n")
    refused = cli("check", "a.json", "bad.csv")
    assert (refused.status, "carries 13 l; its capacity is 10 l" in refused.out) == (1, True)


def test_a_closed_pipe_does_not_cost_the_plan(cli):
    command = [*COMMAND, "solve", "tiny/queen-8", "--solver", "mip", "--out", "plan.json"]
    unbuffered = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=unbuffered) as process:
        process.stdout.close()
    assert cli("check", "tiny/queen-8", "plan.json", "--json").json["served"] == 8


def test_solve_says_why_a_station_is_unserved(cli):
    write("a.json", dump_instance(line(fleet=[6, 6, 6])))
    outcome = cli("solve", "a.json", "--max-evals", 999)
    assert outcome.status == 0
    assert "station C is unserved: its order of 7 l is larger than any vehicle" in outcome.out


def test_convert_keeps_the_instance_and_its_options(cli):
    options = "--weights-seed", 3, "--vehicles", 5, "--slack", 10, "--legs", "direct"
    cli("convert", "dimacs/myciel5", *options, "--out", "a.json.gz")
    facts = cli("info", "a.json.gz", "--json").json
    assert facts == cli("info", "dimacs/myciel5", *options, "--json").json
    assert (facts["stations"], facts["roads"], facts["vehicles"], facts["components"]) == (
        47,
        236,
        5,
        1,
    )


def test_a_folder_wins_over_the_suite_and_the_output_says_so(cli):
    write("dimacs/square.col", COL)
    outcome = cli("compare", "--instances", "dimacs/", "--solvers", "naive", "--out", "o")
    assert ("using the folder" in outcome.err, "square" in outcome.out, "queen" in outcome.out) == (
        True,
        True,
        False,
    )


def test_the_paper_preset(cli):
    cli("compare", "--instances", "dimacs/queen6_6", "--preset", "paper", "--runs", 1, "--out", "o")
    runs = {run["solver"]: run for run in rows_of("o/runs.csv")}
    assert {name: run["evaluations"] for name, run in runs.items()} == {
        "hcsa": "50000",
        "naive": "1",
        "dbo": "1",
        "dbp": "1",
        "ga": "50000",
    }
    assert runs["ga"]["fingerprint"] == fdpbench.load("dimacs/queen6_6", legs="direct").fingerprint


@pytest.mark.parametrize(("stations", "methods"), [(8, "dp, mip"), (22, "partition, splits")])
def test_validate_names_the_two_methods_of_a_proof(cli, stations, methods):
    cli("generate", "--stations", stations, "--slack", 60, "--out", "a.json")
    outcome = cli(
        "validate", "--instances", "a.json", "--runs", 1, "--proof-time", 200, "--out", "o"
    )
    (line,) = rows_of("o/validation.csv")
    assert (outcome.status, line["proved_by"]) == (0, methods)
    assert f"optimal: {methods}" in Path("o/table4.md").read_text()


def test_validate_proves_or_brackets(cli):
    cli("generate", "--stations", 60, "--family", "random", "--slack", 0.2, "--out", "large.json")
    sources = "--instances", "tiny/random-6", "--instances", "large.json"
    outcome = cli(
        "validate", *sources, "--runs", 2, "--max-evals", 9000, "--proof-time", 0.5, "--out", "o"
    )
    small, large = rows_of("o/validation.csv")
    assert (outcome.status, small["proven"], small["hits"], small["mean_gap"]) == (
        0,
        "True",
        "2",
        "0",
    )
    assert (large["proven"], large["optimum_cost"], large["proved_by"]) == ("False", "", "")
    assert 0 < float(large["bound"]) < float(large["best_travel"])
    own = (run for run in rows_of("o/runs.csv") if run["instance"] == "large" and run["travel"])
    strongest = min(own, key=lambda run: (run["solver"] == "hcsa", float(run["travel"])))
    assert (large["hits"], large["best_travel"]) == ("0", strongest["travel"])
    assert float(large["best_gap"]) > 0
    assert "No proof was within reach on 1 instance" in outcome.out


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("compare --instances nowhere", "nowhere: there is no such file"),
        ("compare --instances empty", "empty: the folder holds no instance"),
        ("compare --instances tiny --instances bad.col", "bad.col: line 2"),
        ("compare --instances tiny --solvers hsca", "did you mean 'hcsa'"),
        ("compare --instances tiny --solvers hcsa:dupe=1", "no parameter 'dupe'"),
        ("compare --instances tiny --solvers hcsa:dup=0", "dup is '0'"),
        ("compare --instances tiny --solvers hcsa:rho=nan", "rho is 'nan'"),
        ("compare --instances tiny --solvers gone.py", "gone.py"),
        ("compare --instances tiny --time-limit 0", "--time-limit"),
        ("compare --instances tiny --solvers dbp --out bad.col", "it is a file"),
        ("solve queen6_6", "did you mean 'dimacs/queen6_6'"),
        ("solve tiny/random-6 --out plan.txt", "must end in"),
        ("solve tiny/random-6 --out plan.geojson", "needs coordinates"),
        ("report empty", "not an output folder"),
        ("study morris --instances tiny", "takes one instance"),
        ("generate --stations 0 --out a.json", "at least 1 station"),
    ],
)
def test_bad_input_gets_one_message_before_any_run(cli, command, words):
    Path("empty").mkdir()
    write("bad.col", "p edge 2 1\ne 1\n")
    outcome = cli(*command.split())
    errors = [text for text in outcome.err.splitlines() if not text.startswith("note:")]
    assert (outcome.status, outcome.out, len(errors), Path("reports").exists()) == (2, "", 1, False)
    assert words in errors[0]


def test_the_python_api_on_a_networkx_graph():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 5, 2: 5}, "demand")
    nx.set_edge_attributes(graph, 4, "cost")
    instance = fdpbench.from_networkx(graph, [fdpbench.Vehicle("T", 10, start=1)])
    runs = fdpbench.compare(instance, ["dp", "sisr"], runs=1, max_evals=100)
    assert runs[["solver", "served", "travel"]].to_numpy().tolist() == [
        ["dp", 2, 12],
        ["sisr", 2, 12],
    ]
    assert list(Path().iterdir()) == []


def test_a_suite_is_suggested_only_for_a_path_that_could_name_a_member(cli):
    assert "did you mean 'dimacs'" in cli("solve", "dimcas/queen6_6").err
    assert cli("solve", "instances/examples/valley.xlsx").err.endswith("built-in suite\n")


def test_the_examples_are_copied_but_never_over_a_changed_copy(cli):
    assert cli("examples", "e").status == cli("examples", "e").status == 0
    assert cli("info", "e/valley.xlsx").status == 0
    Path("e/valley.xlsx").unlink()
    changed = write("e/harbour/fleet.csv", "mine")
    outcome = cli("examples", "e")
    assert (outcome.status, changed.read_text(), Path("e/valley.xlsx").exists()) == (
        2,
        "mine",
        False,
    )
    assert f"{changed}: it differs from the example" in outcome.err
    assert cli("examples", "e", "--overwrite").status == 0
    assert changed.read_bytes() == (HARBOUR / "fleet.csv").read_bytes()

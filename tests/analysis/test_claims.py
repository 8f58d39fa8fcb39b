"""A claim that a checked plan contradicts is a fault, and a record needs the published terms."""

import pytest

import fdpbench
from fdpbench import Plan
from tests.support import line, rows_of, write

LIAR = """
from fdpbench import Result, Solver

class Liar(Solver):
    def solve(self, problem, run):
        {}
"""
GOOD, POOR = "[[0, 1], [2, 3]]", "[[1, 0], [2]]"
# Two small orders lie far out, and two large ones near. A third vehicle saves a long drive.
VRP = """NAME : {}
TYPE : CVRP
DIMENSION : 5
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 100 0
3 100 1
4 -10 0
5 -10 1.4
DEMAND_SECTION
1 0
2 4
3 4
4 6
5 6
"""
MIXED = "Route #1: 1 3\nRoute #2: 2 4\nCost {}\n"
APART = "Route #1: 1\nRoute #2: 2\nRoute #3: 3\nRoute #4: 4\nCost {}\n"


@pytest.mark.parametrize(
    ("body", "options"),
    [
        (f"run.improved({GOOD}); return Result({POOR}, True)", {}),
        (f"run.improved({GOOD}); return Result({POOR}, bound=4)", {}),
        (f"return Result({GOOD}) if run.seed else Result({POOR}, True)", {"jobs": 2}),
        (f"return Result({POOR}, True)", {"start": Plan.of({"1": "AB", "2": "CD"})}),
    ],
)
def test_solve_drops_a_refuted_claim(body, options):
    solution = fdpbench.solve(line(), str(write("liar.py", LIAR.format(body))), **options)
    assert (solution.status, solution.bound) == ("feasible", None)
    assert solution.contradictions[0].endswith("has travel 3")


@pytest.mark.parametrize("source", ["tiny/queen-8", "mine.vrp"])
def test_solve_holds_a_claim_against_the_record_and_the_published_plan(cli, source):
    write("mine.vrp", VRP.format("mine"))
    write("mine.sol", MIXED.format(440))
    write("liar.py", LIAR.format("return Result([[0]], optimal=True)"))
    outcome = cli("solve", source, "--solver", "liar.py", "--json", "--out", "plan.json")
    assert (outcome.status, outcome.json["status"]) == (1, "feasible")
    assert "liar.py calls 1 served" in outcome.err
    assert fdpbench.check(source, "plan.json").served == 1


def test_a_plan_for_the_same_instance_under_another_name_refutes(caplog):
    body = f"return Result({GOOD}) if problem.instance.name == 'b' else Result({POOR}, True)"
    solver = str(write("liar.py", LIAR.format(body)))
    runs = fdpbench.compare([line(name="a"), line(name="b")], solver, runs=1, jobs=1)
    assert runs["status"].tolist() == ["feasible", "feasible"]
    assert "a proof is refuted: a: liar.py calls 3 served" in caplog.text


@pytest.mark.parametrize(
    ("file", "name", "solution", "options", "mark"),
    [
        ("E-n5-k2", "any", MIXED.format(440), [], "optimal; 3 vehicles, published with 2"),
        ("renamed", "P-n5-k2", MIXED.format(440), [], "optimal; 3 vehicles, published with 2"),
        ("X-n5-k2", "X-n5-k2", MIXED.format(440), [], "new best, optimal"),
        ("A-n5-k3", "A-n5-k3", APART.format(440), [], "new best, optimal"),
        ("tai", "tai", MIXED.format(440.10), [], "optimal; published rounding: none"),
        ("tai", "tai", MIXED.format(440.10), ["--rounding", "none"], "new best, optimal"),
        ("bare", "bare", MIXED.partition("Cost")[0], [], "optimal; published rounding: unknown"),
        ("odd", "odd", MIXED.format(123), [], "optimal; published rounding: unknown"),
    ],
)
def test_a_record_counts_only_under_the_published_terms(cli, file, name, solution, options, mark):
    write(f"{file}.vrp", VRP.format(name))
    write(f"{file}.sol", solution)
    first = cli("compare", "--instances", f"{file}.vrp", "--solvers", "dp", "--out", "o", *options)
    for printed in (first.out, cli("report", "o").out):
        assert (f"  {mark}  " in printed, "new best" in printed) == (True, "new best" in mark)
    assert rows_of("o/runs.csv")[0]["gap"] == "0"


@pytest.mark.parametrize(
    "commands", [[["lie", "truth"]], [["lie"], ["truth"]], [["truth"], ["lie"]]]
)
def test_record_names_a_proof_that_another_folder_refutes(cli, commands):
    for name, answer in (("lie", f"{POOR}, True"), ("truth", GOOD)):
        solver = write(f"{name}.py", LIAR.format(f"return Result({answer})"))
        fdpbench.compare(line(), str(solver), runs=1, out=name)
    *_, last = [cli("record", *folders, "--to", "record") for folders in commands]
    assert (last.status, last.out, "calls 3 served at cost 1 optimal" in last.err) == (1, "", True)

"""A column never mixes two versions of a solver."""

import os
import subprocess
from pathlib import Path

import pytest

import fdpbench
from fdpbench.contract.registry import parse_spec
from tests.support import COMMAND_WITHOUT_FIGURES, line, rows_of, write

SOLVER = """
import importlib, sys
from pathlib import Path
from fdpbench import Result, Solver
{top}

class Mine(Solver):
    def solve(self, problem, run):
        {inside}
        return Result([[0]], message=WORD)
"""
WAYS = {
    "at the top": ("from helper import WORD", "pass", "helper.py"),
    "in a function": ("", "from helper import WORD", "helper.py"),
    "through another module": ("from relay import WORD", "pass", "helper.py"),
    "in a package": ("from pack.outer import WORD", "pass", "pack/inner.py"),
    "in plain folders": ("", "from bare.deep.inner import WORD", "bare/deep/inner.py"),
    "by a computed name": ("WORD = importlib.import_module('hel' + 'per').WORD", "", "helper.py"),
    "on a path that a run adds": (
        "",
        "sys.path.append(str(Path(__file__).parent / 'late')); from lately import WORD",
        "late/lately.py",
    ),
    "by its place": (
        "import runpy; WORD = runpy.run_path(Path(__file__).with_name('placed.py'))['WORD']",
        "",
        "placed.py",
    ),
    "on an added path": (
        "sys.path.insert(0, str(Path(__file__).parent / 'lib'))",
        "from added import WORD",
        "lib/added.py",
    ),
}


def project(folder, way, word):
    top, inside, helper = WAYS[way]
    write(f"{folder}/relay.py", "from helper import WORD")
    write(f"{folder}/pack/__init__.py", "")
    write(f"{folder}/pack/outer.py", "from .inner import WORD")
    write(f"{folder}/{helper}", f"WORD = {word!r}")
    return str(write(f"{folder}/mine.py", SOLVER.format(top=top, inside=inside)))


@pytest.mark.parametrize("way", WAYS)
def test_editing_an_imported_module_makes_a_new_version(way):
    old = parse_spec(project("a", way, "old"))
    assert fdpbench.solve(line(), "a/mine.py").message == "old"
    new = parse_spec(project("a", way, "new"))
    assert fdpbench.solve(line(), "a/mine.py").message == "new"
    assert old.version != new.version == parse_spec(project("elsewhere", way, "new")).version


def test_a_file_that_is_not_imported_is_no_part_of_the_version():
    before = parse_spec(project("a", "at the top", "old")).version
    write("a/relay.py", "WORD = 'unused'")
    assert parse_spec("a/mine.py").version == before


def test_two_solvers_with_modules_of_one_name_stay_apart_in_one_worker():
    solvers = [project(f"{n}{w}", way, f"{n}{w}") for n, way in enumerate(WAYS) for w in "ab"]
    runs = fdpbench.compare([line(), line(name="again")], solvers, runs=1, jobs=1)
    assert runs["message"].tolist() == [Path(solver).parent.name for solver in solvers] * 2


def test_an_edit_during_a_comparison_does_not_reach_it():
    vandal = "open('a/helper.py', 'w').write('WORD = \"new\"'); import os; os._exit(1)"
    write("vandal.py", SOLVER.format(top="", inside=vandal))
    solvers = ["vandal.py", project("a", "in a function", "old")]
    runs = fdpbench.compare(line(), solvers, runs=1, jobs=1, out="o")
    assert runs["message"].tolist()[1] == "old"
    runs = fdpbench.compare(line(), solvers[1], runs=1, jobs=1, out="o")
    assert (runs["message"].tolist()[1:], runs["solver"].nunique()) == (["old", "new"], 3)


def test_a_registered_solver_that_is_edited_in_place_gets_a_new_column():
    write("site/mine-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    write("site/mine-1.0.dist-info/entry_points.txt", "[fdpbench.solvers]\nmine = mine:Mine\n")
    command = "compare --instances tiny/queen-8 --solvers mine --runs 1 --out o"
    for word in ("old", "newer"):
        project("site", "at the top", word)
        variables = os.environ | {"PYTHONPATH": str(Path("site").resolve())}
        subprocess.run([*COMMAND_WITHOUT_FIGURES, *command.split()], env=variables, check=True)
    assert [run["message"] for run in rows_of("o/runs.csv")] == ["old", "newer"]

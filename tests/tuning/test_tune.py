import subprocess
from pathlib import Path

import pytest

from tests.experiment.test_resuming import stored, wait_until
from tests.support import COMMAND, rows_of, write

pytest.importorskip("optuna")

SOLVER = """
import time
from fdpbench import Result, Solver

class Knob(Solver):
    '''Only with `turns` from 6 up does it sort its stops along the line.'''

    turns: int = 0
    idle: bool = False

    def solve(self, problem, run):
        open("calls", "a").write(f"{problem.instance.name} {run.seed} {self}\\n")
        time.sleep(0.02)
        stops = sorted(range(problem.stations), key=lambda s: s if self.turns >= 6 else s % 3)
        return Result([stops])
"""
TUNE = "tune --instances lines --solver knob.py --runs 3 --trials 12 --vary idle"


@pytest.fixture(autouse=True)
def _lines():
    write("knob.py", SOLVER)
    for size in range(5, 14):
        rows = "".join(f"{node} {node} 0\n" for node in range(1, size + 1))
        write(
            f"lines/{size}.tsp",
            f"TYPE: TSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}",
        )


def test_it_is_killed_resumes_and_judges_on_other_instances(cli):
    command = [*TUNE.split(), "--vary", "turns=0..9", "--out", "o", "--jobs", "1"]
    with subprocess.Popen([*COMMAND, *command]) as process:
        wait_until(lambda: stored("o") >= 30)
        process.kill()
    kept = stored("o")
    Path("calls").unlink()
    answer = cli(*command, "--json").json
    calls = Path("calls").read_text().splitlines()
    assert kept + len(calls) - stored("o") in (0, 1)  # the killed worker may have begun one more
    assert int(answer["spec"].rpartition("=")[2]) >= 6
    assert (answer["tuned_gap"], answer["default_gap"] > 10, answer["better"]) == (0, True, True)
    assert (answer["held_out"], answer["pruned"] > 0) == (["6", "9", "12"], True)
    on_held_out = {
        r["solver"] for r in rows_of("o/runs.csv") if r["instance"] in answer["held_out"]
    }
    assert on_held_out == {"knob.py", answer["spec"]}


def test_it_says_when_no_difference_is_found(cli):
    assert "No difference is found" in cli(*TUNE.split(), "--trials", 2).out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--vary turn=1..2", "no parameter 'turn' (did you mean 'turns'?)"),
        ("--vary turns", "it needs a range"),
        ("--vary turns=5..1", "must rise"),
        ("--vary turns=1..2.5", "whole number"),
        ("--vary idle", "given twice"),
        ("--test lines/5.tsp", "5 is in both"),
    ],
)
def test_bad_input_is_refused_before_any_run(cli, options, words):
    outcome = cli(*TUNE.split(), *options.split())
    assert (outcome.status, words in outcome.err, Path("calls").exists()) == (2, True, False)

"""A solver that misbehaves costs its own run, and nothing else."""

import subprocess
from pathlib import Path

import psutil
import pytest

from tests.support import COMMAND, rows_of, write

pytestmark = pytest.mark.workers

SOLVER = """
import ctypes, os, subprocess, sys, time
from fdpbench import Result, Solver

class Bad(Solver):
    def solve(self, problem, run):
        open("pids", "a").write(f"{{os.getpid()}} ")
        {}
"""
SPAWN = "open('pids', 'a').write(f\"{subprocess.Popen(['sleep', '99']).pid} \")"
KINDS = {
    "raises": ("1 / 0", "error", "ZeroDivisionError"),
    "exits": ("sys.exit(3)", "error", "SystemExit"),
    "dies": ("os._exit(7)", "error", "exit status 7"),
    "crashes": ("ctypes.string_at(0)", "error", "signal 11"),
    "hangs": (f"{SPAWN}; time.sleep(99)", "timeout", "stopped after"),
    "eats": ("kept = b'x' * 2**30; time.sleep(99)", "error", "memory limit"),
    "prints": ("print('NOISE'); os.write(1, b'NOISE'); return Result([[0]])", "feasible", ""),
    "spawns": (f"{SPAWN}; return Result([[0]])", "feasible", ""),
    "nonsense": ("return 42", "invalid", "not a fdpbench.Result"),
    "strays": ("return Result([[0, 99]])", "invalid", "stop 99"),
    "repeats": ("return Result([[0], [0]], optimal=True)", "invalid", "served 2 times"),
    "declines": ("return Result()", "no_plan", ""),
}


def running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_each_kind_of_misbehaviour_beside_a_good_solver():
    write("good.py", SOLVER.format("return Result([[0], [1]])"))
    names = [str(write(f"{kind}.py", SOLVER.format(body))) for kind, (body, *_) in KINDS.items()]
    limits = ["--runs", "1", "--timeout", "5", "--memory-limit", "0.5", "--out", "o"]
    command = [
        "compare",
        "--instances",
        "tiny/random-6",
        "--solvers",
        ",".join([*names, "good.py"]),
    ]
    done = subprocess.run(COMMAND + command + limits, capture_output=True, text=True, check=False)
    runs = {run["solver"].removesuffix(".py"): run for run in rows_of("o/runs.csv")}
    for kind, (_, status, message) in KINDS.items():
        assert (kind, runs[kind]["status"], message in runs[kind]["message"]) == (
            kind,
            status,
            True,
        )
    assert (runs["good"]["served"], runs["repeats"]["served"]) == ("2", "")
    assert (done.returncode, "NOISE" in done.stdout, "Traceback" in done.stderr) == (
        1,
        False,
        False,
    )
    assert "runs failed" in Path("o/report.html").read_text()
    assert not any(running(int(pid)) for pid in Path("pids").read_text().split())


@pytest.mark.parametrize(
    ("claim", "words"),
    [("Result([[0]], optimal=True)", "optimal, but"), ("Result(bound=1e6)", "lower bound 1000000")],
)
def test_a_false_proof_is_a_loud_error(cli, claim, words):
    write("liar.py", SOLVER.format(f"return {claim}"))
    outcome = cli(
        "validate", "--instances", "tiny/queen-8", "--solvers", "liar.py", "--runs", 1, "--out", "o"
    )
    assert (outcome.status, "a proof is refuted" in outcome.err, words in outcome.err) == (
        1,
        True,
        True,
    )
    assert [run["status"] for run in rows_of("o/runs.csv") if run["solver"] == "liar.py"] != [
        "optimal"
    ]

import resource
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest

import fdpbench
from fdpbench.experiment import store
from fdpbench.jobs.publish import merge
from tests.experiment.test_failures import running
from tests.support import COMMAND_WITHOUT_FIGURES, line, rows_of, write

SLOW = """
import random, time
from fdpbench import Result, Solver

class Slow(Solver):
    def solve(self, problem, run):
        time.sleep(0.03)
        return Result([[random.Random(run.seed).choice(problem.suits(0).nonzero()[0])]])
"""
RUNS = 30
EXPERIMENT = [
    "compare",
    "--instances",
    "tiny/planar-16",
    "--solvers",
    "slow.py,hcsa",
    "--max-evals",
    "300",
]
EXPERIMENT += ["--runs", str(RUNS)]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    write(folder / "slow.py", SLOW)
    process = start("--jobs", "1", "--out", "whole", cwd=folder)
    process.communicate()
    assert process.returncode == 0
    return results(folder / "whole")


@pytest.fixture
def expected(undisturbed):
    write("slow.py", SLOW)
    return undisturbed


def results(folder):
    runs = rows_of(f"{folder}/runs.csv")
    return [
        (run["solver"], run["seed"], run["status"], Path(folder, run["plan"]).read_text())
        for run in runs
    ]


def stored(folder):
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"file:{folder}/store.sqlite?mode=rw", uri=True)) as database,
    ):
        return database.execute("SELECT count(*) FROM runs").fetchone()[0]
    return 0


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start(*options, **settings):
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*COMMAND_WITHOUT_FIGURES, *EXPERIMENT, *options], **pipes, **settings)


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_killed_comparison_resumes_to_the_same_results(cli, expected, sent, status):
    process = start("--out", "o", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_until(lambda: stored("o") >= 4)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(sent)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode == status
    wait_until(lambda: not any(running(child.pid) for child in children), 10)
    assert 4 <= (kept := stored("o")) < 2 * RUNS
    assert f"{kept} of {2 * RUNS} runs are stored already" in cli(*EXPERIMENT, "--out", "o").err
    assert results("o") == expected


def test_a_full_disk_loses_nothing(cli, expected):
    process = start(
        "--out", "o", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (60_000,) * 2)
    )
    assert "the same command does the rest" in process.communicate()[1]
    assert (process.returncode, 0 < stored("o") < 2 * RUNS) == (2, True)
    assert cli(*EXPERIMENT, "--out", "o").status == 0
    assert results("o") == expected


def test_two_commands_on_one_folder(expected):
    processes = [start("--out", "o") for _ in range(2)]
    assert sum("stored already" in process.communicate()[1] for process in processes) == 1
    assert [process.returncode for process in processes] == [0, 0]
    assert results("o") == expected


def test_a_cluster_gives_the_same_plans_though_a_worker_is_killed(expected):
    distributed = pytest.importorskip("distributed")
    dask, quiet = [sys.executable, "-m", "dask"], {"stderr": subprocess.DEVNULL}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    servers = [
        subprocess.Popen(
            [*dask, "scheduler", *local, "--port", "0", "--scheduler-file", "at.json"], **quiet
        )
    ]
    try:
        with distributed.Client(scheduler_file="at.json", timeout=60) as client:
            address = client.scheduler.address
            Path("elsewhere").mkdir()
            worker = [*dask, "worker", address, *local, "--nthreads", "1", "--no-nanny"]
            servers += [subprocess.Popen(worker, cwd="elsewhere", **quiet) for _ in range(2)]
            client.wait_for_workers(2, timeout=60)
        process = start("--scheduler", address, "--out", "o")
        wait_until(lambda: stored("o") >= 4)
        Path("slow.py").unlink()
        servers[1].kill()
        assert stored("o") < 2 * RUNS
        assert (process.communicate(timeout=120)[1].count("Traceback"), process.returncode) == (
            0,
            0,
        )
        assert results("o") == expected
    finally:
        for server in servers:
            server.kill()
            server.wait()


def test_what_changed_is_never_reused_or_mixed(caplog):
    def compare(instance=None, solver="hcsa", **changes):
        caplog.clear()
        settings = {"runs": 2, "max_evals": 50, "out": "o", "jobs": 1} | changes
        return fdpbench.compare(instance or line(), solver, **settings)

    first = compare()
    assert compare(runs=3)["seconds"].tolist()[:2] == first["seconds"].tolist()
    assert "2 of 3 runs are stored" in caplog.text
    compare(max_evals=60)
    runs = compare(line(fleet=[10, 11]))
    assert "stored" not in caplog.text
    assert runs.groupby(["instance", "solver"]).size().sort_values().tolist() == [2, 2, 3]
    assert {*runs["solver"]} == {"hcsa [50 evaluations]", "hcsa [60 evaluations]"}


def test_folders_merge_and_stand_alone(cli):
    cli("convert", "tiny/queen-8", "--out", "mine.json")
    for solver in ("naive", "dbp"):
        cli("compare", "--instances", "mine.json", "--solvers", solver, "--out", solver)
    Path("mine.json").unlink()
    assert cli("report", "naive", "dbp", "naive", "--out", "both").status == 0
    assert results("both") == results("naive") + results("dbp")


def test_a_newer_store_asks_for_an_upgrade():
    with store.writing(Path("o")), closing(sqlite3.connect("o/store.sqlite")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(fdpbench.InputError, match="upgrade fdpbench"):
        merge([Path("o")], Path("o"))

"""Containers, other systems, other kinds of number, and caches that cannot be trusted."""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath

import numpy as np
import pytest

import fdpbench
from fdpbench.contract import registry
from fdpbench.experiment import machine
from fdpbench.experiment.store import sqlite_address
from fdpbench.experiment.workers.worker import Limits
from tests.support import line, rows_of, write

pytestmark = pytest.mark.workers

PID = """
import os
from fdpbench import Result, Solver
class Pid(Solver):
    counts_evaluations = True
    def solve(self, problem, run):
        return Result([[0]], message=str(os.getpid()))
"""


def test_numpy_numbers_and_a_path_in_sys_path(cli, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, Path()])
    numbers = {"max_evals": np.int64(1000), "runs": np.int32(1), "time_limit": np.float32(9)}
    runs = fdpbench.compare(line(), str(write("pid.py", PID)), out="o", **numbers)
    assert runs[["status", "max_evals"]].to_numpy().tolist() == [["feasible", 1000]]
    with closing(sqlite3.connect("o/store.sqlite")) as database, database:
        spoilt = '"max_evals": 1000', '"max_evals": "np.int64(1000)"'
        database.execute("UPDATE runs SET record = replace(record, ?, ?)", spoilt)
        assert "np.int64" in database.execute("SELECT record FROM runs").fetchone()[0]
    assert (cli("report", "o").status, rows_of("o/runs.csv")[0]["max_evals"]) == (0, "1000")


def test_a_worker_behind_a_launcher_is_kept(monkeypatch):
    launcher = write("python", f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher.resolve()))
    runs = fdpbench.compare(line(), str(write("pid.py", PID)), runs=3, jobs=1)
    assert (runs["status"].tolist(), runs["message"].nunique()) == (["feasible"] * 3, 1)


def test_windows_paths():
    assert sqlite_address(PureWindowsPath(r"\\nas\runs\a b")) == "file:////nas/runs/a%20b"
    assert sqlite_address(PureWindowsPath(r"C:\runs")) == "file:///C:/runs"
    assert registry.parse_spec(r"mip:write=C:\m.lp").parameters == (("write", r"C:\m.lp"),)


@pytest.mark.parametrize(
    "files",
    [
        {"job/memory.max": 2**30, "job/step/memory.max": "max", "cpu.max": "150000 100000"},
        {
            "memory/memory.limit_in_bytes": 2**30,
            "cpu/cpu.cfs_quota_us": 50_000,
            "cpu/cpu.cfs_period_us": 100_000,
        },
    ],
)
def test_the_defaults_keep_to_a_containers_limits(monkeypatch, files):
    monkeypatch.setattr(machine, "ROOT", Path.cwd())
    write("proc/self/cgroup", "0::/job/step\n4:memory:/box\n3:cpu,cpuacct:/box\n")
    for name, value in files.items():
        write(f"sys/fs/cgroup/{name}", str(value))
    assert (machine.usable_cores(), Limits().bytes(1)) == (1, 0.8 * 2**30)


def test_an_adapters_version_includes_its_librarys():
    assert registry.parse_spec("pyvrp").version.startswith(f"{fdpbench.__version__}, pyvrp 0.")


def test_a_built_in_solver_that_fails_to_load_stops_a_comparison(cli, monkeypatch):
    broken = registry.EntryPoint("lost", "fdpbench_solvers.lost:Lost", registry.GROUP)
    monkeypatch.setattr(registry, "_registered", lambda: {"lost": broken})
    outcome = cli("compare", "--instances", "tiny/random-6")
    assert (outcome.status, "cannot be loaded" in outcome.err) == (2, True)

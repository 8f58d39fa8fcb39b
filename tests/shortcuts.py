"""What is slow, and what most tests of a command are not about.

A test that is about `workers` or `figures` has that mark, or lies in a marked folder.
"""

import threading
from functools import cache

import jinja2
import pytest
import typer.main

from fdpbench import Problem
from fdpbench.experiment.unchecked_run import run_solver
from fdpbench.experiment.workers.worker import Worker

MARKED_FOLDERS = {"workers": ("released",), "figures": ("report", "released")}


@pytest.fixture(autouse=True, scope="session")
def _the_command_line_is_built_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(typer.main, "get_command", cache(typer.main.get_command))
        yield


@pytest.fixture(autouse=True, scope="session")
def _each_template_is_compiled_once():
    compiled, compile_anew = {}, jinja2.Environment.compile

    def compile_once(environment, *source):
        if source not in compiled:
            compiled[source] = compile_anew(environment, *source)
        return compiled[source]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jinja2.Environment, "compile", compile_once)
        yield


def _is_about(request, mark):
    return request.node.get_closest_marker(mark) or request.path.parent.name in MARKED_FOLDERS[mark]


@pytest.fixture(autouse=True)
def _built_in_solvers_run_in_this_process(request, monkeypatch):
    """A new process takes seconds to load a solver. A test's own solvers still get one."""
    if _is_about(request, "workers"):
        return
    in_a_worker, one_at_a_time = Worker.run, threading.Lock()

    def run(worker, task):
        if task.spec.source:
            return in_a_worker(worker, task)
        with one_at_a_time:
            problem, budget = Problem.of(task.instance), task.budget
            return run_solver(
                problem, task.spec, task.seed, budget, lambda: None, task.start, cores=task.cores
            )

    monkeypatch.setattr(Worker, "start", lambda worker, solver: None)
    monkeypatch.setattr(Worker, "run", run)


@pytest.fixture(autouse=True)
def _the_report_has_no_figures(request, monkeypatch):
    if not _is_about(request, "figures"):
        monkeypatch.setattr("fdpbench.report.page._saved", lambda *figure: "")

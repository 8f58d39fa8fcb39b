"""With several jobs, a solver that shares cores gets one run on all of them."""

import pytest

from fdpbench import Result, Run, Solver, solve
from fdpbench.experiment import machine
from fdpbench.experiment.workers.worker import Limits

pytestmark = pytest.mark.workers


class Sharing(Solver):
    least: int = 0
    counts_evaluations = True

    def shares_cores(self, problem):
        return problem.stations >= self.least

    def solve(self, problem, run):
        return Result([], evaluations=1, message=f"{run.cores} cores")


class Unseeded(Sharing):
    seeded = False


class Undecided(Sharing):
    def shares_cores(self, problem):
        raise RuntimeError("no idea")


@pytest.mark.parametrize(
    ("solver", "jobs", "runs", "cores"),
    [
        (Sharing(), 1, 1, 1),
        (Sharing(), 2, 1, 2),
        (Sharing(least=9), 2, 2, 1),
        (Unseeded(), 3, 1, 3),
        (Undecided(), 2, 2, 1),
    ],
)
def test_the_jobs_become_runs_or_cores(solver, jobs, runs, cores):
    found = solve("tiny/queen-8", solver, jobs=jobs, max_evals=1)
    assert (found.evaluations, found.message) == (runs, f"{cores} cores")


def test_replanning_shares_cores_too():
    start = solve("tiny/queen-8", "naive").plan
    assert solve("tiny/queen-8", Sharing(), jobs=2, start=start).message == "2 cores"


def test_a_run_on_all_cores_has_the_memory_of_all():
    assert Limits(memory=1.5).bytes(4, cores=4) == 6 * 2**30
    assert Limits().bytes(64, cores=64) == pytest.approx(0.8 * machine.usable_memory())


def test_a_run_has_one_core_unless_it_is_told():
    assert Run(0, 1.0, None, None).cores == 1

"""The program of a worker process: read a request, run the solver, write what it returned."""

import faulthandler
import os
import pickle
from contextlib import suppress
from pathlib import Path

from ...contract.problem import Problem
from ...contract.registry import parse_spec
from ...errors import InputError
from ..unchecked_run import run_solver

STARTED = "started"


def main() -> None:
    # The channel moves to private descriptors, so that a solver may print and read as it likes.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable()
    with suppress(OSError):  # when memory runs out, Linux should pick a worker, not the bench
        Path("/proc/self/oom_score_adj").write_text("1000")

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    def started() -> None:
        reply(STARTED)

    with suppress(EOFError, BrokenPipeError):
        reply(os.getpid())
        while True:
            if isinstance(request := pickle.load(requests), str):
                _load_ahead(request)
                continue
            instance, spec, seed, budget, start, timeout, cores = request
            if instance is not None:
                problem = Problem.of(instance)
            reply(run_solver(problem, spec, seed, budget, started, start, timeout, cores))


def _load_ahead(solver: str) -> None:
    """While the bench reads the instance. It will report a fault in the spec itself."""
    with suppress(InputError):
        if ".py" not in solver:
            parse_spec(solver)


if __name__ == "__main__":
    main()

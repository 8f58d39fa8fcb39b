"""Running a program that has no time limit, such as FILO2, with its iterations fitted to one."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

import fdpbench
from fdpbench.outside.program_file import read_program_file

TRIAL_ITERATIONS = 3_000
CORES = 2


def counts_iterations(peer: Path) -> bool:
    file = read_program_file(peer)
    return file.uses("max_evals") and not file.uses("time_limit")


def fitted_runs(peer: Path, instances: list[Path], seconds: float, seeds: int) -> pd.DataFrame:
    with ThreadPoolExecutor(CORES) as pool:
        runs = pool.map(lambda path: _runs_on(peer, path, seconds, seeds), instances)
        return pd.DataFrame([run for some in runs for run in some])


def _runs_on(peer: Path, path: Path, seconds: float, seeds: int) -> list[dict]:
    """Two trials give its seconds to start and for an iteration. Each run corrects the latter."""
    instance, runs = fdpbench.load(path), []

    def solve(iterations: int, seed: int) -> fdpbench.Solution:
        return fdpbench.solve(instance, str(peer), max_evals=iterations, seed=seed)

    start = solve(1, 0).seconds
    iterations, took = TRIAL_ITERATIONS, solve(TRIAL_ITERATIONS, 0).seconds
    for seed in range(seeds):
        iterations = max(1, round(iterations * (seconds - start) / max(took - start, 0.01)))
        solution = solve(iterations, seed)
        took, score = solution.seconds, solution.score
        runs.append(
            {
                "instance": instance.name,
                "solver": str(peer),
                "status": solution.status,
                "seconds": took,
                "stations": len(instance.stations),
                "served": score.served if score else 0,
                "travel": score.travel if score else None,
            }
        )
    return runs

"""The sizes of legs, orders and plans, from which solvers set temperatures and penalties."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Ints

_SAMPLE = 500


def typical_leg(problem: Problem) -> float:
    """The mean cost from a station to the two nearest others that cost anything; else 1."""
    n = problem.stations
    sample = problem.legs[: n : max(1, n // _SAMPLE), :n]
    nearest = np.sort(np.where(sample > 0, sample, np.inf), axis=1)[:, :2]
    known = nearest[np.isfinite(nearest)]
    return float(known.mean()) if known.size else 1.0


def typical_order(demand: Ints) -> float:
    """The mean of the demands that are not zero; else 1."""
    return float(demand[demand > 0].mean()) if demand.any() else 1.0


def most_travel(problem: Problem) -> float:
    """No plan travels more: each station, reload and vehicle's end, reached by its dearest leg."""
    dearest = np.max(problem.legs, axis=0, initial=0, where=np.isfinite(problem.legs))
    legs = dearest[: problem.stations].sum() + dearest[problem.end].sum()
    reloads = min(problem.stations, problem.max_trips.sum() - problem.vehicles)
    reloads += problem.starts_empty.sum()
    legs += reloads * dearest[problem.stations :].max()
    return float(problem.cost_factor.max() * legs + problem.fixed_cost.sum())


def typical_stop(problem: Problem) -> float:
    """The minutes of a mean stop and of the drive to its nearest other; else 1."""
    n = problem.stations
    drives = problem.times[: n : max(1, n // _SAMPLE), :n]
    nearest = np.where(drives > 0, drives, np.inf).min(axis=1)
    known = nearest[np.isfinite(nearest)]
    return float(problem.service_time.mean() + (known.mean() if known.size else 0)) or 1.0

"""How each run improved over time: its trace, and its primal integral."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..experiment.checked_run import CheckedRun
from ..model.ranking import Standing

CAP = 1.1
"""In the primal integral, no plan counts as worse than this times the best."""


class Step(NamedTuple):
    """A plan that beats all that its run had before."""

    seconds: float | None
    evaluations: int | None
    standing: Standing
    gap: float


def improvements(run: CheckedRun, best: Standing | None) -> Iterator[Step]:
    held = None
    for point in run.trace:
        standing = point.standing(run.stations)
        if held is None or standing.beats(held):
            held, gap = standing, standing.gap(best) if best else math.nan
            yield Step(point.seconds, point.evaluations, standing, gap)


def primal_integral(run: CheckedRun, best: Standing | None) -> float:
    """That of the DIMACS challenge, from 0 to 10.

    NaN without a time limit or a full best plan, and for a run that reported only its last plan.
    Runs from a store of version 1 have no CPU time, and their traces are too coarse.
    """
    limit = run.time_limit
    if not (limit and best and best.complete and best.travel > 0):
        return math.nan
    if len(run.trace) < 2 or run.cpu_seconds is None:
        return math.nan
    area, since, travel = 0.0, 0.0, CAP * best.travel
    for point in run.trace:
        is_better = point.served == run.stations and point.travel < travel
        if is_better and point.seconds is not None and point.seconds <= limit:
            area += travel * (point.seconds - since)
            since, travel = point.seconds, point.travel
    area += travel * (limit - since)
    return max(0.0, round(100 * (area / limit / best.travel - 1), 10))

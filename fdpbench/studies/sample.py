"""The runs of one variant on one instance, and the figures that studies take from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import stats

from ..experiment.checked_run import CheckedRun
from ..model.arrays import Floats
from ..model.checker import fitness_of
from ..model.instance import Instance
from ..model.ranking import Standing
from ..report.tables.comparison import mean_and_spread
from ..report.tables.grid import Cell, number, share
from .claims import Claim, Sentence

# With three runs a side, the Mann-Whitney test cannot get below p = 0.1.
_FEWEST_RUNS = 4


@dataclass(frozen=True)
class Sample:
    instance: Instance
    runs: list[CheckedRun]

    @classmethod
    def pooled(cls, samples: Iterable["Sample"]) -> "Sample":
        samples = list(samples)
        return cls(samples[0].instance, [run for sample in samples for run in sample.runs])

    @property
    def standings(self) -> list[Standing]:
        return [run.standing for run in self.runs if run.standing]

    @property
    def best(self) -> Standing | None:
        return min(self.standings, key=lambda standing: standing.order, default=None)

    @property
    def fitness(self) -> Floats:
        return np.array([run.fitness for run in self.runs], float)

    @property
    def travel(self) -> list[float]:
        """Of the runs that serve every station."""
        return [standing.travel for standing in self.standings if standing.complete]

    @property
    def seconds(self) -> float:
        return float(np.mean([run.seconds or 0 for run in self.runs]))

    def counter(self, name: str) -> Floats:
        return np.array([run.counters[name] for run in self.runs])

    @property
    def long_searches(self) -> float:
        """For each decode."""
        return float(
            self.counter("long_searches").sum() / sum(r.evaluations or 0 for r in self.runs)
        )

    @property
    def success(self) -> float:
        """The percentage of the assignment scheme's searches that found a vehicle."""
        found, made = (float(self.counter(key).sum()) for key in ("successes", "searches"))
        return 100 * found / made if made else math.nan

    @property
    def spread(self) -> float:
        """The mean leg between two stations of one vehicle, in % of that between any two."""
        n, point = len(self.instance.stations), self.instance.station_point
        legs = np.ma.masked_invalid(self.instance.leg_costs[:n, :n] + np.diag(np.full(n, np.nan)))
        routes = (route for run in self.runs if run.plan for route in run.plan.routes)
        groups = ([point[stop] for stop in route.stops] for route in routes)
        inside = np.concatenate([[], *(legs[np.ix_(g, g)].compressed() for g in groups)])
        return float(100 * inside.mean() / legs.mean()) if inside.any() else math.nan

    def cells(self) -> list[Cell]:
        """Under TITLES. The travel is that of the runs that serve all."""
        runs = len(self.runs)
        return [
            share(len(self.travel), runs),
            number(self.fitness.min(), 2),
            mean_and_spread(*_moments(self.fitness.tolist()), runs, runs),
            mean_and_spread(*_moments(self.travel), runs, runs),
        ]

    def median_curve(self, clock: str, times: Floats) -> Floats:
        """The median fitness of the best plan so far, by "iteration" or "evaluations"."""
        curves = []
        for run in self.runs:
            points = [point for point in run.trace if getattr(point, clock) is not None]
            fitness = [math.inf, *(fitness_of(run.stations, p.served, p.cost) for p in points)]
            reached = np.searchsorted([getattr(p, clock) for p in points], times, side="right")
            curves.append(np.array(fitness)[reached])
        return np.asarray(np.quantile(curves, 0.5, axis=0, method="lower"))


TITLES = ("all served", "best fitness", "mean fitness", "mean travel")
"""The headings of `Sample.cells`."""


def _moments(values: list[float]) -> tuple[float, float]:
    if not values or not np.isfinite(values).all():
        return math.nan, math.nan
    return float(np.mean(values)), float(np.std(values, ddof=1)) if len(values) > 1 else math.nan


def ranks_of(samples: list[Sample]) -> list[Floats]:
    """Each run's rank among the runs of all the samples, 1 for the best plan."""
    orders = [standing.order for sample in samples for standing in sample.standings]
    place = {order: index for index, order in enumerate(sorted(orders))}
    ranks = stats.rankdata([place[order] for order in orders])
    return np.split(ranks, np.cumsum([len(sample.standings) for sample in samples])[:-1])


def versus(names: tuple[str, str], first: Sample, second: Sample) -> Sentence:
    """A sentence on which of two samples has the better plans, and whether that is chance."""
    ranks = ranks_of([first, second])
    if ranks[0].mean() == ranks[1].mean():
        return f"{names[0]} and {names[1]} rank alike."
    better, worse = names if ranks[0].mean() < ranks[1].mean() else names[::-1]
    if min(map(len, ranks)) < _FEWEST_RUNS:
        return f"{better} ranks above {worse}, in too few runs to test."
    p, between = stats.mannwhitneyu(*ranks).pvalue, f"between {names[0]} and {names[1]}"
    least = 2 / math.comb(sum(map(len, ranks)), len(ranks[0]))
    found = f"{better} is better than {worse}"
    return Claim(found, between, "Mann-Whitney test", float(p), least_p=least)

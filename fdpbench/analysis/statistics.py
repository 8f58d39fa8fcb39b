"""Is the difference real? Ranks and tests over the instances, one score for each."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..messages.wording import counted
from .comparison import Comparison

ALPHA = 0.05
MIN_RUNS = 2


class Pair(NamedTuple):
    """Two solvers, the one with the better mean rank first."""

    first: str
    second: str
    wins: int
    ties: int
    losses: int
    p: float
    """Wilcoxon's signed-rank test with Holm's correction; NaN if it was not made."""


@dataclass(frozen=True)
class Ranking:
    mean_ranks: dict[str, float]
    """The best solver first."""
    pairs: list[Pair]
    friedman: float
    """The p-value; NaN if the test was not made."""
    untested: str | None
    """Why there are no p-values."""
    left_out: list[str]

    def groups(self) -> list[list[str]]:
        """The longest runs of neighbours in rank among which no pair differs significantly."""
        alike = {(pair.first, pair.second) for pair in self.pairs if not pair.p < ALPHA}
        order = list(self.mean_ranks)
        spans = (order[a : b + 1] for a, b in combinations(range(len(order)), 2))
        groups = [span for span in spans if alike.issuperset(combinations(span, 2))]
        return [g for g in groups if not any(set(g) < set(other) for other in groups)]


def rank_solvers(comparison: Comparison, cells: pd.DataFrame) -> Ranking:
    """Solvers that did not take on every instance are left out: ranks need a full table."""
    scores = cells["demerit"].unstack().reindex(columns=comparison.planners).dropna(axis=1)
    seeded = [solver for solver in scores.columns if comparison.solvers[solver].seeded]
    runs = cells["runs"][cells.index.get_level_values("solver").isin(seeded)]
    left_out = [solver for solver in comparison.planners if solver not in scores.columns]
    return rank(scores, int(runs.min()) if len(runs) else MIN_RUNS, left_out)


def rank(scores: pd.DataFrame, fewest_runs: int, left_out: list[str]) -> Ranking:
    """`scores` has a row for each instance and a column for each solver; lower is better."""
    scores = scores.round(7)
    ranks = scores.rank(axis=1).mean().sort_values(kind="stable")
    untested = _too_little(*scores.shape, fewest_runs)
    names = list(combinations(ranks.index, 2))
    leads = [(scores[second] - scores[first]).to_numpy() for first, second in names]
    p = [math.nan] * len(names) if untested else holm([wilcoxon(lead) for lead in leads])
    pairs = [
        Pair(*pair, int((lead > 0).sum()), int((lead == 0).sum()), int((lead < 0).sum()), value)
        for pair, lead, value in zip(names, leads, p, strict=True)
    ]
    friedman = math.nan
    if not untested and len(ranks) > 2:
        differ = any(lead.any() for lead in leads)
        from scipy import stats  # slow to import, and a small comparison has no tests

        friedman = float(stats.friedmanchisquare(*scores.to_numpy().T).pvalue) if differ else 1.0
    return Ranking({str(k): v for k, v in ranks.items()}, pairs, friedman, untested, left_out)


def holm(p_values: list[float]) -> list[float]:
    """Holm's step-down adjustment, in the order given."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(scaled))
    return [float(value) for value in adjusted]


def wilcoxon(lead: "np.typing.NDArray[np.float64]") -> float:
    from scipy import stats

    return float(stats.wilcoxon(lead[lead != 0]).pvalue) if lead.any() else 1.0


def _too_little(instances: int, solvers: int, runs: int) -> str | None:
    if solvers < 2:
        return "fewer than two solvers took on every instance"
    # A solver that wins on all n instances gets p = 2 / 2^n, which Holm multiplies by the pairs.
    needed = math.floor(math.log2(2 * math.comb(solvers, 2) / ALPHA)) + 1
    if instances < needed:
        return f"too few instances ({instances}; with {solvers} solvers it takes {needed})"
    if runs < MIN_RUNS:
        return f"too few runs ({counted(runs, 'run')} of a random solver; it takes {MIN_RUNS})"
    return None

"""The winner against the defaults, on instances that the search never saw."""

import math
import statistics
from typing import NamedTuple

import numpy as np

from ..analysis.priorities import Worth
from ..analysis.statistics import ALPHA, wilcoxon
from ..catalogue.sources import CataloguedInstance
from ..experiment.checked_run import CheckedRun
from ..messages.wording import counted
from ..model.ranking import Standing
from .scoring import demerit, reference_of

_FEWEST_PAIRS = 6
"""With fewer, Wilcoxon's test cannot reach 5%."""
Runs = list[list[CheckedRun]]


class Side(NamedTuple):
    gap: float | None
    """The mean over the instances; None if a run has no gap, since the rest would flatter it."""
    without_gap: int

    def __str__(self) -> str:
        if self.gap is None:
            return f"{counted(self.without_gap, 'run')} short or failed"
        return f"mean gap {self.gap:.2f}%"


class Judgement(NamedTuple):
    default: Side
    tuned: Side
    p: float | None
    is_better: bool
    verdict: str


def judge(members: list[CataloguedInstance], default: Runs, tuned: Runs) -> Judgement:
    references = [
        reference_of(m, [*a, *b]) for m, a, b in zip(members, default, tuned, strict=True)
    ]
    worths = [Worth(member.instance) for member in members]
    leads = [
        [demerit(a, best, worth) - demerit(b, best, worth) for a, b in zip(old, new, strict=True)]
        for old, new, best, worth in zip(default, tuned, references, worths, strict=True)
    ]
    if len(members) >= _FEWEST_PAIRS:
        pairs, unit = np.array([*map(statistics.fmean, leads)]), "held-out instance"
    else:
        pairs, unit = np.concatenate(leads), "held-out run"
    pairs = pairs.round(7)
    wins, losses = int((pairs > 0).sum()), int((pairs < 0).sum())
    p = wilcoxon(pairs) if len(pairs) >= _FEWEST_PAIRS else None
    differs = p is not None and p < ALPHA
    test = f"a test takes {_FEWEST_PAIRS}" if p is None else f"Wilcoxon's test, p = {p:.2g}"
    if not differs:
        finding = "No difference is found between the tuned setting and the defaults"
    else:
        finding = f"The tuned setting is {'better' if wins > losses else 'worse'} than the defaults"
    verdict = (
        f"{finding}: it wins {wins} and loses {losses} of {counted(len(pairs), unit)} ({test})."
    )
    sides = _side(default, references), _side(tuned, references)
    return Judgement(*sides, p, differs and wins > losses, verdict)


def _side(runs: Runs, references: list[Standing | None]) -> Side:
    gaps = [
        [run.standing.gap(best) if run.standing and best else math.nan for run in own]
        for own, best in zip(runs, references, strict=True)
    ]
    without = sum(not math.isfinite(gap) for own in gaps for gap in own)
    return Side(None if without else statistics.fmean(map(statistics.fmean, gaps)), without)

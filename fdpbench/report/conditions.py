"""What a reader must know of how the runs were made, before comparing them."""

from collections import defaultdict

from ..analysis.comparison import Comparison
from ..messages.wording import listed
from ..outside.program_run import PAST_THE_LIMIT

_LEAST_SHARE, _MOST_SHARE = 0.8, 1.5
_LATE = 1.1
_LEAST_SECONDS = 0.2
"""Shorter runs say little: the clock of child processes ticks every 10 ms."""


def conditions(comparison: Comparison) -> list[str]:
    return [
        *_made_elsewhere(comparison),
        *_overruns(comparison),
        *_use_of_cores(comparison),
        *_as_published(comparison),
    ]


def _made_elsewhere(comparison: Comparison) -> list[str]:
    names = [label for label, run in comparison.solvers.items() if run.is_from_elsewhere]
    if not names:
        return []
    return [
        f"The runs of {listed(names)} were made elsewhere. Their budgets and machines are not "
        "known, and their seconds are as stated."
    ]


def _overruns(comparison: Comparison) -> list[str]:
    runs = comparison.runs.dropna(subset=["served", "time_limit"])
    is_late = runs["seconds"] > _LATE * runs["time_limit"] + _LEAST_SECONDS
    late = runs[is_late | runs["message"].str.contains(PAST_THE_LIMIT, regex=False, na=False)]
    excess = (runs["seconds"] - runs["time_limit"]).groupby(runs["solver"]).max()
    names = [f"{name} (by up to {excess[name]:.1f} s)" for name in late["solver"].unique()]
    return [f"Warning: these ran past their time limit: {listed(names)}."] if names else []


def _use_of_cores(comparison: Comparison) -> list[str]:
    runs = comparison.runs.dropna(subset=["cpu_seconds", "served"])
    runs = runs[runs["seconds"] >= _LEAST_SECONDS]
    totals = runs.groupby("solver", sort=False)[["cpu_seconds", "seconds"]].sum()
    shares, sentences = totals["cpu_seconds"] / totals["seconds"], []
    if starved := [f"{name} ({s:.0%})" for name, s in shares.items() if s < _LEAST_SHARE]:
        sentences.append(
            "Warning: the machine was busy, or a solver waited. These got clearly less CPU time "
            f"than wall time: {listed(starved)}."
        )
    if greedy := [f"{name} ({s:.1f})" for name, s in shares.items() if s > _MOST_SHARE]:
        sentences.append(f"Warning: these used more than one core: {listed(greedy)}.")
    return sentences


def _as_published(comparison: Comparison) -> list[str]:
    instances = defaultdict(list)
    for compared in comparison.instances:
        if compared.terms.applied:
            instances[compared.terms.applied].append(compared.label)
    parts = [f"{listed(names, 5)}, with {terms}" for terms, names in instances.items()]
    return [f"Read under the terms of their published values: {'; '.join(parts)}."] if parts else []

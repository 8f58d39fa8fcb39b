"""Scoring permutations for a search: it counts every decode and keeps the best plan met."""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Floats, Ints

from ..common.compiled import Rng, copy_into, inline, kernel, new_rng
from ..common.records import Record, Records, new_records
from .assignment import assign, clear, resume, served_and_cost
from .draft import Draft, Scheme, new_draft

ADDITIVE_PENALTY = 1e6
_MOST_PENALTY = 1e250
"""Keeps the fitness finite with the largest β."""


class Counts(Record):
    """How far a search has come, and the figures of its incumbent: the best plan met."""

    evaluations: int
    """The decodes so far."""
    budget: int
    """The most decodes. A timer ends a search by setting it to 0."""
    generation: int
    """The generations that are complete."""
    best_worth: int
    """What the incumbent's stations are worth, 1 each without priorities; -1 before a decode."""
    best_cost: float
    """The incumbent's travel and service."""
    best_found_at: int
    """The decode that gave the incumbent."""


class Priorities(NamedTuple):
    """The fitness with priorities: an unassigned station counts as many times as it is worth."""

    worth: Ints
    total: int
    """What all stations together are worth."""
    beta: float
    additive: bool


class Evaluator(NamedTuple):
    scheme: Scheme
    draft: Draft
    """The routes of the latest decode."""
    prefix: Draft
    """The decoded start of a permutation, from which the local search resumes."""
    best: Draft
    """The incumbent, under the ranking. Decoding its permutation again may give another."""
    counts: Records[Counts]
    """One record."""
    factor: Floats
    """For each number of stations served, what the cost is multiplied by."""
    added: Floats
    """For each number of stations served, what is then added to give the fitness."""
    priorities: Priorities | None
    """If there are any, it takes the place of `factor` and `added`."""
    rng: Rng


def new_evaluator(
    scheme: Scheme, seed: int, max_evals: int | None, beta: float = 4.0, additive: bool = False
) -> Evaluator:
    n = len(scheme.demand)
    served = np.arange(n + 1.0)
    factor = (1 if additive else 1 + (n - served) ** beta) / np.maximum(served, 1)
    added = ADDITIVE_PENALTY * (n - served) / n if additive else np.zeros(n + 1)
    added[0] = np.inf
    counts = new_records(Counts)
    counts[0].budget, counts[0].best_worth = max_evals or np.iinfo(np.int64).max, -1
    draft, priorities = new_draft(scheme), None
    if scheme.worth is not None:
        priorities = Priorities(scheme.worth, int(scheme.worth.sum()), float(beta), additive)
    return Evaluator(
        scheme=scheme,
        draft=draft,
        prefix=new_draft(scheme, sharing=draft),
        best=new_draft(scheme),
        counts=counts,
        factor=factor,
        added=added,
        priorities=priorities,
        rng=new_rng(seed),
    )


@inline
def spent(evaluator: Evaluator) -> bool:
    """Whether the budget is used up. The first evaluation is always allowed."""
    return bool(evaluator.counts[0].evaluations >= max(1, evaluator.counts[0].budget))


@inline
def evaluate(evaluator: Evaluator, order: Ints) -> float:
    """Decode a permutation and return its fitness."""
    clear(evaluator.scheme, evaluator.draft)
    return _finish(evaluator, order)


@inline
def evaluate_after_prefix(evaluator: Evaluator, rest: Ints) -> float:
    """The same, for a permutation whose first stations are decoded in `evaluator.prefix`."""
    resume(evaluator.draft, evaluator.prefix)
    return _finish(evaluator, rest)


@inline
def _finish(evaluator: Evaluator, rest: Ints) -> float:
    counts = evaluator.counts[0]
    assign(evaluator.scheme, evaluator.draft, rest, evaluator.rng)
    served, cost = served_and_cost(evaluator.scheme, evaluator.draft)
    counts.evaluations += 1
    worth, fitness = _worth_and_fitness(evaluator, evaluator.priorities, served, cost)
    best = counts.best_worth
    if worth > best or (worth == best and cost < counts.best_cost):
        counts.best_worth, counts.best_found_at = worth, counts.evaluations
        counts.best_cost = cost
        _keep(evaluator.best, evaluator.draft)
    return fitness


@inline
def _worth_and_fitness(
    evaluator: Evaluator, priorities: Priorities | None, served: int, cost: float
) -> tuple[int, float]:
    if priorities is not None and served:
        worth = _worth(evaluator.draft, priorities.worth)
        missing = float(priorities.total - worth)
        if priorities.additive:
            return worth, cost / served + ADDITIVE_PENALTY * missing / len(priorities.worth)
        return worth, cost / served * (1 + min(missing**priorities.beta, _MOST_PENALTY))
    return served, float(cost * evaluator.factor[served] + evaluator.added[served])


@inline
def _worth(draft: Draft, worth: Ints) -> int:
    total = 0
    for vehicle in range(len(draft.fleet)):
        for stop in draft.stops[vehicle, : draft.fleet[vehicle].length]:
            total += worth[stop] if stop < len(worth) else 0
    return total


@kernel
def _keep(best: Draft, draft: Draft) -> None:
    resume(best, draft)
    for vehicle in range(len(draft.fleet)):
        copy_into(best.stops[vehicle], draft.stops[vehicle, : draft.fleet[vehicle].length])

"""Scoring permutations for a search: it counts every decode and keeps the best plan met."""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Floats, Ints

from ..common.compiled import Rng, copy_into, inline, kernel, new_rng
from .assignment import assign, clear, resume, served_and_cost
from .draft import SIZE, Draft, Scheme, new_draft

ADDITIVE_PENALTY = 1e6

EVALUATIONS, BUDGET, GENERATION, BEST_SERVED, BEST_FOUND_AT = range(5)


class Evaluator(NamedTuple):
    scheme: Scheme
    draft: Draft
    prefix: Draft
    """The decoded start of a permutation, from which the local search resumes."""
    best: Draft
    """The best plan met, under the ranking. Decoding its permutation again may give another."""
    best_cost: Floats
    counts: Ints
    """Indexed by EVALUATIONS, BUDGET and so on. A timer ends a search by zeroing BUDGET."""
    factor: Floats
    added: Floats
    """For each number of stations served, fitness is `cost * factor + added`."""
    rng: Rng


def new_evaluator(
    scheme: Scheme, seed: int, max_evals: int | None, beta: float = 4.0, additive: bool = False
) -> Evaluator:
    n = len(scheme.demand)
    served = np.arange(n + 1.0)
    factor = (1 if additive else 1 + (n - served) ** beta) / np.maximum(served, 1)
    added = ADDITIVE_PENALTY * (n - served) / n if additive else np.zeros(n + 1)
    added[0] = np.inf
    counts = np.zeros(5, np.int64)
    counts[BUDGET], counts[BEST_SERVED] = max_evals or np.iinfo(np.int64).max, -1
    draft = new_draft(scheme)
    drafts = draft, new_draft(scheme, sharing=draft), new_draft(scheme)
    return Evaluator(scheme, *drafts, np.zeros(1), counts, factor, added, new_rng(seed))


@inline
def spent(evaluator: Evaluator) -> bool:
    """Whether the budget is used up. The first evaluation is always allowed."""
    return bool(evaluator.counts[EVALUATIONS] >= max(1, evaluator.counts[BUDGET]))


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
    counts = evaluator.counts
    assign(evaluator.scheme, evaluator.draft, rest, evaluator.rng)
    served, cost = served_and_cost(evaluator.scheme, evaluator.draft)
    counts[EVALUATIONS] += 1
    best = counts[BEST_SERVED]
    if served > best or (served == best and cost < evaluator.best_cost[0]):
        counts[BEST_SERVED], counts[BEST_FOUND_AT] = served, counts[EVALUATIONS]
        evaluator.best_cost[0] = cost
        _keep(evaluator.best, evaluator.draft)
    return float(cost * evaluator.factor[served] + evaluator.added[served])


@kernel
def _keep(best: Draft, draft: Draft) -> None:
    resume(best, draft)
    for vehicle in range(len(draft.fleet)):
        copy_into(best.stops[vehicle], draft.stops[vehicle, : draft.fleet[vehicle, SIZE]])

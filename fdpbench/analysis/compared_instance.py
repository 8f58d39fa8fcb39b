"""One instance with its runs: the best plan, what is proven, and any claim that is refuted."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ..experiment.checked_run import CheckedRun
from ..model.bracket import Bracket
from ..model.instance import Instance
from ..model.ranking import Standing, exceeds


@dataclass(frozen=True)
class ComparedInstance:
    label: str
    instance: Instance
    runs: list[CheckedRun]
    prior: Bracket
    """From the best-known record or a `.sol` file."""
    bracket: Bracket
    """`prior` and the runs together. Gaps are measured against its plan."""
    best_run: CheckedRun | None
    contradictions: list[str]

    @classmethod
    def of(cls, label: str, instance: Instance, runs: list[CheckedRun], prior: Bracket) -> Self:
        scored = [(run.standing, run) for run in runs if run.standing]
        best, best_run = min(scored, key=lambda pair: pair[0].order, default=(None, None))
        finder = best_run.solver if best_run else ""
        if prior.best and not (best and best.beats(prior.best)):
            best, finder = prior.best, "the best-known record"
        if best is None:
            bounds = [b for b in (prior.bound, *(run.bound for run in runs)) if b is not None]
            return cls(
                label, instance, runs, prior, Bracket(bound=max(bounds, default=None)), None, []
            )
        refuter = _Refuter(label, best, finder)
        prior = refuter.weigh("the best-known record", prior)
        runs = [refuter.weigh_run(run) for run in runs]
        bracket = Bracket(best).merged(prior)
        for run in runs:
            bracket = bracket.merged(Bracket(run.standing, run.status == "optimal", run.bound))
        if best.complete and bracket.bound is not None and not exceeds(best.travel, bracket.bound):
            bracket = bracket._replace(proven=True)
        if bracket.proven:
            bracket = bracket._replace(bound=best.travel if best.complete else None)
        return cls(label, instance, runs, prior, bracket, best_run, list(refuter.findings))

    @cached_property
    def best_of(self) -> dict[str, CheckedRun]:
        """Each solver's best run, if it has one with an accepted plan."""
        scored = [
            (run.standing.order, index) for index, run in enumerate(self.runs) if run.standing
        ]
        return {self.runs[i].solver: self.runs[i] for _, i in sorted(scored, reverse=True)}

    @cached_property
    def winners(self) -> list[str]:
        """The solvers whose best plan no other run here beats."""
        top = self.best_run and self.best_run.standing
        standings = {solver: run.standing for solver, run in self.best_of.items()}
        return [solver for solver, own in standings.items() if top and own and not top.beats(own)]

    @property
    def provers(self) -> list[str]:
        """The solvers that prove the best plan optimal, by a claim or by their bound."""
        best = self.bracket.best
        if not (self.bracket.proven and best):
            return []
        solvers = [
            run.solver.partition(" [")[0]
            for run in self.runs
            if run.status == "optimal"
            or (best.complete and run.bound is not None and not exceeds(best.travel, run.bound))
        ]
        return [*dict.fromkeys(solvers)] or ["the record"]

    @property
    def new_best(self) -> bool:
        return bool(
            self.prior.best and self.bracket.best and self.bracket.best.beats(self.prior.best)
        )

    @property
    def mark(self) -> str:
        """What the plan is that gaps are measured against."""
        if self.bracket.proven:
            return "new best, optimal" if self.new_best else "optimal"
        return "new best" if self.new_best else "best known" if self.prior.best else "best here"


class _Refuter:
    """Holds each claim of optimality and each bound against the best plan, and drops false ones."""

    def __init__(self, label: str, best: Standing, finder: str) -> None:
        self._label, self._best, self._finder = label, best, finder
        self.findings: dict[str, None] = {}

    def weigh(self, claimant: str, claim: Bracket) -> Bracket:
        best = self._best
        if claim.proven and claim.best and best.beats(claim.best):
            self._refute(f"{claimant} calls {_in_words(claim.best)} optimal")
            claim = claim._replace(proven=False)
        if claim.bound is not None and best.complete and exceeds(claim.bound, best.travel):
            self._refute(f"{claimant} gives the lower bound {claim.bound:.12g}")
            claim = claim._replace(bound=None)
        return claim

    def weigh_run(self, run: CheckedRun) -> CheckedRun:
        claim = Bracket(run.standing, run.status == "optimal", run.bound)
        upheld = self.weigh(run.solver, claim)
        if upheld == claim:
            return run
        status = "feasible" if claim.proven and not upheld.proven else run.status
        message = f"a plan of {self._finder} refutes its proof"
        return replace(run, status=status, bound=upheld.bound, message=message)

    def _refute(self, claim: str) -> None:
        self.findings[f"{self._label}: {claim}, but {self._finder} has {_in_words(self._best)}"] = (
            None
        )


def _in_words(standing: Standing) -> str:
    if standing.complete:
        return f"travel {standing.travel:.12g}"
    return f"{standing.served} served at cost {standing.cost:.12g}"

"""Holding each claim of an optimum or a bound against every plan that the checker has accepted."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..experiment.checked_run import CheckedRun
from ..model.bracket import Bracket
from ..model.instance import Instance
from ..model.ranking import Standing, exceeds
from .priorities import breakdown

RECORD = "the best-known record"


class Witness(NamedTuple):
    """A checked plan, and who has it."""

    finder: str
    standing: Standing


def witnesses(runs: Iterable[CheckedRun], known: Bracket) -> Iterator[Witness]:
    """The best known plan, and each plan that a run ended with or reported on its way."""
    if known.best:
        yield Witness(RECORD, known.best)
    for run in runs:
        for point in run.trace:
            yield Witness(run.solver, point.standing(run.stations))


class Refuter:
    """Drops each claim that the best of the witnesses contradicts, and says why in `findings`."""

    def __init__(self, label: str, instance: Instance, plans: Iterable[Witness]) -> None:
        self._label, self._instance = label, instance
        self._witness = min(plans, key=lambda witness: witness.standing.order, default=None)
        self.findings: list[str] = []

    def weigh(self, claimant: str, claim: Bracket) -> Bracket:
        if self._witness is None:
            return claim
        best = self._witness.standing
        if claim.proven and claim.best and best.beats(claim.best):
            self._refute(f"{claimant} calls {self._in_words(claim.best)} optimal", self._witness)
            claim = claim._replace(proven=False)
        if claim.bound is not None and best.complete and exceeds(claim.bound, best.travel):
            self._refute(f"{claimant} gives the lower bound {claim.bound:.12g}", self._witness)
            claim = claim._replace(bound=None)
        return claim

    def weigh_run(self, run: CheckedRun) -> CheckedRun:
        claim = Bracket(run.standing, run.status == "optimal", run.bound)
        if self._witness is None or self.weigh(run.solver, claim) == claim:
            return run
        # A run that has made one false claim is not believed in its other.
        status = "feasible" if claim.proven else run.status
        message = f"its proof is refuted: {self._witness.finder} has a better plan"
        return replace(run, status=status, bound=None, message=message)

    def _refute(self, claim: str, witness: Witness) -> None:
        better = self._in_words(witness.standing)
        finding = f"{self._label}: {claim}, but {witness.finder} has {better}"
        if finding not in self.findings:
            self.findings.append(finding)

    def _in_words(self, standing: Standing) -> str:
        if standing.complete:
            return f"travel {standing.travel:.12g}"
        served = f"{standing.served} served{breakdown(self._instance, standing)}"
        return f"{served} at cost {standing.cost:.12g}"

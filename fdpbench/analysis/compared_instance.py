"""One instance with its runs: the best plan, what is proven, and any claim that is refuted."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ..catalogue.published import Terms
from ..catalogue.sources import CataloguedInstance
from ..experiment.checked_run import CheckedRun
from ..messages.wording import counted
from ..model.bracket import Bracket
from ..model.instance import Instance
from ..model.ranking import exceeds
from .refutation import RECORD, Refuter, Witness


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
    terms: Terms

    @classmethod
    def of(
        cls, label: str, member: CataloguedInstance, runs: list[CheckedRun], plans: list[Witness]
    ) -> Self:
        """`plans` are all that are known for the instance, under any of its names."""
        refuter = Refuter(label, member.instance, plans)
        prior = refuter.weigh(RECORD, member.bracket)
        runs = [refuter.weigh_run(run) for run in runs]
        scored = [(run.standing.order, index) for index, run in enumerate(runs) if run.standing]
        best_run = runs[min(scored)[1]] if scored else None
        bracket = prior.merged(Bracket(best_run.standing)) if best_run else prior
        for run in runs:
            bracket = bracket.merged(Bracket(run.standing, run.status == "optimal", run.bound))
        best, bound = bracket.best, bracket.bound
        if best and best.complete and bound is not None and not exceeds(best.travel, bound):
            bracket = bracket._replace(proven=True)
        if best and bracket.proven:
            bracket = bracket._replace(bound=best.travel if best.complete else None)
        return cls(
            label, member.instance, runs, prior, bracket, best_run, refuter.findings, member.terms
        )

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
    def _beats_prior(self) -> bool:
        best, prior = self.bracket.best, self.prior.best
        return bool(best and prior and best.beats(prior))

    @property
    def departures(self) -> list[str]:
        """How the best plan departs from the terms under which values are published."""
        vehicles, rounding = self.terms.vehicles, self.terms.rounding
        found = [f"published rounding: {rounding}"] if rounding else []
        is_ours = self._beats_prior or not self.prior.best
        if vehicles and is_ours and self.best_run and self.best_run.plan:
            used = len(self.best_run.plan.routes)
            if used != vehicles:
                found.append(f"{counted(used, 'vehicle')}, published with {vehicles}")
        return found

    @property
    def new_best(self) -> bool:
        """A record counts only under the published fleet and rounding."""
        return self._beats_prior and not self.departures

    @property
    def mark(self) -> str:
        """What the plan is that gaps are measured against."""
        if self.bracket.proven:
            words = "new best, optimal" if self.new_best else "optimal"
        elif self.new_best:
            words = "new best"
        else:
            words = "best known" if self.prior.best and not self._beats_prior else "best here"
        return "; ".join([words, *self.departures])

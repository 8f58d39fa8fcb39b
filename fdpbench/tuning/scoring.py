"""Making the runs of some settings, and scoring each against a reference plan."""

import statistics
from collections.abc import Iterable

from ..analysis.priorities import Worth
from ..catalogue.sources import CataloguedInstance
from ..contract.registry import Spec
from ..experiment.checked_run import CheckedRun
from ..experiment.protocol import Protocol
from ..experiment.runner import Runner
from ..experiment.store import Store
from ..experiment.task import plan_tasks
from ..model.ranking import Standing

PER_STATION = 10_000.0
"""What each station counts that a run falls short, times its worth. No gap counts for more."""


class Scorer:
    def __init__(self, store: Store, runner: Runner, protocol: Protocol) -> None:
        self._store, self._runner, self._protocol = store, runner, protocol

    def runs(
        self, members: list[CataloguedInstance], specs: list[Spec]
    ) -> dict[str, list[list[CheckedRun]]]:
        """For each spec's label and each instance, its runs. Those that are stored are reused."""
        specs = list({spec.label: spec for spec in specs}.values())
        tasks = plan_tasks((member.instance for member in members), specs, self._protocol)
        self._runner.run(self._runner.missing(tasks), lambda done, total, share: None)
        place = {id(member.instance): index for index, member in enumerate(members)}
        found: dict[str, list[list[CheckedRun]]] = {s.label: [[] for _ in members] for s in specs}
        for task in tasks:
            found[task.spec.label][place[id(task.instance)]].append(self._store.run(task.key))
        return found


def reference_of(member: CataloguedInstance, runs: Iterable[CheckedRun]) -> Standing | None:
    """The best of the best-known plan and these runs."""
    plans = filter(None, [member.bracket.best, *(run.standing for run in runs)])
    return min(plans, key=lambda standing: standing.order, default=None)


def demerit(run: CheckedRun, reference: Standing | None, worth: Worth) -> float:
    """The gap in percent, which may be negative. A run without a plan counts as worst."""
    wanted = worth.of(reference) if reference else 0
    shortfall = wanted - (worth.of(run.standing) if run.standing else -1)
    if shortfall or not (run.standing and reference):
        return PER_STATION * shortfall
    return min(run.standing.gap(reference), PER_STATION)


def mean_demerit(runs: list[CheckedRun], reference: Standing | None, worth: Worth) -> float:
    return statistics.fmean(demerit(run, reference, worth) for run in runs)

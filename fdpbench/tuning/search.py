"""Optuna's search for the best setting, on the training instances."""

import statistics
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..analysis.priorities import Worth
from ..catalogue.sources import CataloguedInstance
from ..contract.registry import Spec
from ..errors import InputError
from ..experiment.checked_run import CheckedRun
from ..experiment.estimate import Progress
from ..experiment.specs import parse_specs
from .scoring import Scorer, mean_demerit, reference_of
from .space import Choice, Range

_SIDE_BY_SIDE = 4
"""Trials that run together. It does not depend on the cores, so that a search resumes anywhere."""
_FIRST_INSTANCES = 3
_HOPELESS = 0.15
"""Wilcoxon's p below which a trial is dropped. Losing on each of three instances gives 0.125."""


@dataclass
class Trial:
    label: str
    spec: Spec | None = None
    status: str = "complete"
    """Or pruned; or refused, if the solver does not take this combination."""
    message: str = ""
    demerits: list[float] = field(default_factory=list)
    """For each instance that it ran on."""

    @property
    def mean(self) -> float:
        return statistics.fmean(self.demerits)


def import_optuna() -> Any:
    try:
        import optuna
    except ImportError:
        raise InputError("tune needs Optuna: pip install 'fdpbench[tune]'") from None
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    return optuna


class Search:
    def __init__(
        self, scorer: Scorer, members: list[CataloguedInstance], default: Spec, seed: int
    ) -> None:
        self._scorer, self._members, self._optuna = scorer, members, import_optuna()
        runs = scorer.runs(members, [default])[default.label]
        if skipped := next((own[0] for own in runs if own[0].status == "skipped"), None):
            raise InputError(f"{default.label} declines {skipped.instance}: {skipped.message}")
        self._references = [*map(reference_of, members, runs)]
        self._worths = [Worth(member.instance) for member in members]
        self.default = Trial(default.label, default, demerits=self._demerits(runs, slice(None)))
        with warnings.catch_warnings(action="ignore"):  # Optuna calls both experimental
            sampler = self._optuna.samplers.TPESampler(seed=seed, constant_liar=True)
            pruner = self._optuna.pruners.WilcoxonPruner(p_threshold=_HOPELESS)
        self._study = self._optuna.create_study(sampler=sampler, pruner=pruner)

    def run(self, space: list[Range | Choice], count: int, progress: Progress) -> list[Trial]:
        trials: list[Trial] = []
        progress(0, count, 0.0)
        while len(trials) < count:
            asked = [self._ask(space) for _ in range(min(_SIDE_BY_SIDE, count - len(trials)))]
            self._race([(handle, trial) for handle, trial in asked if trial.spec])
            trials += [trial for _, trial in asked]
            progress(len(trials), count, len(trials) / count)
        return trials

    def _ask(self, space: list[Range | Choice]) -> tuple[Any, Trial]:
        handle = self._study.ask()
        settings = [f"{dimension.name}={dimension.propose(handle)}" for dimension in space]
        label = ":".join([self.default.label, *settings])
        try:
            return handle, Trial(label, parse_specs([label])[0])
        except InputError as error:
            self._study.tell(handle, state=self._optuna.trial.TrialState.FAIL)
            return handle, Trial(label, status="refused", message=str(error))

    def _race(self, racing: list[tuple[Any, Trial]]) -> None:
        for stage in self._stages():
            specs = [trial.spec for _, trial in racing if trial.spec]
            runs = self._scorer.runs(self._members[stage], specs)
            for handle, trial in racing:
                for demerit in self._demerits(runs[trial.label], stage):
                    trial.demerits.append(demerit)
                    handle.report(demerit, len(trial.demerits))
                with warnings.catch_warnings(action="ignore"):  # scipy's, on ties
                    if stage.stop < len(self._members) and handle.should_prune():
                        trial.status = "pruned"
                        self._study.tell(handle, state=self._optuna.trial.TrialState.PRUNED)
            racing = [(handle, trial) for handle, trial in racing if trial.status == "complete"]
        for handle, trial in racing:
            self._study.tell(handle, trial.mean)

    def _demerits(self, runs: list[list[CheckedRun]], stage: slice) -> list[float]:
        return [*map(mean_demerit, runs, self._references[stage], self._worths[stage])]

    def _stages(self) -> Iterator[slice]:
        """The instances in parts that double."""
        first, last = 0, _FIRST_INSTANCES
        while first < len(self._members):
            yield slice(first, last)
            first, last = last, 2 * last

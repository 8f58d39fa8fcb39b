"""Everything in a store, labelled so that unlike things never share a row or a column."""

import json
import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import pandas as pd

from ..catalogue import best_known
from ..catalogue.sources import CataloguedInstance
from ..experiment.checked_run import FAILED, CheckedRun
from ..experiment.store import Store
from ..experiment.task import digest
from ..formats.plumbing.files import slug
from ..model.rules.priorities import PRIORITIES
from .compared_instance import ComparedInstance
from .priorities import Shortfall, has_priorities
from .refutation import Witness, witnesses
from .traces import primal_integral

RUN_COLUMNS = {
    "instance": "str",
    "fingerprint": "str",
    "solver": "str",
    "seed": "int64",
    "status": "str",
    "stations": "int64",
    "served": "Int64",
    "travel": "float64",
    "service": "float64",
    "cost": "float64",
    "fitness": "float64",
    "bound": "float64",
    "seconds": "float64",
    "evaluations": "Int64",
    "plan": "str",
    "message": "str",
    "gap": "float64",
    "shortfall": "float64",
    "time_limit": "float64",
    "max_evals": "Int64",
    "parameters": "str",
    "routes": "Int64",
    "cpu_seconds": "float64",
    "primal_integral": "float64",
}
PRIORITY_COLUMNS = {"high": "Int64", "normal": "Int64", "low": "Int64", "short_of": "str"}
"""They follow the others, if any instance has priorities."""


@dataclass(frozen=True)
class Comparison:
    instances: list[ComparedInstance]
    solvers: dict[str, CheckedRun]
    """Each column's label, with one of its runs to tell what the solver is."""
    validated: list[str]
    commands: list[str]

    @classmethod
    def of(cls, store: Store) -> Self:
        runs, columns = _without_superseded(store.runs()), store.columns()
        samples = {run.column: run for run in runs}
        samples = {column: samples[column] for column in columns if column in samples}
        labels, place = _column_labels(samples), {column: i for i, column in enumerate(columns)}
        by_instance = defaultdict(list)
        for run in sorted(runs, key=lambda run: (place[run.column], run.seed)):
            labelled = replace(run, solver=labels[run.column])
            by_instance[run.instance, run.fingerprint].append(labelled)
        instances = _compared(store.catalogued(), by_instance)
        solvers = {labels[column]: sample for column, sample in samples.items()}
        validated = [labels[column] for column in samples if columns[column]]
        return cls(instances, solvers, validated, store.commands())

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run: what runs.csv holds."""
        rows = [_row(compared, run) for compared in self.instances for run in compared.runs]
        columns = RUN_COLUMNS | (PRIORITY_COLUMNS if self.has_priorities else {})
        return pd.DataFrame(rows, columns=list(columns)).astype(columns)

    @cached_property
    def has_priorities(self) -> bool:
        return any(has_priorities(compared.instance) for compared in self.instances)

    @cached_property
    def planners(self) -> list[str]:
        """The solvers that get a column: they look for plans, and took on some instance."""
        active = {
            run.solver
            for compared in self.instances
            for run in compared.runs
            if run.status != "skipped"
        }
        return [label for label, run in self.solvers.items() if run.finds_plans and label in active]

    @cached_property
    def sound(self) -> bool:
        """False if a run failed or a proof is refuted: the answer is then no."""
        return not (self.failures or self.contradictions)

    @property
    def contradictions(self) -> list[str]:
        return [finding for compared in self.instances for finding in compared.contradictions]

    @property
    def failures(self) -> list[tuple[ComparedInstance, CheckedRun]]:
        return [
            (compared, run)
            for compared in self.instances
            for run in compared.runs
            if run.status in FAILED
        ]


def _without_superseded(runs: list[CheckedRun]) -> list[CheckedRun]:
    """A folder of plans that has only grown keeps one column, which has all of its runs."""
    files: dict[tuple[str, str], set[object]] = defaultdict(set)
    for run in (run for run in runs if run.is_from_elsewhere):
        own = files[run.solver, run.column]
        if run.status != "skipped":
            own.add((run.instance, run.fingerprint, *run.parameters.values(), run.seconds))
    superseded = {
        column
        for (label, column), own in files.items()
        if any(label == name and own < other for (name, _), other in files.items())
    }
    return [run for run in runs if run.column not in superseded]


def _compared(
    stored: list[CataloguedInstance], runs: dict[tuple[str, str], list[CheckedRun]]
) -> list[ComparedInstance]:
    """Each instance that has runs. `runs` has them by the instance's name and fingerprint."""
    members: dict[tuple[str, str], CataloguedInstance] = {}
    plans: dict[str, list[Witness]] = defaultdict(list)
    for member in stored:
        name, fingerprint = member.instance.name, member.instance.fingerprint
        if (name, fingerprint) in runs:
            prior = member.bracket.merged(best_known.look_up(member.instance))
            members[name, fingerprint] = replace(member, bracket=prior)
            plans[fingerprint] += witnesses(runs[name, fingerprint], prior)
    namesakes, instances = Counter(name for name, _ in members), []
    for (name, fingerprint), member in members.items():
        label = name if namesakes[name] == 1 else f"{name} [{fingerprint[:6]}]"
        own = runs[name, fingerprint]
        instances.append(ComparedInstance.of(label, member, own, plans[fingerprint]))
    return instances


def plan_path(run: CheckedRun) -> str:
    """Relative to the output folder. The hashes keep apart names that look alike as file names."""
    folder = f"{slug(run.instance)}-{digest([run.instance, run.fingerprint])[:8]}"
    name = slug(run.solver.partition(" [")[0])
    return f"plans/{folder}/{name}-{run.column[:8]}-seed{run.seed}.json"


def _row(compared: ComparedInstance, run: CheckedRun) -> dict[str, Any]:
    standing, best = run.standing, compared.bracket.best
    shortfall = Shortfall.of(standing, best) if standing and best else None
    counts = standing.by_priority if standing else (None, None, None)
    return {
        **vars(run),
        **dict(zip(PRIORITIES, counts, strict=True)),
        "instance": compared.label,
        "cost": standing.cost if standing else math.nan,
        "plan": plan_path(run) if run.plan else "",
        "gap": standing.gap(best) if standing and best else math.nan,
        "shortfall": shortfall.stations if shortfall else math.nan,
        "short_of": (shortfall and shortfall.priority) or "",
        "primal_integral": primal_integral(run, best),
        "parameters": json.dumps(run.parameters, default=repr),
    }


def _column_labels(samples: dict[str, CheckedRun]) -> dict[str, str]:
    """The spec as typed, and in brackets what tells it from another column with the same spec."""
    labels = {}
    for column, run in samples.items():
        twins = [other for other in samples.values() if other.solver == run.solver]
        marks = [run.protocol] if len({twin.protocol for twin in twins}) > 1 else []
        if sum(twin.protocol == run.protocol for twin in twins) > 1:
            marks.append(f"version {column[:6]}")
        labels[column] = f"{run.solver} [{', '.join(marks)}]" if marks else run.solver
    return labels

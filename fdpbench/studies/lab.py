"""What a study works with: its setting, its instances, and the store that keeps its runs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from ..catalogue.sources import CataloguedInstance, load_catalogued
from ..errors import InputError
from ..experiment.checked_run import CheckedRun
from ..experiment.protocol import Protocol
from ..experiment.runner import Execution, run_missing
from ..experiment.specs import parse_specs
from ..experiment.store import Store
from ..experiment.task import Task, plan_tasks
from ..formats.instance_files import ReadOptions
from ..model.instance import Instance
from .findings import Findings
from .sample import Sample

Value = TypeVar("Value")

_QUICK_NETWORK = "networks/synthetic-82-four"
UNTIL_THE_LAST_GENERATION = 10**9
"""An evaluation budget for runs that a number of generations should end."""


def paper_instances(sources: list[str]) -> list[CataloguedInstance]:
    return load_catalogued(sources, ReadOptions(default_legs="direct"))


@dataclass(frozen=True)
class Lab:
    full: bool
    catalogued: list[CataloguedInstance]
    """Those that the user named, if any."""
    store: Store
    execution: Execution

    def setting(self, quick: Value, full: Value) -> Value:
        return full if self.full else quick

    def on_each_network(self, study: Callable[["Lab", Instance], Findings]) -> Findings:
        """The suite stands in for the paper's real network, which is not published."""
        members = self.catalogued or paper_instances([self.setting(_QUICK_NETWORK, "networks")])
        parts = {member.instance.name: study(self, member.instance) for member in members}
        if len(parts) < len(members):
            raise InputError("two of the instances have the same name")
        credits = dict.fromkeys(filter(None, (member.instance.credit for member in members)))
        findings = Findings.of_each(parts)
        return replace(
            findings, method=" ".join([findings.method, *(f"Map data {c}." for c in credits)])
        )

    def run_tasks(
        self, catalogued: list[CataloguedInstance], tasks: list[Task]
    ) -> list[CheckedRun]:
        """Only those that the store lacks are made."""
        run_missing(self.store, catalogued, tasks, self.execution)
        stored = {run.key: run for run in self.store.runs()}
        return [stored[task.key] for task in tasks]

    def run_all(
        self, catalogued: list[CataloguedInstance], specs: list[str], protocol: Protocol
    ) -> list[dict[str, Sample]]:
        """For each instance, the runs of each spec."""
        tasks = plan_tasks((member.instance for member in catalogued), parse_specs(specs), protocol)
        samples = {
            id(e.instance): {spec: Sample(e.instance, []) for spec in specs} for e in catalogued
        }
        for task, run in zip(tasks, self.run_tasks(catalogued, tasks), strict=True):
            samples[id(task.instance)][task.spec.label].runs.append(run)
        return list(samples.values())

    def run(
        self,
        instance: Instance,
        specs: list[str],
        runs: int,
        max_evals: int = UNTIL_THE_LAST_GENERATION,
    ) -> list[Sample]:
        samples = self.run_all(
            [CataloguedInstance(instance)], specs, Protocol(runs, max_evals=max_evals)
        )[0]
        for spec, sample in samples.items():
            if unplanned := [run for run in sample.runs if run.standing is None]:
                raise InputError(f"{spec} has no plan for {instance.name}: {unplanned[0].message}")
        return [samples[spec] for spec in specs]

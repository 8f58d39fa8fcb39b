"""What a study works with: its setting, its instances, and the store that keeps its runs."""

from dataclasses import dataclass
from typing import TypeVar

from ..catalogue.sources import CataloguedInstance, load_catalogued
from ..contract.registry import parse_specs
from ..errors import InputError
from ..experiment.protocol import Protocol
from ..experiment.runner import Execution, run_missing
from ..experiment.store import Store
from ..experiment.task import plan_tasks
from ..formats.instance_files import ReadOptions
from ..generators.recipe import Recipe
from ..generators.synthetic import Blueprint
from ..model.instance import Instance
from .sample import Sample

Value = TypeVar("Value")

UNTIL_THE_LAST_GENERATION = 10**9
"""An evaluation budget for runs that a number of generations should end."""


def paper_instances(sources: list[str]) -> list[CataloguedInstance]:
    return load_catalogued(sources, ReadOptions(default_legs="direct"))


def synthetic_network() -> Instance:
    """It stands in for the paper's real network of 82 stations, which is not published."""
    return Blueprint("planar", 82, Recipe(vehicles=6, legs="direct")).build("synthetic-82")


@dataclass(frozen=True)
class Lab:
    full: bool
    catalogued: list[CataloguedInstance]
    """Those that the user named, if any."""
    store: Store
    execution: Execution

    def setting(self, quick: Value, full: Value) -> Value:
        return full if self.full else quick

    def instance(self, default: Instance | None = None) -> Instance:
        return self.catalogued[0].instance if self.catalogued else default or synthetic_network()

    def run_all(
        self, catalogued: list[CataloguedInstance], specs: list[str], protocol: Protocol
    ) -> list[dict[str, Sample]]:
        """For each instance, the runs of each spec. Only those that the store lacks are made."""
        tasks = plan_tasks((member.instance for member in catalogued), parse_specs(specs), protocol)
        run_missing(self.store, catalogued, tasks, self.execution)
        stored = {run.key: run for run in self.store.runs()}
        samples = {
            id(e.instance): {spec: Sample(e.instance, []) for spec in specs} for e in catalogued
        }
        for task in tasks:
            samples[id(task.instance)][task.spec.label].runs.append(stored[task.key])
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

"""What a comparison is asked for: its instances, its solvers and its options."""

import os
from collections.abc import Mapping, Sequence
from contextlib import chdir
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Self

from ..catalogue.sources import CataloguedInstance, Source, load_catalogued
from ..contract.registry import PAPER_SOLVERS, Spec, default_specs, is_registered, split_spec
from ..errors import InputError
from ..experiment.protocol import Protocol
from ..experiment.runner import Execution
from ..experiment.specs import NamedSolvers, each_solver, parse_specs
from ..experiment.workers.worker import Limits
from ..formats.instance_files import ReadOptions

_VALIDATION_RUNS = 10


@dataclass(frozen=True)
class Experiment:
    instances: Sequence[Source]
    solvers: NamedSolvers | None
    options: Mapping[str, Any]
    """Those that were given, by their names in Python. With `proof_time` it is a validation."""
    directory: Path = field(default_factory=Path.cwd)
    """The folder in which its relative paths begin."""

    def __post_init__(self) -> None:
        given = {k: v for k, v in self.options.items() if v is not None and v is not False}
        object.__setattr__(self, "options", given)

    def overridden(self, by: "Experiment") -> Self:
        """With all that `by` gives in place of its own."""
        with chdir(by.directory):
            instances = [self._from_here(str(source)) for source in by.instances]
            solvers = by.solvers and [self._spec_from_here(str(s)) for s in each_solver(by.solvers)]
        return replace(
            self,
            instances=instances or self.instances,
            solvers=solvers or self.solvers,
            options={**self.options, **by.options},
        )

    def _from_here(self, name: str) -> str:
        is_local = not Path(name).is_absolute() and Path(name).exists()
        return os.path.relpath(name, self.directory.resolve()) if is_local else name

    def _spec_from_here(self, spec: str) -> str:
        name, settings = split_spec(spec)
        return spec if is_registered(name) else ":".join([self._from_here(name), *settings])

    def protocol(self) -> Protocol:
        get = self.options.get
        budget = get("seed", 0), get("time_limit"), get("max_evals")
        if "proof_time" in self.options and not get("preset"):
            runs = get("runs", _VALIDATION_RUNS)
            protocol = Protocol(runs, *budget, paper_evals=get("time_limit") is None)
        else:
            protocol = Protocol.preset(get("preset", "quick"), get("runs"), *budget)
        return replace(protocol, time_per_station=get("time_per_station"))

    def execution(self, usual: Execution) -> Execution:
        """`usual`, with what the experiment's own options change."""
        get = self.options.get
        return replace(
            usual,
            jobs=get("jobs", usual.jobs),
            scheduler=get("scheduler", usual.scheduler),
            limits=Limits(get("timeout"), get("memory_limit")),
        )

    def specs(self) -> list[Spec]:
        if self.solvers is None and self.options.get("preset") != "paper":
            return default_specs()
        with chdir(self.directory):
            return parse_specs(PAPER_SOLVERS if self.solvers is None else self.solvers)

    def catalogued(self) -> list[CataloguedInstance]:
        if not self.instances:
            raise InputError("the list of instances is empty; name some with --instances")
        given = {
            f.name: self.options[f.name] for f in fields(ReadOptions) if f.name in self.options
        }
        is_paper = self.options.get("preset") == "paper"
        reading = ReadOptions(**given, default_legs="direct" if is_paper else "shortest")
        with chdir(self.directory):
            return load_catalogued(self.instances, reading)

"""One run that is to be made."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from ..contract.registry import Spec
from ..errors import InputError
from ..model.instance import Instance
from ..model.plan import Plan
from ..outside.plan_folder import PlanFolder
from ..outside.program import Program
from .protocol import Budget, Protocol

ELSEWHERE = "made elsewhere"
"""In place of a budget, for the runs of a folder of plans."""


@dataclass(frozen=True)
class Task:
    instance: Instance
    spec: Spec
    seed: int
    budget: Budget
    protocol: str
    """The budget in words."""
    start: Plan | None = None
    cores: int = 1
    """More than 1 only for `solve`, whose runs are not stored."""

    @cached_property
    def column(self) -> str:
        """Equal for runs that may be compared as those of one solver."""
        spec = self.spec
        return digest([spec.label, spec.version, sorted(spec.parameters), self.protocol])

    @cached_property
    def key(self) -> str:
        """Equal for tasks of which the one may stand in for the other."""
        facts = [self.instance.name, self.instance.fingerprint, self.column, self.seed]
        return digest([*facts, self.start] if self.start else facts)


def plan_tasks(instances: Iterable[Instance], specs: list[Spec], protocol: Protocol) -> list[Task]:
    """Every run of a comparison, instance by instance."""
    instances, tasks = list(instances), []
    names = [instance.name for instance in instances]
    files = {id(s): s.source.runs(names) for s in specs if isinstance(s.source, PlanFolder)}
    for instance in instances:
        for spec in specs:
            if id(spec) in files:
                tasks += [
                    Task(instance, replace(spec, source=file), seed, Budget(None, None), ELSEWHERE)
                    for seed, file in files[id(spec)][instance.name].items()
                ]
                continue
            solver = spec.solver_class
            budget = protocol.budget(solver, len(instance.stations))
            _require_runnable(spec, budget)
            words = protocol.describe(solver)
            tasks += [Task(instance, spec, seed, budget, words) for seed in protocol.seeds(solver)]
    return tasks


def _require_runnable(spec: Spec, budget: Budget) -> None:
    if isinstance(spec.source, Program) and budget.max_evals is None:
        file = spec.source.file
        if file.uses("max_evals") and not file.uses("time_limit"):
            raise InputError(
                f"solver {spec.label}: its command has {{max_evals}}; give --max-evals"
            )


def digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, default=repr).encode()).hexdigest()[:24]

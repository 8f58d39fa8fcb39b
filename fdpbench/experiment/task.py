"""One run that is to be made."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..contract.registry import Spec
from ..model.instance import Instance
from ..model.plan import Plan
from .protocol import Budget, Protocol


@dataclass(frozen=True)
class Task:
    instance: Instance
    spec: Spec
    seed: int
    budget: Budget
    protocol: str
    """The budget in words."""
    start: Plan | None = None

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
    tasks = []
    for instance in instances:
        for spec in specs:
            solver = spec.solver_class
            budget = protocol.budget(solver, len(instance.stations))
            words = protocol.describe(solver)
            tasks += [Task(instance, spec, seed, budget, words) for seed in protocol.seeds(solver)]
    return tasks


def digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, default=repr).encode()).hexdigest()[:24]

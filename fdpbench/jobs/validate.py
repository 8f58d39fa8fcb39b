"""Proving optima, and measuring solvers against them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..analysis.comparison import Comparison
from ..catalogue.sources import CataloguedInstance
from ..contract.registry import Spec
from ..experiment.protocol import Protocol
from ..experiment.runner import Execution, run_missing
from ..experiment.specs import parse_specs
from ..experiment.store import Store
from ..experiment.task import Task, plan_tasks
from ..model.instance import Instance
from .provers import provers

# The share of the time for a proof that a second method gets to repeat it.
_SECOND_OPINION = 0.25


def validate_solvers(
    kept: Store,
    catalogued: list[CataloguedInstance],
    specs: list[Spec],
    protocol: Protocol,
    execution: Execution,
    proof_seconds: float,
) -> None:
    """Run the solvers and the exact method that suits each instance, and then follow that up."""
    proving = Protocol(runs=1, seed=protocol.seed, time_limit=proof_seconds)
    instances = [member.instance for member in catalogued]
    tested = plan_tasks(instances, [s for s in specs if not s.solver_class.exact], protocol)
    tested += plan_tasks(instances, [s for s in specs if s.solver_class.exact], proving)
    methods = {id(instance): provers(instance) for instance in instances}
    proofs = [
        task
        for instance in instances
        for task in plan_tasks([instance], [*islice(methods[id(instance)], 1)], proving)
    ]
    place = {id(instance): index for index, instance in enumerate(instances)}
    tasks = sorted(
        {t.key: t for t in tested + proofs}.values(), key=lambda t: place[id(t.instance)]
    )
    for column in dict.fromkeys(task.column for task in tested):
        kept.add_column(column, validated=True)
    run_missing(kept, catalogued, tasks, execution)
    proven = {c.instance.fingerprint for c in Comparison.of(kept).instances if c.bracket.proven}
    further = [
        task
        for i in instances
        for task in _follow_up(i, i.fingerprint in proven, methods[id(i)], proving)
    ]
    run_missing(kept, [], further, execution)


def _follow_up(
    instance: Instance, proven: bool, others: Iterator[Spec], proving: Protocol
) -> list[Task]:
    """The next method repeats a proof. Without one, the others try, and there is a bracket too.

    Its upper end comes from `sisr`, so that no solver is measured against itself.
    """
    if not proven:
        hopeful = (spec for spec in others if spec.name != "cpsat")  # it adds nothing to partition
        return plan_tasks([instance], [*hopeful, *parse_specs("sisr,bound")], proving)
    assert proving.time_limit is not None
    briefly = replace(proving, time_limit=_SECOND_OPINION * proving.time_limit)
    return plan_tasks([instance], [*islice(others, 1)], briefly)

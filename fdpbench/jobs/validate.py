"""Proving optima, and measuring solvers against them."""

from pathlib import Path

from ..analysis.comparison import Comparison
from ..catalogue.sources import CataloguedInstance
from ..contract.registry import Spec, parse_specs
from ..experiment import store
from ..experiment.protocol import Protocol
from ..experiment.runner import Execution, run_missing
from ..experiment.task import plan_tasks
from ..report.report import Report
from .publish import publish

# Up to this size `mip` is quick, and checks the proof of `dp`.
_SECOND_OPINION_STATIONS = 12


def validate_solvers(
    catalogued: list[CataloguedInstance],
    specs: list[Spec],
    protocol: Protocol,
    execution: Execution,
    out: Path,
    command: str,
    proof_seconds: float,
) -> Report:
    """Run the solvers and `dp`, and bracket each optimum that is still unproven.

    The upper end of a bracket comes from `sisr`, so that no solver is measured against itself.
    """
    proving = Protocol(runs=1, seed=protocol.seed, time_limit=proof_seconds)
    instances = [member.instance for member in catalogued]
    small = [i for i in instances if len(i.stations) <= _SECOND_OPINION_STATIONS]
    tested = plan_tasks(instances, [s for s in specs if not s.solver_class.exact], protocol)
    tested += plan_tasks(instances, [s for s in specs if s.solver_class.exact], proving)
    proofs = plan_tasks(instances, parse_specs("dp"), proving)
    proofs += plan_tasks(small, parse_specs("mip"), proving)
    place = {id(instance): index for index, instance in enumerate(instances)}
    tasks = sorted(
        {t.key: t for t in tested + proofs}.values(), key=lambda t: place[id(t.instance)]
    )
    with store.writing(out) as kept:
        kept.add_command(command)
        for column in dict.fromkeys(task.column for task in tested):
            kept.add_column(column, validated=True)
        run_missing(kept, catalogued, tasks, execution)
        proven = {
            compared.instance.fingerprint
            for compared in Comparison.of(kept).instances
            if compared.bracket.proven
        }
        unproven = [instance for instance in instances if instance.fingerprint not in proven]
        run_missing(
            kept, [], plan_tasks(unproven, parse_specs("sisr,mip,bound"), proving), execution
        )
        return publish(kept, out)

"""A comparison or a validation, from its experiment to an output folder."""

import math
from pathlib import Path

from ..errors import InputError
from ..experiment.runner import Execution, run_missing
from ..experiment.task import plan_tasks
from ..report.report import Report
from .experiment import Experiment
from .experiment_file import step_of, write_experiments
from .publish import output_folder, publish
from .validate import validate_solvers


def run_experiments(
    experiments: list[Experiment],
    execution: Execution,
    out: Path,
    command: str,
    with_page: bool = True,
) -> Report:
    """Bad input in any of them stops all before the first run."""
    prepared = []
    for experiment in experiments:
        if not 0 < (proof_time := experiment.options.get("proof_time", 1)) < math.inf:
            raise InputError(f"--proof-time is {proof_time}; it must be finite and above 0")
        protocol, own = experiment.protocol(), experiment.execution(execution)
        specs, catalogued = experiment.specs(), experiment.catalogued()
        tasks = plan_tasks((member.instance for member in catalogued), specs, protocol)
        prepared.append((experiment, own, specs, catalogued, tasks))
    with output_folder(out, execution.overwrite) as kept:
        kept.add_command(command)
        for experiment, own, specs, catalogued, tasks in prepared:
            if with_page:
                kept.add_experiment(step_of(experiment, specs, out))
                write_experiments(kept.experiments(), out)
            if proof_time := experiment.options.get("proof_time"):
                validate_solvers(kept, catalogued, specs, experiment.protocol(), own, proof_time)
            else:
                run_missing(kept, catalogued, tasks, own)
        return publish(kept, out, with_page)

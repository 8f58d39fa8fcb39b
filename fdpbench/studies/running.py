"""Running a study from its name to its output folder."""

from importlib import import_module
from pathlib import Path

from ..analysis.comparison import Comparison
from ..errors import InputError
from ..experiment.runner import Execution
from ..jobs.publish import output_folder, publish
from ..jobs.targets import STUDY_PAGE, require_own_folder, require_target
from ..rendering.style import drawing
from . import StudyName
from .findings import Findings
from .lab import Lab, paper_instances


def run_study(
    name: StudyName,
    full: bool,
    instances: list[str] | None,
    execution: Execution,
    folder: Path,
    command: str,
) -> tuple[Findings, Comparison | None]:
    """The results are None for a study that makes no runs."""
    catalogued = paper_instances(instances) if instances else []
    if len(catalogued) > 1 and name in ("morris", "dynamic"):
        raise InputError(f"this study takes one instance, and --instances names {len(catalogued)}")
    require_target(folder / "README.md", STUDY_PAGE, [], execution.overwrite)
    if not execution.overwrite:
        require_own_folder(folder, (path.name for path in folder.glob(f"study-{name}*")))
    study = import_module(f".{name.replace('-', '_')}", __package__)
    with output_folder(folder, execution.overwrite) as kept, drawing():
        kept.add_command(command)
        findings: Findings = study.run(Lab(full, catalogued, kept, execution))
        findings.write(folder, name, command)
        if not kept.statuses():
            return findings, None
        return findings, publish(kept, folder, with_page=name == "table4").comparison

"""From stores to the files of an output folder."""

from contextlib import AbstractContextManager
from pathlib import Path

from ..analysis.comparison import Comparison
from ..errors import InputError
from ..experiment import store
from ..experiment.store import Store
from ..messages.notices import notice
from ..messages.wording import counted
from ..report.folder import write_folder
from ..report.report import Report
from .experiment_file import write_experiments
from .targets import require_own_folder


def output_folder(out: Path, overwrite: bool) -> AbstractContextManager[Store]:
    """The store of `out`, for writing, if the report would replace none of the user's files."""
    if not overwrite:
        require_own_folder(out)
    return store.writing(out)


def publish(kept: Store, out: Path, with_page: bool = True) -> Report:
    comparison = Comparison.of(kept)
    if not comparison.instances:
        raise InputError(f"{out}: the store holds no runs yet")
    report = Report(comparison)
    write_folder(report, out, with_page)
    write_experiments(kept.experiments(), out)
    return report


def merge(folders: list[Path], out: Path, overwrite: bool = False) -> Report:
    """Copy the folders' stores into that of `out`, and make its report again."""
    for folder in folders:
        with store.reading(folder):
            pass  # so that a wrong folder is refused before anything is written
    with output_folder(out, overwrite) as kept:
        for folder in (folder for folder in folders if not folder.samefile(out)):
            with store.reading(folder) as other:
                if repeated := kept.absorb(other):
                    notice(f"{folder}: {counted(repeated, 'run')} are there already and count once")
        return publish(kept, out)

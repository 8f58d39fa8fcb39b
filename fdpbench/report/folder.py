"""The files of an output folder."""

from pathlib import Path

from ..analysis import summary
from ..analysis.comparison import Comparison, plan_path
from ..errors import located
from ..formats.native.plan_json import dump_plan
from ..formats.plumbing.files import write_file
from .report import Report
from .tables import markup


def write_folder(report: Report, folder: Path, with_page: bool = True) -> None:
    comparison = report.comparison
    _write_plans(comparison, folder)
    write_file(folder / "runs.csv", markup.frame_to_csv(comparison.runs))
    tables = [report.table4, report.gaps, report.summary, *report.validation, *report.failures]
    write_file(folder / "table4.md", "\n".join(map(markup.to_markdown, tables)))
    write_file(folder / "table4.csv", markup.to_csv(report.table4))
    write_file(folder / "table4.tex", markup.to_latex(report.table4))
    if comparison.validated:
        validation = summary.validation(comparison, report.cells)
        write_file(folder / "validation.csv", markup.frame_to_csv(validation))
    if with_page:
        from .page import write_page

        write_page(report, folder)


def _write_plans(comparison: Comparison, folder: Path) -> None:
    for run in (run for compared in comparison.instances for run in compared.runs):
        if run.plan is not None:
            about = {
                key: getattr(run, key) for key in ("instance", "fingerprint", "solver", "seed")
            }
            path, text = folder / plan_path(run), dump_plan(run.plan, (), **about).encode()
            with located(path):
                current = path.is_file() and path.read_bytes() == text
            if not current:
                write_file(path, text)

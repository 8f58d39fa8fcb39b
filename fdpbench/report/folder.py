"""The files of an output folder."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..analysis import summary
from ..analysis.comparison import Comparison, plan_path
from ..analysis.traces import improvements
from ..errors import located
from ..formats.native.plan_json import dump_plan
from ..formats.plumbing.csv_text import dump_csv
from ..formats.plumbing.files import write_file
from ..model.rules.priorities import PRIORITIES
from .conditions import conditions
from .names import short_names
from .report import Report
from .tables import markup
from .tables.latex import to_latex

_SOLVERS_IN_TABLE_4 = 5


def write_folder(report: Report, folder: Path, with_page: bool = True) -> None:
    comparison = report.comparison
    write_runs(comparison, folder)
    tables = [report.table4, report.gaps, report.summary, *report.validation, *report.failures]
    write_file(folder / "table4.md", "\n".join(map(markup.to_markdown, tables)))
    write_file(folder / "table4.csv", markup.to_csv(report.table4))
    write_file(folder / "results.md", markup.to_markdown(report.results))
    write_file(folder / "results.csv", markup.to_csv(report.results))
    names = short_names(comparison.solvers)
    write_file(folder / "table4.tex", to_latex(report.table4, names, _SOLVERS_IN_TABLE_4))
    write_file(folder / "results.tex", to_latex(report.results, names))
    for_print = replace(report.summary, notes=[report.summary.notes[0], *conditions(comparison)])
    write_file(folder / "summary.tex", to_latex(for_print, names))
    write_file(folder / "tests.tex", to_latex(report.pairs, names))
    if comparison.validated:
        validation = summary.validation(comparison, report.cells)
        write_file(folder / "validation.csv", markup.frame_to_csv(validation))
    if with_page:
        from .page import write_page

        write_file(folder / "traces.csv", dump_csv(_trace_rows(comparison)))
        write_page(report, folder)


def write_runs(comparison: Comparison, folder: Path) -> None:
    _write_plans(comparison, folder)
    write_file(folder / "runs.csv", markup.frame_to_csv(comparison.runs))


def _trace_rows(comparison: Comparison) -> Iterator[Sequence[object]]:
    titles = "instance", "solver", "seed", "seconds", "evaluations", "served", "travel", "gap"
    yield *titles, *(PRIORITIES if comparison.has_priorities else ())
    for compared in comparison.instances:
        for run in compared.runs:
            for seconds, evaluations, plan, gap in improvements(run, compared.bracket.best):
                figures = seconds, evaluations, plan.served, plan.travel, gap
                by_priority = plan.by_priority if comparison.has_priorities else ()
                yield compared.label, run.solver, run.seed, *figures, *by_priority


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

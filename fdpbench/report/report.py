"""The report of a store: its tables, and the files of an output folder."""

from functools import cached_property
from pathlib import Path

from rich.console import Console

from ..analysis import summary
from ..analysis.results import Results, plan_path
from ..analysis.statistics import rank_solvers
from ..errors import located
from ..formats.files import write_file
from ..formats.plan_json import dump_plan
from . import markup, tables, terminal
from .table import Table
from .validation_table import validation_table


class Report:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.cells = summary.by_instance(results)
        self.solvers = summary.by_solver(results, self.cells)
        self.ranking = rank_solvers(results, self.cells)
        self.table4 = tables.table4(results)
        self.gaps = tables.gaps(results, self.cells)
        self.summary = tables.summary(results, self.solvers, self.ranking)
        self.failures = [tables.failures(results)] if results.failures else []

    @cached_property
    def validation(self) -> list[Table]:
        """The table, if `validate` has written to the store."""
        if not self.results.validated:
            return []
        return [validation_table(self.results, summary.validation(self.results, self.cells))]

    def show(self, console: Console, validation_only: bool = False) -> None:
        comparison = [] if validation_only else [self.table4, self.gaps, self.summary]
        for table in [*comparison, *self.validation, *self.failures]:
            terminal.show(console, table)

    def write(self, folder: Path, with_page: bool = True) -> None:
        self._write_plans(folder)
        write_file(folder / "runs.csv", markup.frame_to_csv(self.results.runs))
        in_markdown = [self.table4, self.gaps, self.summary, *self.validation, *self.failures]
        write_file(folder / "table4.md", "\n".join(map(markup.to_markdown, in_markdown)))
        write_file(folder / "table4.csv", markup.to_csv(self.table4))
        write_file(folder / "table4.tex", markup.to_latex(self.table4))
        if self.results.validated:
            validation = summary.validation(self.results, self.cells)
            write_file(folder / "validation.csv", markup.frame_to_csv(validation))
        if with_page:
            from .page import write_page

            write_page(self, folder)

    def _write_plans(self, folder: Path) -> None:
        for run in (run for case in self.results.cases for run in case.runs):
            if run.plan is not None:
                about = {
                    key: getattr(run, key) for key in ("instance", "fingerprint", "solver", "seed")
                }
                path, text = folder / plan_path(run), dump_plan(run.plan, **about).encode()
                with located(path):
                    current = path.is_file() and path.read_bytes() == text
                if not current:
                    write_file(path, text)

"""The report of a store: its statistics and its tables."""

from functools import cached_property

from rich.console import Console

from ..analysis import summary
from ..analysis.comparison import Results
from ..analysis.statistics import rank_solvers
from .tables import comparison as tables
from .tables import terminal
from .tables.grid import Table
from .tables.validation import validation_table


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

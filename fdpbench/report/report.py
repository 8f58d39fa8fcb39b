"""The report of a store: its statistics and its tables."""

from functools import cached_property

from rich.console import Console

from ..analysis import summary
from ..analysis.comparison import Comparison
from ..analysis.statistics import rank_solvers
from .tables import comparison as tables
from .tables import terminal
from .tables.grid import Table
from .tables.results import results
from .tables.validation import validation_table


class Report:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.cells = summary.by_instance(comparison)
        self.solvers = summary.by_solver(comparison, self.cells)
        self.ranking = rank_solvers(comparison, self.cells)
        self.table4 = tables.table4(comparison)
        self.gaps = tables.gaps(comparison, self.cells)
        self.summary = tables.summary(comparison, self.solvers, self.ranking)
        self.results = results(comparison, self.cells)
        self.pairs = tables.pairs(self.ranking)
        self.failures = [tables.failures(comparison)] if comparison.failures else []

    @cached_property
    def validation(self) -> list[Table]:
        """The table, if `validate` has written to the store."""
        if not self.comparison.validated:
            return []
        return [validation_table(self.comparison, summary.validation(self.comparison, self.cells))]

    def show(self, console: Console, validation_only: bool = False) -> None:
        comparison = [] if validation_only else [self.table4, self.gaps, self.summary]
        for table in [*comparison, *self.validation, *self.failures]:
            terminal.show(console, table)

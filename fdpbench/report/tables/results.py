"""The table of a routing paper: a row for each instance, four columns for each solver."""

import math
import statistics
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...analysis.compared_instance import ComparedInstance
from ...analysis.comparison import Comparison
from ...messages.wording import counted, listed
from ..conditions import conditions
from .comparison import without_plan
from .grid import DASH, Cell, Column, Table, number, text_column
from .served import short_by, short_note

_TITLES = ("best", "mean", "gap %", "seconds")


def results(comparison: Comparison, cells: pd.DataFrame) -> Table:
    columns = [text_column("instance"), Column("stations"), Column("best known")]
    columns += [Column(title, solver) for solver in comparison.planners for title in _TITLES]
    by_pair, rows = cells.to_dict("index"), []
    for compared in comparison.instances:
        row = [Cell(compared.label), number(len(compared.instance.stations)), _known(compared)]
        for solver in comparison.planners:
            row += _of_solver(compared, solver, by_pair.get((compared.label, solver)))
        rows.append(row)
    title = "Results: travel of the best run and of the mean, and the mean gap to the best known"
    return Table(
        title, columns, [*rows, _means(rows)], _notes(comparison, cells), fixed=3, totals=1
    )


def _known(compared: ComparedInstance) -> Cell:
    cell = number(compared.bracket.best and compared.bracket.best.travel)
    marks = {"*": compared.bracket.proven, "+": compared.new_best, "!": compared.departures}
    return cell._replace(text=cell.text + "".join(mark for mark, holds in marks.items() if holds))


def _of_solver(
    compared: ComparedInstance, solver: str, cell: Mapping[Any, Any] | None
) -> list[Cell]:
    if cell is None or solver not in compared.best_of:
        return [without_plan(compared, solver), *[Cell(DASH)] * (len(_TITLES) - 1)]
    seconds = number(cell["seconds"], 1 if cell["seconds"] >= 1 else 2)
    if short := short_by(compared, solver):
        return [short, Cell(DASH), Cell(DASH), seconds]
    best = number(compared.best_of[solver].travel, bold=solver in compared.winners)
    mean = number(cell["mean_travel"], 1 if cell["mean_travel"] >= 100 else None)
    if cell["matching"] < cell["runs"]:
        mean = mean._replace(text=f"{mean.text} ({cell['matching']}/{cell['runs']})")
    return [best, mean, Cell(DASH) if cell["on_cost"] else number(cell["mean_gap"], 2), seconds]


def _means(rows: list[list[Cell]]) -> list[Cell]:
    """A mean over only some of the instances would mislead, so there is none."""
    means = [Cell("mean")]
    for index, column in enumerate(zip(*rows, strict=True)):
        values = [math.nan if cell.value is None else cell.value for cell in column]
        is_gap = index >= 3 and _TITLES[(index - 3) % len(_TITLES)] == "gap %"
        if index:
            mean = statistics.fmean(values)
            means.append(number(mean, 2 if is_gap or mean < 1 else 1))
    return means


def _notes(comparison: Comparison, cells: pd.DataFrame) -> list[str]:
    instances = comparison.instances
    budgets: dict[str, list[str]] = {}
    for solver in comparison.planners:
        if not (run := comparison.solvers[solver]).is_from_elsewhere:
            budgets.setdefault(run.protocol, []).append(solver)
    notes = [f"Each run of {listed(names)} had {budget}." for budget, names in budgets.items()]
    if list(budgets.values()) == [list(comparison.planners)]:
        notes = [f"Each run had {next(iter(budgets))}."]
    if counts := {*cells["runs"]} - {0}:
        runs = f"{'up to ' * (len(counts) > 1)}{counted(max(counts), 'run')}"
        notes.append(f"A solver has {runs} on each instance.")
    notes.append("The best run on an instance is in bold.")
    if any(compared.bracket.proven for compared in instances):
        notes.append("*: proven optimal.")
    if any(compared.new_best for compared in instances):
        notes.append("+: a new best.")
    if other := [f"{c.label}: {'; '.join(c.departures)}" for c in instances if c.departures]:
        notes.append(f"!: not comparable with published values ({listed(other)}).")
    if unknown := [c.label for c in instances if not c.prior.best]:
        notes.append(f"The best known is the best plan found here for: {listed(unknown, 3)}.")
    if partial := [c.label for c in instances if c.bracket.best and not c.bracket.best.complete]:
        notes.append(f"On {listed(partial, 3)} no plan serves all, so there is no gap on travel.")
    if (comparison.runs["gap"].isna() & (comparison.runs["status"] != "skipped")).any():
        notes.append(
            "A mean marked (a/b) is over the a of b runs that are neither short nor failed."
        )
    return [*notes, *short_note(comparison), *conditions(comparison)]

"""The table that `validate` prints."""

import pandas as pd

from ...analysis.comparison import Comparison
from ...messages.wording import counted
from .comparison import lower_bound
from .grid import DASH, Cell, Column, Table, number, percent, share, text_column


def validation_table(comparison: Comparison, validation: pd.DataFrame) -> Table:
    columns = [text_column("instance"), Column("served"), Column("travel"), text_column("proof")]
    titles = ("hits", "short", "best gap", "mean gap")
    columns += [Column(title, solver) for solver in comparison.validated for title in titles]
    by_pair, rows = validation.set_index(["instance", "solver"]).to_dict("index"), []
    for compared in comparison.instances:
        best, proven, bound = compared.bracket
        row = [Cell(compared.label), share(best.served, best.stations) if best else Cell(DASH)]
        row += [number(best and best.travel), Cell("optimal" if proven else "none")]
        if not proven and bound is not None and best and best.complete:
            row[-1] = Cell(f"none: {lower_bound(bound).text} to {row[-2].text}")
        for solver in comparison.validated:
            cell = by_pair[compared.label, solver]
            row.append(share(cell["hits"], cell["runs"]))
            row.append(number(cell["short"] + cell["failed"] + cell["no_plan"]))
            row += [percent(cell["best_gap"]), percent(cell["mean_gap"])]
        rows.append(row)
    notes = [
        "short: runs that serve fewer stations than the best plan, or have no plan, so no gap."
    ]
    if unproven := sum(not compared.bracket.proven for compared in comparison.instances):
        notes.append(
            f"No proof was within reach on {counted(unproven, 'instance')}. There the optimal "
            "travel lies between the bound and the best plan, and gaps are against that plan."
        )
    notes += [_finding(solver, validation) for solver in comparison.validated]
    return Table("Validation against exact optima", columns, rows, [*filter(None, notes)], fixed=4)


def _finding(solver: str, validation: pd.DataFrame) -> str:
    own = validation[
        (validation["solver"] == solver) & validation["proven"] & (validation["runs"] > 0)
    ]
    if own.empty:
        return ""
    without = own[["short", "failed", "no_plan"]].to_numpy().sum()
    return (
        f"{solver} hit the proven optimum in {own['hits'].sum()} of {own['runs'].sum()} runs, and "
        f"at least once on {(own['hits'] > 0).sum()} of {counted(len(own), 'instance')}. Its mean "
        f"gap is {percent(own['mean_gap'].mean()).text}, without the "
        f"{counted(without, 'short run')}."
    )

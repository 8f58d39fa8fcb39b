"""The table that `validate` prints."""

import pandas as pd

from ...analysis.compared_instance import ComparedInstance
from ...analysis.comparison import Comparison
from ...messages.wording import counted
from ...model.rules import FURTHER_RULES
from .comparison import lower_bound, skipped, without_plan
from .grid import DASH, Cell, Column, Table, number, percent, share, text_column
from .served import counts_note, short_note, with_priorities


def validation_table(comparison: Comparison, validation: pd.DataFrame) -> Table:
    columns = [text_column("instance"), Column("served"), Column("travel"), text_column("proof")]
    titles = ("hits", "short", "best gap", "mean gap")
    columns += [Column(title, solver) for solver in comparison.validated for title in titles]
    by_pair, rows = validation.set_index(["instance", "solver"]).to_dict("index"), []
    for compared in comparison.instances:
        best, proven, bound = compared.bracket
        served = best and with_priorities(share(best.served, best.stations), compared, best)
        row = [Cell(compared.label), served or Cell(DASH)]
        proof = f"optimal: {', '.join(compared.provers)}" if proven else "none"
        row += [number(best and best.travel), Cell(proof)]
        if not proven and bound is not None and best and best.complete:
            row[-1] = Cell(f"none: {lower_bound(bound).text} to {row[-2].text}")
        for solver in comparison.validated:
            cell = by_pair[compared.label, solver]
            if not cell["runs"] and _has_further_rules(compared):
                row += [without_plan(compared, solver), *[Cell(DASH)] * (len(titles) - 1)]
                continue
            row.append(share(cell["hits"], cell["runs"]) if proven else Cell(DASH))
            row.append(number(cell["short"] + cell["failed"] + cell["no_plan"]))
            row += [percent(cell["best_gap"]), percent(cell["mean_gap"])]
        rows.append(row)
    notes = [
        "hits: runs that found an optimum. short: runs that have no plan, or serve fewer stations "
        "than the best plan, and so have no gap. Where the best plan leaves stations out, gaps "
        "are on cost and not on travel.",
        *counts_note(comparison),
        *short_note(comparison),
        *skipped(comparison.validated, [*filter(_has_further_rules, comparison.instances)]),
    ]
    if unproven := sum(not compared.bracket.proven for compared in comparison.instances):
        notes.append(
            f"No proof was within reach on {counted(unproven, 'instance')}. There the optimal "
            "travel lies between the bound and the best plan. Gaps are against that plan, "
            "so the true ones may be larger."
        )
    notes += [_finding(solver, validation) for solver in comparison.validated]
    return Table("Validation against exact optima", columns, rows, [*filter(None, notes)], fixed=4)


def _has_further_rules(compared: ComparedInstance) -> bool:
    """Many solvers are skipped on such an instance, so the table says which, and why."""
    return any(rule in FURTHER_RULES for rule in compared.instance.rules)


def _finding(solver: str, validation: pd.DataFrame) -> str:
    own = validation[
        (validation["solver"] == solver) & validation["proven"] & (validation["runs"] > 0)
    ]
    if own.empty:
        return ""
    without = own[["short", "failed", "no_plan"]].to_numpy().sum()
    means = [
        f"{percent(gaps.mean()).text} on {measure} ({counted(len(gaps), 'instance')})"
        for measure in ("travel", "cost")
        if len(gaps := own.loc[own["gap_on"] == measure, "mean_gap"].dropna())
    ]
    left_out = f", without the {counted(without, 'short run')}" if without else ""
    return (
        f"{solver} hit the proven optimum in {own['hits'].sum()} of {own['runs'].sum()} runs, and "
        f"at least once on {(own['hits'] > 0).sum()} of {counted(len(own), 'instance')}. Its mean "
        f"gap is {' and '.join(means) or 'unknown'}{left_out}."
    )

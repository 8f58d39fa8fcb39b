"""Runs summed up for each instance and solver, and for each solver."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..experiment.checked_run import FAILED
from ..model.rules.priorities import PRIORITIES
from .comparison import Comparison
from .priorities import Worth, served_by_priority

# A run's demerit is its gap in percent, plus this much for each station that it falls short.
# Under priorities, a station counts as often as it is worth.
_PER_STATION = 1e7
_LARGEST_GAP = 1e6


def by_instance(comparison: Comparison) -> pd.DataFrame:
    """A row for each (instance, solver) that was not skipped.

    `matching` counts the runs that serve as many stations of each priority as the best plan. Only
    those have a gap, so `best`, `mean`, `std` and the gaps are over those. `demerit` is over all
    runs: a failed run counts as worse than one that serves nobody.
    """
    runs = _attempted(comparison)
    matching = runs["shortfall"] == 0
    runs = runs.assign(
        measure=runs["travel"].where(runs["complete"], runs["cost"]).where(matching),
        matching=matching,
        matching_travel=runs["travel"].where(matching),
        on_cost=matching & ~runs["complete"],
        hit=runs["gap"] == 0,
        demerit=_PER_STATION * runs["lacking"] + runs["gap"].fillna(0).clip(upper=_LARGEST_GAP),
    )
    return runs.groupby(["instance", "solver"], sort=False).agg(
        runs=("seed", "size"),
        complete=("complete", "sum"),
        matching=("matching", "sum"),
        short=("short", "sum"),
        failed=("failed", "sum"),
        no_plan=("no_plan", "sum"),
        hits=("hit", "sum"),
        best=("measure", "min"),
        mean=("measure", "mean"),
        mean_travel=("matching_travel", "mean"),
        std=("measure", "std"),
        on_cost=("on_cost", "any"),
        best_gap=("gap", "min"),
        mean_gap=("gap", "mean"),
        seconds=("seconds", "mean"),
        primal_integral=("primal_integral", "mean"),
        demerit=("demerit", "mean"),
    )


def by_solver(comparison: Comparison, cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each solver.

    The gaps are means over the `with_gap` instances that have one on travel. Gaps on cost are far
    smaller, for service dwarfs travel, so they have a mean of their own.
    """
    wins = [solver for compared in comparison.instances for solver in compared.winners]
    on_cost = cells["on_cost"]
    cells = cells.assign(
        best_gap=cells["best_gap"].mask(on_cost),
        mean_gap=cells["mean_gap"].mask(on_cost),
        cost_gap=cells["mean_gap"].where(on_cost),
    )
    summary = cells.groupby("solver", sort=False).agg(
        instances=("runs", "size"),
        runs=("runs", "sum"),
        complete=("complete", "sum"),
        short=("short", "sum"),
        failed=("failed", "sum"),
        no_plan=("no_plan", "sum"),
        with_gap=("best_gap", "count"),
        best_gap=("best_gap", "mean"),
        mean_gap=("mean_gap", "mean"),
        with_cost_gap=("cost_gap", "count"),
        cost_gap=("cost_gap", "mean"),
        seconds=("seconds", "mean"),
        primal_integral=("primal_integral", "mean"),
    )
    return summary.assign(wins=[wins.count(solver) for solver in summary.index]).loc[
        comparison.planners
    ]


def validation(comparison: Comparison, cells: pd.DataFrame) -> pd.DataFrame:
    """What validation.csv holds. Without a proof nothing is hit, and gaps are to the best plan."""
    rows, by_pair = [], cells.to_dict("index")
    by_priority = {f"best_{p}": p for p in PRIORITIES if comparison.has_priorities}
    for compared in comparison.instances:
        best, proven, bound = compared.bracket
        served = served_by_priority(best) if best else {}
        for solver in comparison.validated:
            cell = by_pair.get((compared.label, solver), {})
            rows.append(
                {
                    "instance": compared.label,
                    "solver": solver,
                    "proven": proven,
                    "optimum_served": best.served if best and proven else None,
                    "optimum_cost": best.cost if best and proven else np.nan,
                    "runs": int(cell.get("runs", 0)),
                    "hits": int(cell.get("hits", 0)) if proven else 0,
                    **{gap: cell.get(gap, np.nan) for gap in ("best_gap", "mean_gap")},
                    **{count: int(cell.get(count, 0)) for count in ("short", "failed", "no_plan")},
                    "best_served": best.served if best else None,
                    "best_travel": best.travel if best else np.nan,
                    "bound": np.nan if bound is None else bound,
                    "gap_on": "cost" if best and not best.complete else "travel",
                    "proved_by": ", ".join(compared.provers),
                    **{column: served.get(priority) for column, priority in by_priority.items()},
                }
            )
    counts = "optimum_served", "best_served", *by_priority
    return pd.DataFrame(rows).astype(dict.fromkeys(counts, "Int64"))


def _lacking(comparison: Comparison) -> Iterator[float]:
    """For each run in turn, the worth of the best plan's stations less that of its own."""
    for compared in comparison.instances:
        worth, best = Worth(compared.instance), compared.bracket.best
        for run in compared.runs:
            standing = run.standing
            yield worth.of(best) - worth.of(standing) if standing and best else worth.of_all + 1


def _attempted(comparison: Comparison) -> pd.DataFrame:
    runs = comparison.runs.assign(lacking=np.fromiter(_lacking(comparison), float))
    runs = runs[runs["solver"].isin(comparison.planners) & (runs["status"] != "skipped")]
    return runs.assign(
        complete=(runs["served"] == runs["stations"]).fillna(False).astype(bool),
        short=runs["shortfall"] > 0,
        failed=runs["status"].isin(FAILED),
        no_plan=runs["status"] == "no_plan",
    )

"""The paper's third open question: a changing network. Start afresh, or from the last plan?"""

from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from ..catalogue.sources import CataloguedInstance
from ..contract.problem import Problem
from ..dispatch.replanning.repair import repaired
from ..dispatch.replanning.steadiness import matched
from ..dispatch.replanning.tanker import stops_in
from ..errors import InputError
from ..experiment.checked_run import CheckedRun
from ..experiment.protocol import Protocol
from ..experiment.specs import parse_specs
from ..experiment.task import Task, plan_tasks
from ..generators.changing import Change, periods
from ..generators.recipe import Recipe
from ..generators.synthetic import Blueprint
from ..messages.wording import counted
from ..model.instance import Instance
from ..model.network import Network
from ..model.plan import Plan
from ..model.ranking import Standing, percent_above
from ..rendering.style import looks
from ..report.tables.grid import Cell, Column, Table, number, percent, share, text_column
from .claims import Claim, Sentence
from .findings import Findings
from .lab import Lab
from .plots import panels

_SOLVERS = ("hcsa", "ga", "sisr", "pyvrp")
_CHANGES = {"mild": Change(0.05, 0.05, 0.02, 0.02), "severe": Change(0.4, 0.4, 0.15, 0.15)}
_AFRESH, _ONWARD = "afresh", "from the last plan"
_RECOVERED = 1.02
_REFERENCE = 3
"""sisr also runs for this many budgets, so that the best plan of a period is a good one."""
Row = dict[str, Any]


def run(lab: Lab) -> Findings:
    sequences, count, seconds = lab.setting((1, 2, 0.2), (10, 6, 1.0))
    bases = [_base(lab, seed) for seed in range(sequences)]
    days = {
        (change, seed): [*islice(periods(base, shares, seed), 1 + count)]
        for change, shares in _CHANGES.items()
        for seed, base in enumerate(bases)
    }
    rows: list[Row] = []
    for period in range(1 + count):
        instances = {
            key: replace(day[period], name=f"{key[0]}-{key[1]}-{period}")
            for key, day in days.items()
        }
        rows += _period(
            lab, instances, period, [row for row in rows if row["period"] == period - 1], seconds
        )
    later = pd.DataFrame(rows).query("period > 0")
    return Findings(
        "A changing network",
        f"{counted(sequences, 'sequence')} of {count} periods after a first one, at {seconds:g} s "
        f"each, on {len(bases[0].stations):,} stations. In a mild period, 5% of the orders and of "
        "the road costs change, and another 2% of the stations and of the roads are closed; in a "
        "severe one, 40% and 15%. A gap is the travel above the period's best plan, for which sisr "
        f"also gets {_REFERENCE * seconds:g} s. A sequence goes to the start that has the better "
        "plan in more of its periods.",
        [_claim(change, solver, later) for change in _CHANGES for solver in _SOLVERS],
        [_table(later)],
        [_figure(later)],
    )


def _base(lab: Lab, seed: int) -> Instance:
    if not lab.catalogued:
        size, tankers = lab.setting((100, 6), (250, 10))
        recipe = Recipe(seed, tankers, slack=15)
        return Blueprint("planar", size, recipe, size, depot=True).build("town")
    instance = lab.catalogued[0].instance
    if instance.rules or not isinstance(instance.network, Network) or instance.network.directed:
        raise InputError("this study needs two-way roads, and no tanker rules")
    return instance


def _period(
    lab: Lab,
    instances: dict[tuple[str, int], Instance],
    period: int,
    before: list[Row],
    seconds: float,
) -> list[Row]:
    """A row for each sequence, solver and way to start. At first, both ways are one run."""
    last = {(r["change"], r["sequence"], r["solver"], r["start"]): r["plan"] for r in before}
    wanted: dict[tuple[str, int, str, str], Task] = {}
    for day, instance in instances.items():
        for task in plan_tasks([instance], parse_specs(_SOLVERS), Protocol(1, time_limit=seconds)):
            wanted[*day, task.spec.label, _AFRESH] = wanted[*day, task.spec.label, _ONWARD] = task
            if plan := last.get((*day, task.spec.label, _ONWARD)):
                start, words = repaired(instance, plan), f"{task.protocol}, {_ONWARD}"
                wanted[*day, task.spec.label, _ONWARD] = replace(task, start=start, protocol=words)
    longer = Protocol(1, seed=1, time_limit=_REFERENCE * seconds)
    tasks = {
        t.key: t
        for t in (*wanted.values(), *plan_tasks(instances.values(), parse_specs("sisr"), longer))
    }
    catalogued = [*map(CataloguedInstance, instances.values())]
    runs = {run.key: run for run in lab.run_tasks(catalogued, [*tasks.values()])}
    for failed in (run for run in runs.values() if run.standing is None):
        raise InputError(f"{failed.solver} has no plan for {failed.instance}: {failed.message}")
    rows = []
    for key, task in wanted.items():
        rivals = (
            r.standing for r in runs.values() if r.instance == task.instance.name and r.standing
        )
        best, own = min(rivals, key=lambda standing: standing.order), runs[task.key]
        row = dict(zip(("change", "sequence", "solver", "start"), key, strict=True))
        measures = {
            "gap": percent_above(own.travel or 0, best.travel)
            if own.standing and own.standing.by_priority == best.by_priority
            else np.nan,
            "recovery": _recovery(own, runs[wanted[*key[:3], _AFRESH].key].standing),
            "moved": _moved(task.instance, last.get(key), own.plan),
        }
        rows.append(row | measures | {"period": period, "plan": own.plan})
    return rows


def _recovery(run: CheckedRun, goal: Standing | None) -> float:
    """The seconds until its plan is nearly as good as the goal; infinite if it never is."""
    if goal is None:
        return np.inf
    enough = goal.by_priority, -_RECOVERED * goal.travel
    good = (p for p in run.trace if (p.standing(run.stations).by_priority, -p.travel) >= enough)
    return next((point.seconds or 0.0 for point in good), np.inf)


def _moved(instance: Instance, old: Plan | None, new: Plan | None) -> float:
    """The percentage of stations that change tanker. Equal tankers may trade names."""
    if old is None or new is None:
        return np.nan
    routes = matched(
        Problem.of(instance), {route.vehicle: route.steps for route in old.routes}, new
    )
    was = {stop: route.vehicle for route in old.routes for stop in route.stops}
    moves = [was[stop] != name for name in routes for stop in stops_in(routes[name]) if stop in was]
    return 100 * sum(moves) / max(1, len(moves))


def _claim(change: str, solver: str, rows: pd.DataFrame) -> Sentence:
    """A sequence is one observation, as its periods depend on each other."""
    own = rows[(rows["change"] == change) & (rows["solver"] == solver)]
    gaps = own.pivot(index=["sequence", "period"], columns="start", values="gap")
    gaps = gaps.fillna(np.inf).round(7)  # a run that serves fewer stations loses its period
    won, lost = gaps[_ONWARD] < gaps[_AFRESH], gaps[_ONWARD] > gaps[_AFRESH]
    lead = (won.astype(int) - lost).groupby("sequence").sum()
    wins, losses = int((lead > 0).sum()), int((lead < 0).sum())
    context = (
        f"Under {change} change, {solver} wins {counted(wins, 'sequence')} {_ONWARD} and {losses} "
        "afresh: "
    )
    p = stats.binomtest(wins, wins + losses).pvalue if wins + losses else 1.0
    found = f"starting {_ONWARD if wins > losses else _AFRESH} is better"
    return Claim(found, "between the two", "sign test", float(p), context, 2 * 0.5 ** len(lead))


def _table(rows: pd.DataFrame) -> Table:
    titles = "with a gap", "mean gap", "recovered", "seconds", "moved"
    columns = [
        text_column("change"),
        text_column("solver"),
        text_column("start"),
        *map(Column, titles),
    ]
    cells = []
    for key, own in rows.groupby(["change", "solver", "start"], sort=False):
        seconds = own["recovery"][np.isfinite(own["recovery"])]
        gaps = share(own["gap"].count(), len(own)), percent(own["gap"].mean())
        recovery = share(len(seconds), len(own)), number(seconds.quantile(), 3)
        cells.append(
            [*(Cell(str(part)) for part in key), *gaps, *recovery, percent(own["moved"].mean())]
        )
    note = (
        "with a gap: runs that serve as many as the best plan. recovered: runs that come within 2% "
        "of where the same solver ends afresh, and the median seconds to that. moved: stations "
        "that change tanker."
    )
    return Table("Starting afresh, and from the last plan", columns, cells, [note], fixed=3)


def _figure(rows: pd.DataFrame) -> Figure:
    figure, all_axes = panels(2)
    for axes, (change, own) in zip(all_axes, rows.groupby("change"), strict=True):
        for solver, look in looks(_SOLVERS).items():
            for way, dashes in ((_AFRESH, ":"), (_ONWARD, "-")):
                gaps = (
                    own[(own["solver"] == solver) & (own["start"] == way)]
                    .groupby("period")["gap"]
                    .mean()
                )
                axes.plot(
                    gaps,
                    dashes,
                    color=look.colour,
                    marker=look.marker,
                    markersize=3,
                    label=f"{solver}, {way}",
                )
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set(
            title=f"{change} change",
            xlabel="period",
            ylabel="mean gap (%)",
            xticks=own["period"].unique(),
            ylim=(-0.1, 1.5 * max(1, own["gap"].fillna(0).max())),
        )
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure

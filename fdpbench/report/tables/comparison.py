"""The tables of a comparison."""

import math
from collections import Counter
from collections.abc import Iterable

import pandas as pd

from ...analysis.compared_instance import ComparedInstance
from ...analysis.comparison import Comparison
from ...analysis.statistics import ALPHA, Ranking
from ...experiment.checked_run import ACCEPTED
from ...messages.wording import counted
from ...model.ranking import percent_above
from ..conditions import conditions
from .grid import DASH, Cell, Column, Table, number, percent, share, text_column
from .served import counts_note, short_by, short_note, with_priorities

_MOST_REMARKS = 4
_MARKS = {
    "best here": "the best plan of this comparison",
    "new best": "better than the best plan that was known before",
}


def table4(comparison: Comparison) -> Table:
    columns = [text_column("instance"), Column("|V|"), Column("|E|"), Column("h")]
    columns += [Column(title, solver) for solver in comparison.planners for title in ("Γ", "best")]
    rows = []
    for compared in comparison.instances:
        instance = compared.instance
        sizes = len(instance.stations), instance.network.road_count, len(instance.vehicles)
        pairs = (
            cell for solver in comparison.planners for cell in _served_and_fitness(compared, solver)
        )
        rows.append([Cell(compared.label), *map(number, sizes), *pairs])
    note = (
        "|V|: stations. |E|: roads. h: tankers. Γ: the stations that the solver's best run serves. "
        "best: that run's fitness (the paper's Eq. 1, lower is better), or a dash if it leaves a "
        "station unserved. The winner is in bold."
    )
    notes = [note, *counts_note(comparison)]
    return Table("Table 4: stations served and best fitness", columns, rows, notes, fixed=4)


def _served_and_fitness(compared: ComparedInstance, solver: str) -> list[Cell]:
    run, wins = compared.best_of.get(solver), solver in compared.winners
    if run is None or run.standing is None:
        return [Cell(DASH), without_plan(compared, solver)]
    if run.served != run.stations:
        return [with_priorities(number(run.served, bold=wins), compared, run.standing), Cell(DASH)]
    fitness = run.fitness or 0.0
    return [number(run.served), number(fitness, 2 if fitness >= 1 else 4, wins)]


def without_plan(compared: ComparedInstance, solver: str) -> Cell:
    statuses = Counter(run.status for run in compared.runs if run.solver == solver)
    return Cell(statuses.most_common(1)[0][0].replace("_", " ") if statuses else "not run")


def gaps(comparison: Comparison, cells: pd.DataFrame) -> Table:
    columns = [text_column("instance"), Column("best travel"), text_column("status")]
    columns.append(Column("bound"))
    columns += [Column(solver) for solver in comparison.planners]
    by_pair, rows = cells.to_dict("index"), []
    for compared in comparison.instances:
        best, _, bound = compared.bracket
        row = [
            Cell(compared.label),
            number(best and best.travel),
            Cell(compared.mark if best else DASH),
        ]
        row.append(lower_bound(bound))
        for solver in comparison.planners:
            if solver not in compared.best_of:
                row.append(without_plan(compared, solver))
            elif short := short_by(compared, solver):
                row.append(short)
            else:
                row.append(
                    percent(by_pair[compared.label, solver]["best_gap"], solver in compared.winners)
                )
        rows.append(row)
    note = (
        "A gap is how much more a plan travels than the best plan. Where the best plan leaves "
        "stations unserved, the gap is on cost. '2 short': the plan serves 2 stations fewer than "
        "the best plan. bound: it is proved that no plan that serves every station travels less."
    )
    marks = " ".join(compared.mark for compared in comparison.instances)
    notes = [note, *(f"{mark}: {words}." for mark, words in _MARKS.items() if mark in marks)]
    notes += short_note(comparison)
    return Table("Gap of each solver's best run to the best plan", columns, rows, notes)


def lower_bound(bound: float | None) -> Cell:
    """Rounded down, so that what is printed is still a bound."""
    return number(bound and (bound if bound < 1 else math.floor(bound * 100 + 1e-6) / 100))


def summary(comparison: Comparison, solvers: pd.DataFrame, ranking: Ranking) -> Table:
    columns = [text_column("solver"), Column("rank"), Column("wins")]
    columns += [Column(title, "runs") for title in ("all served", "short", "no plan", "failed")]
    columns += [Column(title, "gap on travel") for title in ("best", "mean", "instances")]
    columns += [Column("seconds", "mean"), Column("integral", "primal")]
    rows = [
        [
            Cell(str(solver)),
            number(ranking.mean_ranks.get(str(solver)), 2),
            number(row["wins"]),
            share(row["complete"], row["runs"]),
            *(number(row[count]) for count in ("short", "no_plan", "failed")),
            percent(row["best_gap"]),
            percent(row["mean_gap"]),
            share(row["with_gap"], row["instances"]),
            number(row["seconds"], 3),
            number(row["primal_integral"], 2),
        ]
        for solver, row in solvers.loc[[*ranking.mean_ranks, *ranking.left_out]].iterrows()
    ]
    note = (
        "rank: the solver's mean place, with short and failed runs last. wins: instances on which "
        "no solver has a better run. short: runs that serve fewer stations than the best plan, and "
        "so have no gap. instances: those that the two mean gaps cover. primal integral: the mean "
        "gap during a run, capped at 10%; it is low if good plans come early."
    )
    return Table(
        "Summary",
        columns,
        rows,
        [
            " ".join([note, *short_note(comparison)]),
            *conditions(comparison),
            *_cost_gaps(solvers),
            *_remarks(comparison),
            *skipped(comparison.solvers, comparison.instances),
        ],
    )


def _cost_gaps(solvers: pd.DataFrame) -> list[str]:
    gaps = [
        f"{percent(row['cost_gap']).text} for {solver} "
        f"({counted(int(row['with_cost_gap']), 'instance')})"
        for solver, row in solvers[solvers["with_cost_gap"] > 0].iterrows()
    ]
    words = "Where the best plan leaves stations out, the mean gap on cost is"
    return [f"{words} {', '.join(gaps)}."] if gaps else []


def _remarks(comparison: Comparison) -> list[str]:
    """What each solver says of its own accepted plans: the most frequent few."""
    notes, runs = [], comparison.runs
    for solver, own in runs[runs["status"].isin(ACCEPTED)].groupby("solver", sort=False):
        said = Counter(part for text in own["message"] for part in text.split("; ") if part)
        for remark, times in said.most_common(_MOST_REMARKS):
            notes.append(f"{solver}, in {times:,} of {counted(len(own), 'run')}: {remark}.")
    return notes


def skipped(solvers: Iterable[str], instances: list[ComparedInstance]) -> list[str]:
    """A note for each solver that skipped any of the instances, with its first reason."""
    notes = []
    for solver in solvers:
        reasons = {
            compared.label: run.message
            for compared in instances
            for run in compared.runs
            if run.solver == solver and run.status == "skipped"
        }
        if reasons:
            label, reason = next(iter(reasons.items()))
            notes.append(
                f"{solver} skipped {counted(len(reasons), 'instance')} ({label}: {reason})."
            )
    return notes


def details(compared: ComparedInstance, cells: pd.DataFrame) -> Table:
    best, _, bound = compared.bracket
    measure = "cost" if best and not best.complete else "travel"
    columns = [text_column("solver")]
    columns += [Column(title, "runs") for title in ("all served", "short", "no plan", "failed")]
    columns += [Column("best", measure), Column("mean ± sd", measure)]
    columns += [Column("best", "gap to best plan"), Column("mean", "gap to best plan")]
    columns += [Column("best", "gap to bound"), Column("seconds", "mean")]
    own, rows = cells[cells.index.get_level_values("instance") == compared.label], []
    for solver, row in own.droplevel("instance").iterrows():
        above = percent_above(row["best"], bound) if bound and row["complete"] else math.nan
        rows.append(
            [
                Cell(str(solver)),
                share(row["complete"], row["runs"]),
                *(number(row[count]) for count in ("short", "no_plan", "failed")),
                number(row["best"], bold=solver in compared.winners),
                mean_and_spread(row["mean"], row["std"], row["matching"], row["runs"]),
                *map(percent, (row["best_gap"], row["mean_gap"], above)),
                number(row["seconds"], 3),
            ]
        )
    return Table(compared.label, columns, rows)


def mean_and_spread(mean: float, deviation: float, counted_runs: float, runs: float) -> Cell:
    """A mean that leaves runs out says so."""
    cell = number(mean)
    spread = "" if math.isnan(deviation) else f" ± {number(deviation).text}"
    over = f" ({counted_runs:.0f} of {runs:.0f})" if 0 < counted_runs < runs else ""
    return cell._replace(text=cell.text + spread + over)


def pairs(ranking: Ranking) -> Table:
    columns = [
        text_column("solver"),
        text_column("against"),
        *map(Column, ("wins", "ties", "losses")),
    ]
    rows = [[Cell(p.first), Cell(p.second), *map(number, p[2:5])] for p in ranking.pairs]
    if not ranking.untested:
        columns.append(Column("p (Holm)"))
        for row, pair in zip(rows, ranking.pairs, strict=True):
            row.append(Cell(f"{pair.p:.2g}", pair.p, pair.p < ALPHA))
    return Table("Solver against solver", columns, rows, [significance(ranking)], fixed=2)


def significance(ranking: Ranking) -> str:
    out = f" Not ranked, for lack of some instances: {', '.join(ranking.left_out)}."
    out = out if ranking.left_out else ""
    if ranking.untested:
        return f"No test of significance is made: {ranking.untested}.{out}"
    friedman = (
        "" if math.isnan(ranking.friedman) else f"Friedman test: p = {ranking.friedman:.2g}. "
    )
    differing = sum(pair.p < ALPHA for pair in ranking.pairs)
    return (
        f"{friedman}By Wilcoxon's test with Holm's correction, {differing} of "
        f"{counted(len(ranking.pairs), 'pair')} of solvers differ at the {ALPHA:.0%} level.{out}"
    )


def failures(comparison: Comparison) -> Table:
    """Runs that failed in the same way share a row."""
    kinds: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for compared, run in comparison.failures:
        kinds.setdefault((run.solver, run.status), []).append((compared.label, run.message))
    columns = [text_column("solver"), text_column("status"), Column("runs")]
    rows = [[Cell(solver), Cell(status), number(len(v))] for (solver, status), v in kinds.items()]
    notes = [f"{solver} on {runs[0][0]}: {runs[0][1]}" for (solver, _), runs in kinds.items()]
    return Table("Failed runs (runs.csv has each message)", columns, rows, notes)

"""The figures of a comparison."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ...analysis.compared_instance import ComparedInstance
from ...analysis.statistics import Ranking
from ...experiment.checked_run import CheckedRun
from ...rendering.plan_figure import draw_plan
from ...rendering.style import Look, label, logarithmic

_GAP_TICKS = np.array([0, 1, 3, 10, 30, 100, 300, 1e3, 1e4, 1e5, 1e6])


def performance_profile(runs: pd.DataFrame, looks: dict[str, Look]) -> Figure:
    """For each gap, the share of a solver's runs that come within it. Short runs never do."""
    figure = Figure((9, 4), layout="constrained")
    axes, lines = figure.subplots(), []
    runs = runs[runs["status"] != "skipped"]
    widest = 1.2 * max([1.0, *filter(np.isfinite, runs["gap"])])
    for solver, look in looks.items():
        gaps = np.sort(runs.loc[runs["solver"] == solver, "gap"].to_numpy())
        steps = np.unique([0, *gaps[np.isfinite(gaps)], widest])
        within = 100 * np.searchsorted(gaps, steps, side="right") / len(gaps)
        lines += axes.step(steps, within, where="post", color=look.colour, linestyle=look.dashes)
    gap_axis(axes, "x", widest)
    axes.set(xlabel="gap to the best plan", ylabel="runs within that gap (%)", ylim=(-2, 102))
    taken, total = runs.groupby("solver")["instance"].nunique(), runs["instance"].nunique()
    names = [label(s) + f" (on {taken[s]} of {total})" * int(taken[s] < total) for s in looks]
    figure.legend(lines, names, loc="outside right upper")
    return figure


def critical_difference(ranking: Ranking, looks: dict[str, Look]) -> Figure:
    """Mean ranks, with a bar over each group of solvers that the tests cannot tell apart."""
    ranks, groups = ranking.mean_ranks, [] if ranking.untested else ranking.groups()
    count, half = len(ranks), (len(ranks) + 1) // 2
    top = 0.6 + 0.35 * len(groups)
    figure = Figure((9, 1.0 + 0.28 * (top + half)), layout="constrained")
    axes = figure.subplots()
    for place, (solver, rank) in enumerate(ranks.items()):
        left, look = place < half, looks[solver]
        edge, depth = (0.9, top + place) if left else (count + 0.1, top + count - 1 - place)
        axes.plot([rank, rank, edge], [0, depth, depth], color=look.colour, clip_on=False)
        axes.plot(rank, 0, look.marker, color=look.colour, clip_on=False, zorder=4)
        axes.text(
            edge,
            depth,
            f" {label(solver)} ({rank:.2f}) ",
            ha="right" if left else "left",
            va="center",
        )
    for level, group in enumerate(groups):
        ends = [ranks[group[0]] - 0.04, ranks[group[-1]] + 0.04]
        axes.plot(ends, [0.4 + 0.35 * level] * 2, color="#333333", linewidth=3.5)
    axes.set(
        xlim=(0.9, count + 0.1), ylim=(top + half - 0.5, 0), yticks=[], xticks=range(1, count + 1)
    )
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.xaxis.tick_top()
    axes.set_title("mean rank (1 is best)")
    return figure


def instance_figure(compared: ComparedInstance, looks: dict[str, Look]) -> Figure:
    """Each run's gap, the convergence of each solver's median run, and the best plan."""
    figure = Figure((11.5, 3.5))
    runs = {solver: [run for run in compared.runs if run.solver == solver] for solver in looks}
    runs = {solver: own for solver, own in runs.items() if own and own[0].status != "skipped"}
    left = 0.025 + 0.0062 * max((len(label(solver, 24)) for solver in runs), default=0)
    _gap_distribution(figure.add_axes((left, 0.14, 0.33 - left, 0.77)), compared, runs, looks)
    _convergence(figure.add_axes((0.39, 0.14, 0.26, 0.77)), compared, runs, looks)
    if compared.best_run and compared.best_run.plan:
        axes = figure.add_axes((0.67, 0.08, 0.32, 0.83))
        draw_plan(axes, compared.instance, compared.best_run.plan)
        axes.set_title(f"Best plan here ({label(compared.best_run.solver, 24)})")
    return figure


def _gap_distribution(
    axes: Axes,
    compared: ComparedInstance,
    runs: dict[str, list[CheckedRun]],
    looks: dict[str, Look],
) -> None:
    best, widest = compared.bracket.best, 1.0
    for row, (solver, own) in enumerate(runs.items()):
        gaps = [run.standing.gap(best) for run in own if run.standing and best]
        gaps, look = [gap for gap in gaps if np.isfinite(gap)], looks[solver]
        spread = np.linspace(-0.2, 0.2, len(gaps) + 2)[1:-1]
        axes.plot(gaps, row + spread, look.marker, color=look.colour, markersize=4.5, alpha=0.8)
        widest = max([widest, *gaps])
        if len(gaps) < len(own):
            words = f"{len(own) - len(gaps)} of {len(own)} short or failed"
            place, where = (0.02, row + 0.35 * bool(gaps)), axes.get_yaxis_transform()
            axes.text(*place, words, transform=where, va="center", fontsize=7.5, color="#555555")
    axes.set_yticks(range(len(runs)), [label(solver, 24) for solver in runs])
    axes.set(ylim=(max(1, len(runs)) - 0.5, -0.5), title="Each run", xlabel="gap to the best plan")
    gap_axis(axes, "x", 1.3 * widest)


def _convergence(
    axes: Axes,
    compared: ComparedInstance,
    runs: dict[str, list[CheckedRun]],
    looks: dict[str, Look],
) -> None:
    best, widest = compared.bracket.best, 1.0
    for solver, own in runs.items():
        planned = sorted(
            (run.standing.order, i)
            for i, run in enumerate(own)
            if run.standing and run.seconds is not None
        )
        if not (planned and best):
            continue
        trace, look = own[planned[len(planned) // 2][1]].trace, looks[solver]
        gaps = np.array([point.standing(best.stations).gap(best) for point in trace])
        seconds = np.maximum([point.seconds or 0 for point in trace], 1e-4)
        axes.step(seconds, gaps, where="post", color=look.colour, linestyle=look.dashes)
        axes.plot(seconds[-1], gaps[-1], look.marker, color=look.colour, markersize=4.5)
        widest = np.max(gaps, initial=widest, where=np.isfinite(gaps))
    if any(np.isfinite(line.get_ydata()).any() for line in axes.lines):
        logarithmic(axes, "x")
    axes.set(title="Gap over time, median run", xlabel="seconds")
    gap_axis(axes, "y", 1.3 * widest)


def gap_axis(axes: Axes, which: str, widest: float) -> None:
    """Linear up to 1% and logarithmic beyond, so that close rivals and baselines both show."""
    getattr(axes, f"set_{which}scale")("symlog", linthresh=1, linscale=0.4)
    axis, ticks = getattr(axes, f"{which}axis"), _GAP_TICKS[widest >= _GAP_TICKS]
    axis.set_ticks(ticks, [f"{tick:g}%" for tick in ticks])
    axis.set_minor_locator(NullLocator())
    axis.grid(color="#eeeeee")
    axes.set(**{f"{which}lim": (-0.2, widest)})

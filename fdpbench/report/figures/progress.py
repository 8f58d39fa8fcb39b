"""Progress over time on all instances, drawn for one column of a journal, and for print in grey."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ...analysis.comparison import Comparison
from ...analysis.traces import improvements
from ...model.arrays import Floats
from ...rendering.style import Look, label, logarithmic
from ..names import short_names
from .comparison import gap_axis

_WIDTH, _HEIGHT, _LEGEND_LINE = 3.4, 2.3, 0.16
_TARGETS = (1, 2, 5, 10, 25, 50, 100)
_SOONEST = 1e-3
_FEW_DECADES = 300


class Curve(NamedTuple):
    """A run's gaps on travel, each from its time on. It is empty without a full plan."""

    seconds: Floats
    gaps: Floats
    limit: float | None


def curves_of(comparison: Comparison) -> dict[str, list[Curve]]:
    """Those of each solver, but for runs whose time is not known."""
    curves: dict[str, list[Curve]] = {solver: [] for solver in comparison.planners}
    for compared in comparison.instances:
        if (best := compared.bracket.best) is None or not best.complete:
            continue
        for run in compared.runs:
            if run.solver in curves and run.status != "skipped" and run.seconds is not None:
                steps = [step for step in improvements(run, best) if math.isfinite(step.gap)]
                seconds = np.array([max(step.seconds or 0, _SOONEST) for step in steps])
                gaps = np.array([step.gap for step in steps])
                curves[run.solver].append(Curve(seconds, gaps, run.time_limit))
    return {solver: own for solver, own in curves.items() if own}


def convergence(curves: dict[str, list[Curve]], looks: dict[str, Look]) -> Figure:
    """The mean gap, from the moment at which each of a solver's runs has a full plan."""
    limits = {curve.limit for own in curves.values() for curve in own}
    is_relative = None not in limits and all(
        len({curve.limit for curve in own}) > 1 for own in curves.values()
    )
    figure, axes = _column_figure(curves)
    names, widest = short_names(curves), 1.0
    for solver, own in curves.items():
        full = [curve for curve in own if len(curve.gaps)]
        name = names[solver] + (f" ({len(full)}/{len(own)} runs)" if len(full) < len(own) else "")
        if not full:
            _draw(axes, np.empty(0), np.empty(0), name, looks[solver])
            continue
        times = [c.seconds * (100 / (c.limit or 1) if is_relative else 1) for c in full]
        ends = [100.0 if is_relative else curve.limit or 0.0 for curve in full]
        first, last = max(own[0] for own in times), max([*ends, *(own[-1] for own in times)])
        grid = np.geomspace(first, last, 200).clip(first)
        pairs = zip(full, times, strict=True)
        mean = np.mean([c.gaps[np.searchsorted(t, grid, "right") - 1] for c, t in pairs], axis=0)
        _draw(axes, grid, mean, name, looks[solver])
        widest = max(widest, float(mean[0]))
    axes.set(xlabel="share of the time limit (%)" if is_relative else "seconds")
    axes.set(ylabel="mean gap to the best known")
    gap_axis(axes, "y", 1.3 * widest)
    return _finished(figure, axes)


def time_to_target(curves: dict[str, list[Curve]], looks: dict[str, Look]) -> Figure:
    """The target is the smallest round gap that half of some solver's runs reach."""
    ends = ([c.gaps[-1] if len(c.gaps) else math.inf for c in own] for own in curves.values())
    reached = min((sorted(gaps)[(len(gaps) - 1) // 2] for gaps in ends), default=0)
    target = next((gap for gap in _TARGETS if gap >= reached), _TARGETS[-1])
    every = [curve for own in curves.values() for curve in own]
    last = max((max([curve.limit or 0, *curve.seconds]) for curve in every), default=1.0) or 1.0
    figure, axes = _column_figure(curves)
    for solver, name in short_names(curves).items():
        own = curves[solver]
        times = sorted(c.seconds[c.gaps <= target][0] for c in own if (c.gaps <= target).any())
        grid = np.geomspace(0.9 * min([*times, last / 2]), 1.0001 * last, 400)
        _draw(
            axes, grid, 100 * np.searchsorted(times, grid, "right") / len(own), name, looks[solver]
        )
    axes.set(xlabel="seconds", ylabel=f"runs within {target}% of the best (%)", ylim=(-3, 103))
    return _finished(figure, axes)


def _column_figure(curves: dict[str, list[Curve]]) -> tuple[Figure, Axes]:
    figure = Figure((_WIDTH, _HEIGHT + _LEGEND_LINE * len(curves)), layout="constrained")
    return figure, figure.subplots()


def _draw(axes: Axes, x: Floats, y: Floats, name: str, look: Look) -> None:
    """Dashes and markers tell the solvers apart without colour."""
    marked = [*range(len(x) - 1, -1, -max(1, len(x) // 5))]
    style = {"color": look.colour, "linestyle": look.dashes, "marker": look.marker}
    axes.plot(x, y, markevery=marked, markersize=3.5, linewidth=1.1, **style)  # type: ignore[arg-type]
    axes.lines[-1].set_gid(label(name, 48))


def _finished(figure: Figure, axes: Axes) -> Figure:
    if any(len(np.asarray(line.get_xdata())) for line in axes.lines):
        logarithmic(axes, "x")
        first, last = axes.get_xlim()
        axes.set_xlim(min(first, last / 12), last)
        if last / first < _FEW_DECADES:
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 3), numticks=12))
    axes.tick_params(labelsize=8)
    if names := [str(line.get_gid()) for line in axes.lines]:
        columns = 2 if max(map(len, names)) <= 20 else 1
        figure.legend(
            axes.lines, names, loc="outside lower center", ncols=columns, fontsize=8, handlelength=3
        )
    else:
        axes.set_title("no timed run has a full plan")
    return figure

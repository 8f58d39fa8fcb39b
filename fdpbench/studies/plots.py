"""The kinds of figure that several studies draw."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..rendering.style import logarithmic, looks
from .sample import Sample


def panels(count: int) -> tuple[Figure, list[Axes]]:
    figure = Figure((min(12.0, 1.5 + 4.2 * count), 3.8), layout="constrained")
    return figure, list(figure.subplots(1, count, squeeze=False)[0])


def convergence(axes: Axes, samples: Mapping[str, Sample], clock: str) -> None:
    """An unserved station doubles the fitness, so the view is cut to the end of the curves."""
    runs = [run for sample in samples.values() for run in sample.runs]
    ends = [r.counters["generations"] if clock == "iteration" else r.evaluations or 1 for r in runs]
    times, curves = np.geomspace(1 if clock == "iteration" else 100, max(2, *ends), 300), []
    for (name, sample), look in zip(samples.items(), looks(samples).values(), strict=True):
        own = (
            times
            if clock == "iteration"
            else times[times <= max(r.evaluations or 1 for r in sample.runs)]
        )
        curve = sample.median_curve(clock, own)
        axes.plot(own, curve, color=look.colour, linestyle=look.dashes, label=name)
        curves.append(curve[np.isfinite(curve)])
    values = np.concatenate(curves)
    worst_end = max((curve[-1] for curve in curves if len(curve)), default=0)
    if len(values) and np.ptp(shown := values[values <= 1.5 * worst_end]):
        axes.set_ylim(shown.min() - 0.05 * np.ptp(shown), shown.max() + 0.05 * np.ptp(shown))
    xlabel = "generations" if clock == "iteration" else clock
    logarithmic(axes, "x")
    axes.set(xlabel=xlabel, ylabel="fitness of the best plan, median run")
    axes.legend()


def travel_strips(
    axes: Axes, labels: Sequence[str], series: Mapping[str, Sequence[Sample]]
) -> None:
    """A mark for each run, in a strip for each label and series."""
    shifts = np.linspace(-0.5, 0.5, len(series) + 2)[1:-1]
    for (name, samples), look, shift in zip(
        series.items(), looks(series).values(), shifts, strict=True
    ):
        runs = [(x + shift, run) for x, sample in enumerate(samples) for run in sample.standings]
        for complete in (True, False):
            axes.plot(
                [x for x, run in runs if run.complete == complete],
                [run.travel for _, run in runs if run.complete == complete],
                look.marker,
                color=look.colour,
                fillstyle="full" if complete else "none",
                markersize=4.5,
                markeredgewidth=0.6,
                label=name if complete else None,
            )
    axes.set_xticks(range(len(labels)), labels)
    axes.set_xlim(-0.6, len(labels) - 0.4)
    axes.set_ylabel("travel of each run\n(hollow: not every station is served)")
    if len(series) > 1:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(series))

"""The paper's Table 2 and Figure 4: the assignment schemes dfs2 and random+dfs."""

from ..model.instance import Instance
from ..report.tables.grid import Cell, Column, Table, number, text_column
from . import grid
from .claims import within
from .findings import Findings
from .lab import Lab
from .plots import convergence, panels, travel_strips
from .sample import TITLES, Sample, versus

_SCHEMES = ("dfs2", "random+dfs")
_TITLES = (*TITLES, "s/run", "success", "spread")
_NOTE = (
    "success: the share of the scheme's searches, of either radius, that found a vehicle. spread: "
    "the mean leg between two stations of one vehicle, as a share of that between any two; the "
    "lower, the more compact."
)


def run(lab: Lab) -> Findings:
    return lab.on_each_network(_on)


def _on(lab: Lab, instance: Instance) -> Findings:
    runs, generations = lab.setting((2, 20), (10, 100))
    cells = {
        scheme: lab.run(
            instance, grid.specs(f"rho=2:generations={generations}:assignment={scheme}"), runs
        )
        for scheme in _SCHEMES
    }
    specs = [f"hcsa:dup=2:generations={10 * generations}:assignment={s}" for s in _SCHEMES]
    long = dict(zip(_SCHEMES, lab.run(instance, specs, runs), strict=True))
    pooled = {scheme: Sample.pooled(samples) for scheme, samples in cells.items()}
    figure, (left, right) = panels(2)
    convergence(left, long, "iteration")
    travel_strips(right, grid.LABELS, cells)
    right.set_xlabel(grid.AXIS)
    columns = [*grid.COLUMNS, *(Column(title, scheme) for scheme in _SCHEMES for title in _TITLES)]
    rows = [
        [*head, *_cells(first), *_cells(second)]
        for head, first, second in zip(grid.heads(), *cells.values(), strict=True)
    ]
    ours, theirs = pooled.values()
    wins = sum(a.fitness.min() < b.fitness.min() for a, b in zip(*cells.values(), strict=True))
    return Findings(
        "The assignment schemes (Table 2, Figure 4)",
        f"hcsa with d = 100, {runs} runs each. The grid has ρ = 2 and "
        f"{generations} generations. The curves have dup = 2, τ_B = 15, ρ = 5.5 and "
        f"{10 * generations:,} generations.",
        [
            f"dfs2 has the better best fitness in {wins} of {len(grid.GRID)} settings of the grid.",
            within("Over the grid, ", versus(_SCHEMES, ours, theirs)),
            within("In the long runs, ", versus(_SCHEMES, *long.values())),
            f"There the search succeeds in {long['dfs2'].success:.1f}% of its calls under dfs2, "
            f"and in {long['random+dfs'].success:.1f}% under random+dfs. A decode makes "
            f"{long['dfs2'].long_searches:.1f} long searches under dfs2, and "
            f"{long['random+dfs'].long_searches:.1f} under random+dfs.",
            f"Over the grid, the spread of a vehicle's stations is {ours.spread:.1f}% under dfs2 "
            f"and {theirs.spread:.1f}% under random+dfs, and a run of dfs2 takes "
            f"{ours.seconds / theirs.seconds:.2f} times as long.",
        ],
        [
            Table("dfs2 against random+dfs", columns, rows, [_NOTE], fixed=2),
            Table(
                "The long runs",
                [text_column("scheme"), *map(Column, _TITLES)],
                [[Cell(scheme), *_cells(sample)] for scheme, sample in long.items()],
            ),
        ],
        [figure],
    )


def _cells(sample: Sample) -> list[Cell]:
    shares = (number(value, 1, unit="%") for value in (sample.success, sample.spread))
    return [*sample.cells(), number(sample.seconds, 2), *shares]

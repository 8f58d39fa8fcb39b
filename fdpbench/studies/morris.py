"""The paper's Figure 5, a Morris screening of the demands, and one of HCSA's own parameters."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from SALib.analyze.morris import analyze
from SALib.sample.morris import sample
from scipy import stats

from ..contract.problem import Problem
from ..contract.registry import parse_spec
from ..contract.solver import Run
from ..errors import InputError
from ..generators.recipe import Recipe
from ..messages.wording import listed
from ..model.arrays import Floats
from ..model.checker import check
from ..model.instance import Instance
from ..model.parties import Station
from ..rendering.style import PALETTE, label
from ..report.tables.grid import Cell, Column, Table, number, text_column
from .findings import Findings
from .lab import Lab, paper_instances
from .plots import panels
from .sample import Sample, ranks_of

_LITRES = 200, 10_000
_PARAMETERS = {
    "d": (10, 190),
    "dup": (1, 16),
    "tau": (2, 50),
    "rho": (2.0, 8.0),
    "theta": (0.0, 0.75),
    "beta": (1.0, 7.0),
}
_OWN = ["dimacs/queen16_16", "dimacs/queen9_9"]
"""For the demands, and for the parameters. On the first, a run has too few generations to age."""
_NAMED = 6
_MOST_STATIONS = 1_000


def run(lab: Lab) -> Findings:
    named = [member.instance for member in lab.catalogued]
    instance, tuned = named * 2 or [m.instance for m in paper_instances(_OWN)]
    if not 1 < len(instance.stations) <= _MOST_STATIONS:
        raise InputError(f"this study takes from 2 to {_MOST_STATIONS:,} stations")
    paths, tuning_paths, runs, evaluations = lab.setting((4, 4, 1, 20_000), (50, 20, 3, 1_000_000))
    demands, agreement = _screen_demands(instance, paths)
    tuning, generations = _screen_parameters(lab, tuned, tuning_paths, runs, evaluations)
    figure, (left, right) = panels(2)
    _scatter(left, demands, "Each station's demand")
    _scatter(right, tuning, "The parameters of hcsa")
    return Findings(
        "Morris screening (Figure 5)",
        f"With 4 levels. Demands, on {instance.name}: each ranges from 200 to 10,000 l, the "
        "capacities follow them by Eq. 5 plus 0.2%, and the output is the fitness of the stations "
        f"decoded in their given order; {paths} trajectories. Parameters, on {tuned.name}: "
        f"{tuning_paths} trajectories, and the output is the mean rank of {runs} × "
        f"{evaluations:,} evaluations. "
        "μ, μ* (the mean absolute effect) and σ are divided by their largest absolute value.",
        [
            f"The demands with the largest μ* are those of {listed(demands.index[:_NAMED])}; the "
            f"smallest are those of {listed(demands.index[:-4:-1])}.",
            f"Screened apart, the two halves of the trajectories agree on the stations' order with "
            f"a rank correlation of {agreement:.2f} (1 is full agreement, and 0 is none).",
            f"The parameters of hcsa, from the most influential: {listed(tuning.index)}.",
            f"Their runs made from {generations.min():,.0f} to {generations.max():,.0f} "
            f"generations, and τ_B ranges up to {_PARAMETERS['tau'][1]}.",
        ],
        [_table("Demands", "station", demands), _table("Parameters of hcsa", "parameter", tuning)],
        [figure],
    )


def _space(bounds: dict[str, Any]) -> dict[str, Any]:
    return {"num_vars": len(bounds), "names": list(bounds), "bounds": [*map(list, bounds.values())]}


def _effects(space: dict[str, Any], points: Floats, outputs: Floats) -> pd.DataFrame:
    found = analyze(space, points, outputs, num_resamples=2, seed=1)
    table = pd.DataFrame(
        {k: np.asarray(found[k]) for k in ("mu", "mu_star", "sigma")}, space["names"]
    )
    return (
        (table / table.abs().max()).fillna(0).sort_values("mu_star", ascending=False, kind="stable")
    )


def _screen_demands(instance: Instance, paths: int) -> tuple[pd.DataFrame, float]:
    space = _space(dict.fromkeys(instance.station_point, _LITRES))
    decoder = parse_spec("naive").build()
    points = sample(space, paths, seed=1)

    def fitness(demand: Floats) -> float:
        litres = np.rint(demand).astype(int)
        size = Recipe(vehicles=len(instance.vehicles)).fleet(litres)[0].capacity
        changed = replace(
            instance,
            stations=tuple(map(Station, instance.station_point, litres.tolist())),
            vehicles=tuple(replace(vehicle, capacity=size) for vehicle in instance.vehicles),
        )
        vars(changed)["leg_costs"] = instance.leg_costs  # the same, and costly to compute again
        problem = Problem.of(changed)
        return check(changed, problem.plan(decoder.solve(problem, Run()).routes or [])).fitness

    outputs = np.array([fitness(demand) for demand in points])
    halves = zip(np.split(points, 2), np.split(outputs, 2), strict=True)
    orders = [_effects(space, *half)["mu_star"].sort_index() for half in halves]
    return _effects(space, points, outputs), float(stats.spearmanr(*orders).statistic)


def _screen_parameters(
    lab: Lab, instance: Instance, paths: int, runs: int, evaluations: int
) -> tuple[pd.DataFrame, Floats]:
    space = _space(_PARAMETERS)
    points = sample(space, paths, seed=1)
    specs = [
        ":".join(
            [
                "hcsa",
                *(f"{name}={value:.4g}" for name, value in zip(_PARAMETERS, point, strict=True)),
            ]
        )
        for point in points
    ]
    samples = lab.run(instance, specs, runs, evaluations)
    ranks = np.array([own.mean() for own in ranks_of(samples)])
    return _effects(space, points, ranks), Sample.pooled(samples).counter("generations")


def _scatter(axes: Axes, effects: pd.DataFrame, title: str) -> None:
    axes.plot(effects["mu"], effects["sigma"], "o", color=PALETTE[0], markersize=3.5, alpha=0.7)
    for turn, (name, row) in enumerate(effects.head(_NAMED).sort_values("mu").iterrows()):
        axes.annotate(
            label(str(name), 12),
            (row["mu"], row["sigma"]),
            (0, 8 + 10 * (turn % 3)),  # at three heights, so that near names stay apart
            textcoords="offset points",
            fontsize=8,
            ha="center",
            arrowprops={"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0},
        )
    axes.set(
        title=title,
        xlabel="normalised μ",
        ylabel="normalised σ",
        xlim=(-1.15, 1.15),
        ylim=(0, 1.25),
    )


def _table(title: str, kind: str, effects: pd.DataFrame) -> Table:
    rows = [[Cell(str(name)), *(number(v, 3) for v in row)] for name, row in effects.iterrows()]
    return Table(title, [text_column(kind), Column("μ"), Column("μ*"), Column("σ")], rows)

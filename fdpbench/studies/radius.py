"""The paper's first open question: how far should the assignment scheme search?"""

import math
from itertools import product

from ..model.instance import Instance
from ..report.tables.grid import Column, Table, number
from .claims import within
from .findings import Findings
from .lab import Lab
from .plots import panels, travel_strips
from .sample import TITLES, ranks_of, versus

_NEAR = (0, 2, 5, 10, 25)
_FAR = (2, 5, 15, 100)
_PAPERS = 5, 15


def run(lab: Lab) -> Findings:
    return lab.on_each_network(_on)


def _on(lab: Lab, instance: Instance) -> Findings:
    runs, evaluations = lab.setting((4, 20_000), (30, 50_000))
    radii = list(product(_NEAR, _FAR))
    specs = [f"hcsa:near_radius={near}:far_radius={far}" for near, far in radii]
    samples = dict(zip(radii, lab.run(instance, specs, runs, evaluations), strict=True))
    ranks = dict(zip(radii, (own.mean() for own in ranks_of([*samples.values()])), strict=True))
    figure, (axes,) = panels(1)
    series = {f"far {far}%": [samples[near, far] for near in _NEAR] for far in _FAR}
    travel_strips(axes, [f"{near}%" for near in _NEAR], series)
    axes.set_xlabel("near radius")
    columns = [Column(unit, which) for which in ("near", "far") for unit in ("%", "hops")]
    columns += [*map(Column, TITLES), Column("spread"), Column("rank")]
    n = len(instance.stations)
    rows = [
        [
            *(
                number(value)
                for percent in pair
                for value in (percent, math.ceil(percent * n / 100))
            ),
            *sample.cells(),
            number(sample.spread, 1, unit="%"),
            number(ranks[pair], 0),
        ]
        for pair, sample in samples.items()
    ]
    order = sorted(radii, key=ranks.__getitem__)
    best = next(pair for pair in order if pair != _PAPERS)
    note = "rank: the mean rank of the setting's runs among all runs. spread: as in 'assignment'."
    complete = {far: sum(len(s.travel) for s in series[f"far {far}%"]) for far in _FAR}
    return Findings(
        "The search radii",
        f"hcsa: {runs} runs of {evaluations:,} evaluations for each pair of "
        "radii. A near radius of 0 is random+dfs. A far radius within the near one adds nothing, "
        "so those settings repeat each other.",
        [
            f"The paper's radii come in place {order.index(_PAPERS) + 1} of {len(radii)}.",
            within(
                "Of the others, the best was picked afterwards, which flatters it: ",
                versus(
                    (f"near {best[0]}% with far {best[1]}%", "the paper's 5% and 15%"),
                    samples[best],
                    samples[_PAPERS],
                ),
            ),
            f"Of {runs * len(_NEAR)} runs at each far radius, these served every station: "
            f"{', '.join(f'{count} at {far}%' for far, count in complete.items())}.",
        ],
        [Table("The two radii, in % of the stations and in hops", columns, rows, [note], fixed=4)],
        [figure],
    )

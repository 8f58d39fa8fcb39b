"""The paper's second open question: a better refinement, and what the immune system adds to it."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from ..catalogue.sources import CataloguedInstance, load_catalogued
from ..experiment.protocol import Protocol
from ..formats.instance_files import ReadOptions
from ..messages.wording import counted
from ..model.ranking import percent_above
from ..rendering.style import PALETTE
from ..report.tables.grid import Cell, Column, Table, number, percent, share, text_column
from .claims import Claim, Sentence
from .findings import Findings
from .lab import Lab
from .sample import Sample

_ALL = "all operators"
_ROUTES = "hcsa:refine=routes"
_VARIANTS = {
    _ALL: _ROUTES,
    "no cloning (one copy)": f"{_ROUTES}:dup=1",
    "no hypermutation": f"{_ROUTES}:without=hypermutation",
    "no refinement": f"{_ROUTES}:without=refinement",
    "no ageing": f"{_ROUTES}:tau=inf",
    "no selection (at random)": f"{_ROUTES}:without=selection",
    "no population (one cell)": f"{_ROUTES}:d=1",
    "restarts of the local search": f"{_ROUTES}:without=immunity",
    "d and dup of the paper": f"{_ROUTES}:d=100:dup=15",
    "swaps, as in the paper": "hcsa",
    "pyvrp": "pyvrp",
}
_QUICK = [f"dimacs/{name}" for name in ("myciel5", "queen8_8", "queen9_9")]


def run(lab: Lab) -> Findings:
    catalogued = lab.catalogued or load_catalogued(lab.setting(_QUICK, ["dimacs"]), ReadOptions())
    runs, seconds = lab.setting((1, 0.3), (3, 3.0))
    samples = lab.run_all(catalogued, [*_VARIANTS.values()], Protocol(runs, time_limit=seconds))
    gaps = pd.DataFrame(map(_gaps, catalogued, samples))
    titles = "all served", "mean gap", "worst gap", "generations"
    rows = [
        [Cell(name), Cell(spec), *_cells(Sample.pooled(own[spec] for own in samples), gaps[name])]
        for name, spec in _VARIANTS.items()
    ]
    note = "The gaps are those of each instance's mean run. generations: of the median run."
    columns = [text_column("variant"), text_column("spec"), *map(Column, titles)]
    return Findings(
        "A better refinement, and what the immune system adds",
        f"{counted(runs, 'run')} of {seconds:g} s on {counted(len(catalogued), 'instance')}. "
        "A gap is the travel above the best plan known, in runs that serve as many stations.",
        [_against_all(name, gaps) for name in _VARIANTS if name != _ALL],
        [Table("Each operator switched off in turn", columns, rows, [note])],
        [_figure(gaps)],
    )


def _gaps(member: CataloguedInstance, samples: dict[str, Sample]) -> dict[str, float]:
    known = [*filter(None, [member.bracket.best, *(sample.best for sample in samples.values())])]
    best = min(known, key=lambda standing: standing.order, default=None)

    def mean_gap(sample: Sample) -> float:
        level = (s for s in sample.standings if best and s.by_priority == best.by_priority)
        return float(
            pd.Series(
                [percent_above(s.travel, best.travel) for s in level if best], dtype=float
            ).mean()
        )

    return {name: mean_gap(samples[spec]) for name, spec in _VARIANTS.items()}


def _cells(sample: Sample, gaps: "pd.Series[float]") -> list[Cell]:
    generations = pd.Series([run.counters.get("generations") for run in sample.runs], dtype=float)
    served = share(len(sample.travel), len(sample.runs))
    return [served, percent(gaps.mean()), percent(gaps.max()), number(generations.quantile(), 0)]


def _against_all(name: str, gaps: pd.DataFrame) -> Sentence:
    lead = (gaps[name] - gaps[_ALL]).dropna().round(7)
    if not lead.any():
        return f"'{name}' has no other gap than '{_ALL}'."
    lead, between = lead[lead != 0], f"between '{name}' and '{_ALL}'"
    is_worse = stats.wilcoxon(lead, alternative="greater").pvalue < 0.5
    found = f"'{name}' is {'worse' if is_worse else 'better'} than '{_ALL}'"
    p = float(stats.wilcoxon(lead).pvalue)
    return Claim(found, between, "Wilcoxon's signed-rank test", p, least_p=2 * 0.5 ** len(gaps))


def _figure(gaps: pd.DataFrame) -> Figure:
    figure = Figure((7.5, 4), layout="constrained")
    axes, rows = figure.subplots(), np.arange(len(gaps.columns))
    axes.plot(gaps.to_numpy().T, rows, "o", color=PALETTE[0], markersize=3.5, alpha=0.4)
    axes.plot(gaps.mean(), rows, "|", color=PALETTE[1], markersize=14, markeredgewidth=2)
    axes.set_xscale("symlog", linthresh=1)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_yticks(rows, [*gaps.columns])
    axes.set(
        xlabel="gap in travel (%): a dot for each instance, and their mean",
        ylim=(len(rows) - 0.5, -0.5),
    )
    axes.set_xlim(left=-0.05)
    return figure

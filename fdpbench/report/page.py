"""report.html: one file that works offline, and its figures as files for a paper."""

import base64
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..analysis.compared_instance import ComparedInstance
from ..analysis.priorities import breakdown
from ..formats.plumbing.files import slug, write_file
from ..messages.notices import notice
from ..messages.wording import counted
from ..rendering import style
from ..rendering.templating import templates
from .figures import comparison as figures
from .figures import progress
from .report import Report
from .tables import comparison as tables
from .tables.grid import Cell, Table, number, text_column
from .verdict import verdict

_KINDS = ("png", "pdf")


def write_page(report: Report, folder: Path) -> None:
    comparison, ranking = report.comparison, report.ranking
    looks = style.looks(comparison.planners)
    saved = partial(_saved, folder / "figures")

    def section(compared: ComparedInstance) -> dict[str, Any]:
        name = f"{slug(compared.label)}-{compared.instance.fingerprint[:8]}"
        # A PDF for each instance would nearly double the time of a report.
        figure = saved(lambda: figures.instance_figure(compared, looks), name, ("png",))
        return {
            "facts": _facts(compared),
            "table": tables.details(compared, report.cells),
            "figure": figure,
        }

    with style.drawing():
        profile = saved(
            lambda: figures.performance_profile(comparison.runs, looks), "performance-profile"
        )
        curves = progress.curves_of(comparison)
        over_time = [
            saved(lambda: progress.convergence(curves, looks), "convergence"),
            saved(lambda: progress.time_to_target(curves, looks), "time-to-target"),
        ]
        ranked = len(ranking.mean_ranks) > 1
        ranks = ranked and saved(
            lambda: figures.critical_difference(ranking, looks), "critical-difference"
        )
        sections = [section(compared) for compared in comparison.instances]
    environments = {
        json.dumps(r.environment): r.environment for c in comparison.instances for r in c.runs
    }
    page = (
        templates("fdpbench.report")
        .get_template("report.html")
        .render(
            report=report,
            verdict=verdict(report),
            looks=looks,
            profile=profile,
            ranked=ranked,
            ranks=ranks,
            pairs=report.pairs,
            over_time=over_time,
            sections=sections,
            settings=_settings(report),
            environments=list(environments.values()),
        )
    )
    write_file(folder / "report.html", page)


def _saved(
    folder: Path, draw: Callable[[], Figure], name: str, kinds: tuple[str, ...] = _KINDS
) -> str:
    """The figure as an address for the page; nothing if it cannot be drawn."""
    try:
        figure = draw()
        pictures = {kind: style.rendered(figure, kind) for kind in kinds}
    except Exception as error:
        notice(f"the figure {name} is left out: {type(error).__name__}: {error}")
        return ""
    for kind, picture in pictures.items():
        write_file(folder / f"{name}.{kind}", picture)
    return "data:image/png;base64," + base64.b64encode(pictures["png"]).decode()


def _facts(compared: ComparedInstance) -> str:
    instance, (best, proven, bound) = compared.instance, compared.bracket
    sizes = counted(len(instance.stations), "station"), counted(len(instance.vehicles), "vehicle")
    facts = f"{', '.join(sizes)}, {instance.legs} legs; fingerprint {instance.fingerprint}."
    facts += f" Rules: {', '.join(instance.rules)}." * bool(instance.rules)
    if best:
        travel = number(best.travel).text
        served = f"{best.served}{breakdown(instance, best)}"
        facts += f" The best plan serves {served} and travels {travel} ({compared.mark})."
    if bound is not None and not proven:
        facts += f" No plan that serves all travels less than {tables.lower_bound(bound).text}."
    return facts


def _settings(report: Report) -> Table:
    comparison, rows = report.comparison, []
    for solver, run in comparison.solvers.items():
        seeds = sorted(set(comparison.runs.loc[comparison.runs["solver"] == solver, "seed"]))
        in_a_row = len(seeds) > 2 and seeds[-1] - seeds[0] == len(seeds) - 1
        named = f"{seeds[0]} to {seeds[-1]}" if in_a_row else ", ".join(map(str, seeds))
        parameters = ", ".join(f"{name}={value}" for name, value in run.parameters.items())
        parameters = "" if run.is_from_elsewhere else parameters
        rows.append([*map(Cell, (solver, run.version, run.protocol, named, parameters))])
    titles = ("solver", "version", "budget", "seeds", "parameters")
    return Table("Solvers", [*map(text_column, titles)], rows)

"""Filling the template. All of a user's text goes through its escaping, and none into a script."""

import colorsys
from functools import partial

from ...messages.wording import printable
from ...model.rules import FURTHER_RULES
from ...model.units import in_measure
from ...rendering.templating import templates
from ..briefing import Briefing, litres, moment, remarks
from ..labels import filled_labels, label_titles, name_and_others
from ..printed_plan import priority_in_words
from .chart import chart_of
from .map_links import map_links
from .timeline import Timeline

_GOLDEN_ANGLE = 0.381966


def dump_page(briefing: Briefing) -> str:
    instance, days = briefing.instance, [sheet.day for sheet in briefing.sheets]
    page = templates(
        "fdpbench.dispatch.page",
        travel=partial(in_measure, measure=instance.units.travel),
        litres=partial(litres, unit=instance.units.amounts),
        moment=moment,
        remarks=remarks,
        priority=priority_in_words,
        filled_labels=filled_labels,
        name_and_others=name_and_others,
        lines=_lines,
    )
    return page.get_template("plan.html").render(
        briefing=briefing,
        instance=instance,
        further=[rule for rule in instance.rules if rule in FURTHER_RULES],
        label_titles=label_titles(instance),
        links=map_links(instance),
        chart=chart_of(instance, days),
        timeline=Timeline(briefing.sheets, marks_loadings="terminals" in instance.rules),
        colours=[_colour(number) for number in range(len(days))],
    )


def _lines(label: str) -> str:
    """An address of several lines keeps them."""
    return "\n".join(map(printable, label.strip().splitlines()))


def _colour(number: int) -> str:
    hue, lightness = (0.58 + number * _GOLDEN_ANGLE) % 1, (0.38, 0.45, 0.3)[number % 3]
    return "#" + bytes(round(255 * c) for c in colorsys.hls_to_rgb(hue, lightness, 0.8)).hex()

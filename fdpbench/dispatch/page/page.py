"""Filling the template. All of a user's text goes through its escaping, and none into a script."""

import colorsys

from ...model.rules import FURTHER_RULES
from ...report.templating import templates
from ..briefing import Briefing, amount, litres, moment, remarks
from ..labels import labels_in_words
from .chart import chart_of
from .timeline import Timeline

_GOLDEN_ANGLE = 0.381966


def dump_page(briefing: Briefing) -> str:
    instance, days = briefing.instance, [sheet.day for sheet in briefing.sheets]
    page = templates(
        "fdpbench.dispatch.page",
        amount=amount,
        litres=litres,
        moment=moment,
        remarks=remarks,
        labels=labels_in_words,
    )
    return page.get_template("plan.html").render(
        briefing=briefing,
        instance=instance,
        further=[rule for rule in instance.rules if rule in FURTHER_RULES],
        chart=chart_of(instance, days),
        timeline=Timeline(briefing.sheets, marks_loadings="terminals" in instance.rules),
        colours=[_colour(number) for number in range(len(days))],
    )


def _colour(number: int) -> str:
    hue, lightness = (0.58 + number * _GOLDEN_ANGLE) % 1, (0.38, 0.45, 0.3)[number % 3]
    return "#" + bytes(round(255 * c) for c in colorsys.hls_to_rgb(hue, lightness, 0.8)).hex()

"""Filling the template. All of a user's text goes through its escaping, and none into a script."""

import colorsys

from ...model.plan import Route
from ...report.templating import templates
from ..briefing import Briefing, amount, litres, moment
from .chart import chart_of
from .timeline import Timeline

_GOLDEN_ANGLE = 0.381966


def dump_page(briefing: Briefing) -> str:
    routes = [Route.of_trips(sheet.vehicle.id, sheet.day.trips) for sheet in briefing.sheets]
    page = templates("fdpbench.dispatch.page", amount=amount, litres=litres, moment=moment)
    return page.get_template("plan.html").render(
        briefing=briefing,
        instance=briefing.instance,
        chart=chart_of(briefing.instance, routes),
        timeline=Timeline(briefing.sheets),
        colours=[_colour(number) for number in range(len(routes))],
    )


def _colour(number: int) -> str:
    hue, lightness = (0.58 + number * _GOLDEN_ANGLE) % 1, (0.38, 0.45, 0.3)[number % 3]
    return "#" + bytes(round(255 * c) for c in colorsys.hls_to_rgb(hue, lightness, 0.8)).hex()

"""Sites that have had a delivery, and whose order has since been cut into other loads.

An import names the loads of one order 'A (1 of 2)' and 'A (2 of 2)'. A change to the order or the
fleet can change those names, and that must not get the site its fuel a second time.
"""

import re
from collections.abc import Iterable

from ...model.instance import Instance
from ...model.past import Past

_A_LOAD = re.compile(r"(.*) \(\d+ of (\d+)\)", re.DOTALL)


def _site_and_loads(name: str) -> tuple[str, str]:
    form = _A_LOAD.fullmatch(name)
    return (form[1], form[2]) if form else (name, "1")


def recut_stations(instance: Instance, pasts: Iterable[Past]) -> dict[str, str]:
    """Each station that must not be planned, with the reason."""
    served = [stop for past in pasts for stop in past.served]
    gone = {_site_and_loads(stop)[0]: stop for stop in served if stop not in instance.station_point}
    reasons = {}
    for name in instance.station_point if gone else ():
        site, loads = _site_and_loads(name)
        if site in gone and _site_and_loads(gone[site])[1] != loads and name not in served:
            reasons[name] = (
                f"{gone[site]} has been served, and the order of {site} has since been cut into "
                "other loads. List what is still to be delivered under a new id"
            )
    return reasons

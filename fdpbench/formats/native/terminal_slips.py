"""Warnings about terminals whose limits are likely to be slips."""

from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.instance import Instance
from ..plumbing.ids import Spellings


def mention_terminal_slips(instance: Instance) -> None:
    if not instance.terminals:
        return
    ordered = Spellings(product for station in instance.stations for product in station.wanted)
    loading_at = {node for vehicle in instance.vehicles for node in vehicle.reload_at}
    loading_at |= {v.start for v in instance.vehicles if v.start and not v.starts_empty}
    for terminal in instance.terminals:
        subject = f"warning: the terminal {quoted(terminal.id)}"
        if terminal.stated and terminal.id not in loading_at:
            notice(f"{subject} has limits, but no tanker loads there")
        if terminal.products == ():
            notice(f"{subject} has no products; leave the key out to allow them all")
        for product in terminal.products or ():
            if product not in ordered and (alike := ordered.meant(product)) != product:
                notice(f"{subject} has {quoted(product)}, which is not the ordered {quoted(alike)}")

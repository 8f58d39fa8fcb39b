"""The kinds of barrier, by what they mean for a lorry where no access tag says more."""

from collections.abc import Mapping

PASSABLE = {
    *("gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "hampshire_gate"),
    *("toll_booth", "border_control", "checkpoint", "sally_port", "entrance", "arch", "coupure"),
    *("cattle_grid", "height_restrictor", "kerb"),
}
TOO_NARROW = {
    *("cycle_barrier", "motorcycle_barrier", "stile", "horse_stile", "kissing_gate"),
    *("turnstile", "full-height_turnstile", "wicket_gate"),
}
"""At these, `access=yes` is for those who fit through."""
LINEAR = {
    *("fence", "wall", "city_wall", "retaining_wall", "hedge", "ditch", "handrail"),
    *("guard_rail", "cable_barrier", "jersey_barrier"),
}
"""On a node these stand across the road, and on a way they run along it."""
BLOCKING = {
    *("bollard", "block", "chain", "rope", "log", "debris", "planter"),
    *("bus_trap", "sump_buster", "tank_trap", *TOO_NARROW, *LINEAR),
}


def barriers_in(tags: Mapping[str, str]) -> set[str]:
    """There may be several, as in `toll_booth;lift_gate`."""
    return {kind.strip() for kind in tags.get("barrier", "").lower().split(";")} - {"", "no"}

"""Time-window segments with time warp, after Vidal, Crainic, Gendreau and Prins (2013).

A vehicle that comes too late for a window is put back to the window's end, and the minutes that
this takes are the warp. So a late route still has a measure, which the search can lower. The moves
know of time only that segments join, and that a whole route's segment has a lateness.
"""

from typing import TypeAlias

from ...common.clock import NEVER
from ...common.compiled import inline
from ...common.rules import Site, Tanker

WarpSegment: TypeAlias = tuple[float, float, float, float]
SPAN, WARP, EARLIEST, LATEST = range(4)
"""Begun between EARLIEST and LATEST, a segment has its least WARP, and ends SPAN minutes later."""


@inline
def at_station(site: Site) -> WarpSegment:
    return site.takes, 0.0, site.opens, site.closes


@inline
def at_start(tanker: Tanker) -> WarpSegment:
    return 0.0, 0.0, tanker.starts, NEVER


@inline
def at_loading(tanker: Tanker, ready: float) -> WarpSegment:
    return tanker.load_time, 0.0, max(tanker.starts, ready), NEVER


@inline
def at_end(tanker: Tanker) -> WarpSegment:
    return 0.0, 0.0, 0.0, tanker.ends


@inline
def join(first: WarpSegment, drive: float, second: WarpSegment) -> WarpSegment:
    reached = first[SPAN] + drive
    opens, closes = second[EARLIEST] - reached, second[LATEST] - reached
    wait, warp = max(opens - first[LATEST], 0.0), max(first[EARLIEST] - closes, 0.0)
    return (
        reached + second[SPAN] + wait - warp,
        first[WARP] + second[WARP] + warp,
        min(max(opens, first[EARLIEST]), first[LATEST]),
        max(min(closes, first[LATEST]), first[EARLIEST]),
    )


@inline
def minutes_late(tanker: Tanker, route: WarpSegment) -> float:
    """The warp of a whole route, and the time by which it lasts too long."""
    return route[WARP] + max(route[SPAN] - tanker.max_duration, 0.0)

"""Time-window segments: the times of part of a route, as three numbers that join in constant time.

Begun at the minute t, which must be at most LATEST, a segment ends at max(t + BUSY, DONE).
"""

from typing import TypeAlias

from .compiled import inline

TimeSegment: TypeAlias = tuple[float, float, float]
BUSY, DONE, LATEST = range(3)

NEVER = 1e18
"""In place of an infinite limit, so that differences stay numbers."""
GRACE = 0.999e-6
"""Added to each limit: just under what the checker allows."""


@inline
def stay(earliest: float, latest: float, takes: float) -> TimeSegment:
    return takes, earliest + takes, latest


@inline
def join(first: TimeSegment, drive: float, second: TimeSegment) -> TimeSegment:
    """If the second cannot be reached in time, the result lasts forever."""
    arrives, before = first[DONE] + drive, first[BUSY] + drive
    latest = min(first[LATEST], second[LATEST] - before)
    done = max(arrives + second[BUSY], second[DONE])
    return before + second[BUSY], done, latest if arrives <= second[LATEST] else -4 * NEVER


@inline
def duration(segment: TimeSegment) -> float:
    """The least time that it takes, when it is begun as late as that helps."""
    return max(segment[BUSY], segment[DONE] - segment[LATEST])

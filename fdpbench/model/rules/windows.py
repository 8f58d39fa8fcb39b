"""Windows: a station may be open several times, and unloading begins within one of them."""

from dataclasses import dataclass
from itertools import pairwise

from ...errors import InputError, located
from .times import TOLERANCE, Hours, Opening, Span, checked_span, limits

MAX_WINDOWS = 8


@dataclass(frozen=True, kw_only=True)
class Windows(Opening):
    windows: tuple[Span, ...] | None = None
    """In place of `window`, in order and apart. A list of one becomes the `window`."""

    def _check_windows(self) -> None:
        if self.windows is None:
            return
        if self.window is not None:
            raise InputError("it has both a window and windows; give one of them")
        spans = []
        for place, span in enumerate(self.windows):
            with located(f"windows[{place}]"):
                spans.append(checked_span("window", span) or (None, None))
        if not spans:
            raise InputError("its list of windows is empty; leave it out if it is always open")
        if len(spans) > MAX_WINDOWS:
            raise InputError(f"it has {len(spans)} windows; the limit is {MAX_WINDOWS}")
        for place, (earlier, later) in enumerate(pairwise(map(limits, spans)), 1):
            _require_apart(earlier, later, place)
        object.__setattr__(self, "windows", tuple(spans) if len(spans) > 1 else None)
        if len(spans) == 1:
            object.__setattr__(self, "window", checked_span("window", spans[0]))

    @property
    def is_timed(self) -> bool:
        return super().is_timed or self.windows is not None

    @property
    def hours(self) -> tuple[Hours, ...]:
        """The limits of each window. A station without any has one that never closes."""
        return tuple(map(limits, self.windows or [self.window]))

    def window_at(self, minute: float) -> Span | None:
        """The window that an unloading at this minute uses; the last if it is too late for all."""
        if self.windows is None:
            return self.window
        usable = (span for span in self.windows if minute <= limits(span)[1] + TOLERANCE)
        return next(usable, self.windows[-1])


def _require_apart(earlier: Hours, later: Hours, place: int) -> None:
    own, other = f"windows[{place}]", f"windows[{place - 1}]"
    if later[1] < earlier[0]:
        raise InputError(
            f"{own} closes at {later[1]:g}, before {other} opens at {earlier[0]:g}; "
            "list them in order, and for the next day add 1440"
        )
    if later[0] <= earlier[1]:
        raise InputError(f"{own} overlaps or touches {other}; join them into one")

"""What all figures share: fonts, colours, and turning a figure into a file."""

import io
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import cycle
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from ..messages.wording import printable

# The colour-blind-safe palettes of Okabe and Ito, then of Paul Tol. Markers repeat the distinction.
PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
    "#000000", "#882255", "#999933", "#332288", "#888888",
)  # fmt: skip
_MARKERS = "osD^vP<X>*"
_DASHES = ("-", "--", "-.", ":")

_SETTINGS: Any = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "fdpbench",
}
_METADATA = {
    "png": {"Comment": "fdpbench"},
    "pdf": {"CreationDate": None, "Subject": "fdpbench"},
    "svg": {"Date": None},
}


class Look(NamedTuple):
    colour: str
    marker: str
    dashes: str


def looks(names: Iterable[str]) -> dict[str, Look]:
    """A look for each name, the same in every figure of a report."""
    return dict(
        zip(names, map(Look, cycle(PALETTE), cycle(_MARKERS), cycle(_DASHES)), strict=False)
    )


def label(text: str, most: int = 40) -> str:
    text = printable(text)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def logarithmic(axes: Axes, which: str) -> None:
    """With plain numbers as labels: matplotlib's own are formulas, which `drawing` turns off."""
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    axis.set_major_locator(LogLocator(numticks=8))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


@contextmanager
def drawing() -> Iterator[None]:
    """Build and render figures inside this. It keeps a `$` in a name from starting a formula."""
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def rendered(figure: Figure, kind: str, dpi: int = 110) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=dpi, metadata=_METADATA.get(kind))
    return buffer.getvalue()

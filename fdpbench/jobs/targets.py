"""What an output may replace: an empty file, or one of the kind that is about to be written."""

import io
import re
import struct
import zipfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, located
from ..experiment.store import FILE_NAME
from ..formats.plumbing.encodings import marked_encoding
from ..formats.plumbing.files import kind_of, read_bytes, require_writable

Test = Callable[[bytes], bool]

_TYPED_PLAN = {"vehicle", "trip", "action", "stop", "loads_at"}
_PLAN_SHEETS = {"plan", "totals", "problems", "unserved", "compartments", "drivers", "changes"}


class Kind(NamedTuple):
    words: str
    tests: Mapping[str, Test]
    """For each extension: does this content belong to the kind?"""


def _text(data: bytes) -> str:
    """Good enough to find ASCII signs in, whatever the code page."""
    return data.decode(marked_encoding(data) or "utf-8", "replace").lstrip("\ufeff")


def _has(sign: str) -> Test:
    return lambda data: bool(re.search(sign, _text(data)))


def _is_route_sheet(data: bytes) -> bool:
    """It has our own columns, or only those that `check` reads.

    An order list may name vehicles and stops too.
    """
    for line in _text(data[:10_000]).casefold().splitlines()[:10]:
        titles = {title.strip('" ') for title in re.split(r"[,;\t]", line)} - {""}
        if {"vehicle", "stop"} <= titles:
            return {"leg_cost", "load_left"} <= titles or titles <= _TYPED_PLAN
    return False


def _is_plan_workbook(data: bytes) -> bool:
    """A workbook to which someone has added a sheet holds more than a plan."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as book:
        index = _text(book.open("xl/workbook.xml").read(1_000_000))
        sheets = {*re.findall(r'<(?:\w+:)?sheet [^>]*?\bname="([^"]*)"', index)}
        return {"plan", "totals"} <= sheets <= _PLAN_SHEETS
    return False


def _is_figure(data: bytes) -> bool:
    return b"Matplotlib" in data


def _is_marked(data: bytes) -> bool:
    return b"fdpbench" in data


def _is_drawn_plan(data: bytes) -> bool:
    """It is told from the user's own figures by its size: 8 by 7 inches, at 150 dots an inch."""
    sizes = (b"IHDR" + struct.pack(">II", 1200, 1050), b"[ 0 0 576 504 ]", b'Box="0 0 576 504"')
    return _is_figure(data) and any(size in data for size in sizes)


PLAN = Kind(
    "a plan",
    {
        ".json": _has(r'"format"\s*:\s*"fdp-plan"|\A\{"feasible": .*"routes": '),
        ".csv": _is_route_sheet,
        ".xlsx": _is_plan_workbook,
        ".sol": _has(r"(?im)^\s*route\s*#?\s*\d+\s*:|\Acost \d"),
        ".geojson": _has(r'"demand":[^\n]*"vehicle":[^\n]*"order":'),
        ".html": _has(r": the plan</title>"),
    },
)
INSTANCE = Kind(
    "an instance",
    {
        ".json": _has(r'"format"\s*:\s*"fdp-instance"'),
        ".vrp": _has(r"COMMENT : written by fdpbench"),
    },
)
PICTURE = Kind("a drawn plan", dict.fromkeys((".png", ".pdf", ".svg"), _is_drawn_plan))
BLANK_ORDERS = Kind("a blank order list", {})
"""Nothing is taken for one, since orders may have been typed into it."""
STUDY_PAGE = Kind("a study's page", {".md": _has(r"(?m)^## Command and hardware")})

_REPORT_FILES: dict[str, Test] = {
    "runs.csv": _has(r"\Ainstance\W+fingerprint\W+solver\b"),
    "table4.md": _has(r"\A## Table 4"),
    "table4.csv": _has(r"\Ainstance\W+\|V\|"),
    "table4.tex": _has(r"Stations served and best fitness"),
    "validation.csv": _has(r"\Ainstance\W+solver\W+proven\b"),
    "traces.csv": _has(r"\Ainstance\W+solver\W+seed\W+seconds\W+evaluations\b"),
    "results.csv": _has(r"\Ainstance\W+stations\W+best known\b"),
    "results.md": _has(r"\A## Results: travel of the best run"),
    "results.tex": _has(r"\\caption\{Travel of the best run"),
    "summary.tex": _has(r"\\caption\{Summary\. rank: "),
    "tests.tex": _has(r"\\caption\{Solver against solver"),
    "figures/convergence.png": _is_marked,
    "figures/convergence.pdf": _is_marked,
    "figures/time-to-target.png": _is_marked,
    "figures/time-to-target.pdf": _is_marked,
    "report.html": _has(r"<title>fdpbench report</title>"),
    "figures/performance-profile.png": _is_figure,
    "figures/performance-profile.pdf": _is_figure,
    "figures/critical-difference.png": _is_figure,
    "figures/critical-difference.pdf": _is_figure,
}


def require_target(path: Path, kind: Kind, inputs: list[Path], overwrite: bool) -> None:
    """Refuse, before any work is spent, to write `kind` over something else."""
    require_writable(path, inputs)
    with located(path):
        if overwrite or _holds(path, kind.tests.get(kind_of(path))):
            return
        others = (k for k in (PLAN, INSTANCE) if _holds(path, k.tests.get(kind_of(path))))
        held = next((other.words for other in others), f"something other than {kind.words}")
        if kind is BLANK_ORDERS:
            held = "a table that may have orders in it"
        raise InputError(f"it holds {held}; name another file, or add --overwrite to replace it")


def require_own_folder(folder: Path, further: Iterable[str] = ()) -> None:
    """Without a store beside it, even an earlier report could not be made again.

    `further` names other files that will be written, and that are ours if the store is there.
    """
    with located(folder):
        has_store = (folder / FILE_NAME).exists()
        for name, test in (_REPORT_FILES | dict.fromkeys(further, bool)).items():
            if not _holds(folder / name, test if has_store else None):
                cause = "that fdpbench did not write" if has_store else "but no store"
                raise InputError(
                    f"it holds a {name} {cause}; choose another folder, or add --overwrite to "
                    "replace that file"
                )


def _holds(path: Path, test: Test | None) -> bool:
    """Whether the file is missing, is empty, or passes the test."""
    if not path.exists():
        return True
    with suppress(InputError):
        if path.is_file():
            data = read_bytes(path)
            return (len(data) < 100 and not _text(data).strip()) or bool(test and test(data))
    return False

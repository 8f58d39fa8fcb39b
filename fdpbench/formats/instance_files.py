"""Reading an instance from a file of any format."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, get_args

from ..errors import InputError, located
from ..generators.recipe import Recipe
from ..messages.notices import notice
from ..messages.wording import listed, quoted
from ..model.instance import Instance
from ..model.legs import LegRule
from . import Decimal, Rounding
from .dimacs.colouring import read_graph
from .importing.options import ImportOptions, names_in
from .native.instance_json import parse_instance
from .osm.reading import is_osm
from .plumbing.files import kind_of, read_bytes, read_text, stem_of
from .vrplib import solomon
from .vrplib.instance import parse_vrp

KINDS = (".json", ".col", ".col.b", ".vrp", ".tsp", ".xlsx")

_RECIPE = ("weights_seed", "vehicles", "slack", "legs", "service_rate")
_OF_TABLES = ("column", "products", "columns", "date")
_OPTIONS_OF = {
    "graph": _RECIPE,
    "vrplib": ("vehicles", "rounding"),
    "workbook": _OF_TABLES,
}


@dataclass(frozen=True)
class ReadOptions:
    """What a file leaves open. None means that the user did not say."""

    weights_seed: int | None = None
    vehicles: int | None = None
    slack: float | None = None
    legs: LegRule | None = None
    service_rate: float | None = None
    rounding: Rounding | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    column: Sequence[str] | None = None
    products: str | None = None
    columns: str | None = None
    """The file of answers."""
    date: str | None = None
    default_legs: LegRule = "shortest"
    as_published: bool = False
    _mentioned: set[str] = field(default_factory=set, compare=False, repr=False)

    def __post_init__(self) -> None:
        self.recipe()
        if self.as_published and (self.vehicles is not None or self.rounding):
            raise InputError("--as-published sets --vehicles and --rounding; leave those out")
        if self.rounding not in (None, *get_args(Rounding)):
            choices = listed(get_args(Rounding))
            raise InputError(f"rounding is {quoted(self.rounding)}; choose from {choices}")

    def recipe(self) -> Recipe:
        given: dict[str, Any] = {name: getattr(self, name) for name in self._given(_RECIPE)}
        given.setdefault("legs", self.default_legs)
        return Recipe(**given)

    def mention_unused(self, kind: str, place: object) -> None:
        """Say, once for each option, that it does nothing to this kind of input."""
        unused = {*self._given((*_RECIPE, "rounding", *_OF_TABLES))} - self._mentioned
        unused -= {*_OPTIONS_OF.get(kind, ())}
        self._mentioned.update(unused)
        if unused:
            flags = ", ".join(f"--{name.replace('_', '-')}" for name in sorted(unused))
            notice(f"{place}: {flags} does not apply to this kind of input, and is ignored")

    def _given(self, names: tuple[str, ...]) -> list[str]:
        return [
            f.name for f in fields(self) if f.name in names and getattr(self, f.name) is not None
        ]


def read_instance(path: Path, options: ReadOptions) -> Instance:
    kind, name = kind_of(path), stem_of(path)
    if kind in (".xlsx", ".xlsm"):
        from .importing.assembly import read_workbook_instance

        options.mention_unused("workbook", path)
        tables = ImportOptions(
            decimal=options.decimal,
            columns=tuple(options.column or ()),
            products=names_in(options.products),
            answers=Path(options.columns) if options.columns else None,
            date=options.date,
        )
        return read_workbook_instance(path, tables)
    with located(path):
        if kind not in KINDS or kind == ".tsp":
            kind = _kind_by_content(path)
        if kind in (".col", ".col.b"):
            options.mention_unused("graph", path)
            return options.recipe().apply(read_graph(path), name)
        options.mention_unused("instance" if kind == ".json" else "vrplib", path)
        if kind == ".txt":
            return solomon.parse_solomon(read_text(path), name, options.vehicles, options.rounding)
        if kind == ".vrp":
            instance = parse_vrp(read_text(path), name, options.vehicles, options.rounding)
            object.__setattr__(instance, "vrplib_file", read_bytes(path))
            return instance
        return parse_instance(read_text(path, options.encoding, has_names=True), name)


def _kind_by_content(path: Path) -> str:
    if is_osm(path):
        raise InputError("it is a map; use it with `fdpbench import --roads` or `generate --on`")
    if kind_of(path) in (".csv", ".tsv", ".graphml", ".gr", ".co"):
        raise InputError("it is only a part of an instance; join the parts with `fdpbench import`")
    if kind_of(path) in (".xls", ".ods"):
        raise InputError("this kind of workbook is not read; save it as .xlsx")
    text = read_text(path)[:100_000]
    if solomon.SIGN.search(text):
        return ".txt"
    for kind, sign in ((".json", r"\A\s*\{"), (".col", r"^\s*p\s"), (".vrp", r"^\s*DIMENSION")):
        if re.search(sign, text, re.MULTILINE):
            return kind
    raise InputError(f"it is not an instance file of a known format ({', '.join(KINDS)})")


def holds_instance(path: Path) -> bool:
    """Whether a file in a folder of instances is one. A plan is not."""
    if kind_of(path) == ".txt":
        with suppress(InputError, OSError):
            return bool(solomon.SIGN.search(read_text(path)))
    if kind_of(path) != ".json":
        return kind_of(path) in KINDS
    with located(path):
        return not re.search(r'"format"\s*:\s*"fdp-plan"', read_text(path))

"""What the user has said about the tables, with `--column` or in the file of `--columns`."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...errors import InputError, located
from ...messages.wording import listed, quoted, suggestion
from ..plumbing.toml_document import parse_toml, require_known_keys
from .columns import IGNORE, LABELS, Choices, Layout, folded
from .questions import OPEN
from .titles import unit_named

_SETTINGS: dict[str, Any] = {
    "decimal": ("point", "comma"),
    "dates": ("day first", "month first"),
    "repeated_lines": ("add", "once"),
    "night_dates": ("of the shift", "of the calendar"),
    "separate_stops": bool,
    **dict.fromkeys(("encoding", "depot"), str),
    **dict.fromkeys(("roads_unit", "times_unit"), str),
    **dict.fromkeys(("speed", "cost_per_km", "cost_per_hour", "cost_factor"), float),
}


@dataclass(frozen=True)
class Answers:
    choices: dict[str, Choices]
    """For each table."""
    settings: dict[str, Any] = field(default_factory=dict)
    sheets: dict[str, str] = field(default_factory=dict)
    """The sheet of a workbook that holds each table."""


def read_answers(options: Iterable[str], file: Path | None, layouts: Iterable[Layout]) -> Answers:
    """An option overrules the file."""
    named = {layout.name: layout for layout in layouts}
    answers = Answers({name: Choices() for name in named})
    for option in options:
        with located(f"--column {quoted(option)}"):
            form = re.fullmatch(r"\s*(\w+)\.(\w[\w ]*?)\s*=(.*\S.*)", option, re.DOTALL)
            if not form or form[1] not in named:
                raise InputError(f"write TABLE.FIELD=TITLE; the tables are {listed(named)}")
            _choose(answers.choices[form[1]], named[form[1]], form[2], form[3].strip())
    if file is not None:
        with located(file):
            _read_file(parse_toml(file), answers, named)
    return answers


def _choose(choices: Choices, layout: Layout, name: str, title: str) -> None:
    name = "compartments" if re.fullmatch(r"compartment[ _]?\d*", name) else name
    known = [*dict.fromkeys([*layout.fields, *layout.members, *LABELS, IGNORE])]
    if name not in known:
        raise InputError(
            f"{quoted(name)} is no such field{suggestion(name, known)}; choose from "
            f"{listed(known, 50)}"
        )
    if name == IGNORE:
        choices.ignored.append(title)
    elif name in LABELS:
        choices.labels[title] = name
    elif name in layout.members:
        choices.members[title] = name
    elif choices.titles.setdefault(name, title) != title:
        raise InputError(f"{layout.name}.{name} is given twice")


def _read_file(document: dict[str, Any], answers: Answers, layouts: Mapping[str, Layout]) -> None:
    require_known_keys(document, [*layouts, "sheets", *_SETTINGS])
    for key, value in document.items():
        with located(key):
            if key in _SETTINGS:
                answers.settings[key] = _setting(value, _SETTINGS[key])
            elif key == "sheets":
                require_known_keys(_table(value), [*layouts])
                answers.sheets.update({name: _text(title) for name, title in value.items()})
            else:
                for title, about in _table(value).items():
                    with located(quoted(title)):
                        _read_column(answers.choices[key], layouts[key], title, about)


def _read_column(choices: Choices, layout: Layout, title: str, about: Any) -> None:
    about = {"is": about} if isinstance(about, str) else _table(about)
    require_known_keys(about, ["is", "unit", "words"])
    name = _text(about["is"]) if "is" in about else None
    if title not in choices.named:
        choices.filed.add(title)
        if name in choices.filed_fields:
            choices.other_titles[title] = name
        elif name and name not in choices.titles:
            _choose(choices, layout, name, title)
    if "unit" in about:
        if (unit := unit_named(_text(about["unit"]))) is None:
            raise InputError(
                f"the unit {quoted(about['unit'])} is unknown; write it like m3 or min"
            )
        choices.units[title] = unit
    with located("words"):
        words = _table(about.get("words", {}))
        choices.words[title] = {folded(word): _text(meaning) for word, meaning in words.items()}


def _table(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f'it is {quoted(value)}; write it like stations."Title".is = "demand"')
    return value


def _text(value: Any) -> str:
    if value == OPEN:
        raise InputError(f'an answer is still "{OPEN}"; fill it in')
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"it is {quoted(value)}; it must be text in quotes")
    return str(value)


def _setting(value: Any, kind: Any) -> Any:
    if kind is not bool:
        _text(value)
    if isinstance(kind, tuple) and value not in kind:
        raise InputError(f"it is {quoted(value)}; choose from {listed(map(quoted, kind))}")
    if kind is float and not (isinstance(value, int | float) and 0 < value < math.inf):
        raise InputError(f"it is {quoted(value)}; it must be a number above 0, without quotes")
    if kind in (bool, str) and not isinstance(value, kind):
        raise InputError(
            f"it is {quoted(value)}; it must be {'true or false' if kind is bool else 'text'}"
        )
    return value

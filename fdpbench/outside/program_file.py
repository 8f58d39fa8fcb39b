"""Reading the `.toml` file that describes a program."""

import re
import string
from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from ..errors import InputError, located
from ..formats.plumbing.toml_document import parse_toml, require_known_keys
from ..messages.wording import listed, quoted, suggestion
from ..model.rules import ALL_RULES

_KEYS = ("command", "instance", "plan", "rules", "depends", "parameters")
_SAMPLES = {
    **dict.fromkeys(("folder", "instance", "plan"), "path"),
    **dict.fromkeys(("max_evals", "seed", "vehicles"), 1),
    "time_limit": 1.5,
}
"""Each placeholder of ours, with a value of its type."""


class ProgramFile(NamedTuple):
    command: tuple[str, ...]
    instance: str
    """vrp or json."""
    plan: str | None
    rules: tuple[str, ...]
    depends: tuple[str, ...]
    parameters: tuple[tuple[str, Any], ...]

    def uses(self, placeholder: str) -> bool:
        return any(placeholder in placeholders_in(word) for word in self.command)


def placeholders_in(word: str) -> list[str]:
    return [name for _, name, _, _ in string.Formatter().parse(word) if name is not None]


def filled(word: str, values: Mapping[str, Any]) -> str:
    """A whole number of seconds has no decimals, and true is written as TOML writes it."""
    parts = []
    for literal, name, form, _ in string.Formatter().parse(word):
        value = "" if name is None else values[name]
        if isinstance(value, bool):
            value = str(value).lower()
        elif name == "time_limit" and not form:
            form = ".12g"
        parts += [literal, format(value, form or "")]
    return "".join(parts)


def read_program_file(path: Path) -> ProgramFile:
    document = parse_toml(path)
    require_known_keys(document, _KEYS)
    parameters = _parameters(document.get("parameters", {}))
    if isinstance(document.get("command"), str):
        raise InputError('command runs without a shell, so it is a list: ["./mine", "{instance}"]')
    words = [str(w) if type(w) in (int, float) else w for w in _list(document, "command")]
    command = _texts({"command": words}, "command")
    if not command:
        raise InputError('it needs a command, like command = ["./mine", "{instance}"]')
    for number, word in enumerate(command, 1):
        with located(f"command, word {number}"):
            _require_placeholders(word, _SAMPLES | parameters)
    kind, pattern = document.get("instance", "vrp"), document.get("plan")
    if kind not in ("vrp", "json"):
        raise InputError(f'instance is {quoted(kind)}; it must be "vrp" or "json"')
    if pattern is not None:
        with located("plan"):
            _require_pattern(pattern, _SAMPLES | parameters)
    rules, depends = _texts(document, "rules"), _texts(document, "depends")
    for rule in (rule for rule in rules if rule not in ALL_RULES):
        raise InputError(f"rules has {quoted(rule)}; there are {listed(ALL_RULES)}")
    return ProgramFile(command, kind, pattern, rules, depends, tuple(parameters.items()))


def _list(document: Mapping[str, Any], key: str) -> list[Any]:
    if not isinstance(found := document.get(key, []), list):
        raise InputError(f"{key} is {quoted(found)}; it must be a list in [ ]")
    return found


def _texts(document: Mapping[str, Any], key: str) -> tuple[str, ...]:
    for word in (w for w in _list(document, key) if not isinstance(w, str) or "\0" in w):
        raise InputError(f"{key} has {quoted(word)}; it must have only text in quotes")
    return tuple(document.get(key, ()))


def _parameters(table: Any) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError("parameters must be a table, under the line [parameters]")
    for name, value in table.items():
        with located(f"parameter {quoted(name)}"):
            if name in _KEYS:
                raise InputError("it is a key of the file; move it above the line [parameters]")
            if name in _SAMPLES or not re.fullmatch(r"[^\W\d][\w-]*", name):
                raise InputError(f"its name must be one word, other than {listed(_SAMPLES)}")
            if type(value) not in (int, float, bool, str):
                raise InputError("its value must be a number, text, true or false")
    return table


def _require_pattern(pattern: Any, known: Mapping[str, Any]) -> None:
    if not isinstance(pattern, str) or not pattern:
        raise InputError(f'it is {quoted(pattern)}; it must be a pattern like "{{folder}}/*.sol"')
    _require_placeholders(pattern, known)
    if PurePath(pattern).is_absolute() or ".." in PurePath(pattern).parts:
        raise InputError("it must lie in {folder}, so that no run reads the plan of another")


def _require_placeholders(word: str, known: Mapping[str, Any]) -> None:
    advice = "for a brace itself, write it twice"
    try:
        for name in (name for name in placeholders_in(word) if name not in known):
            raise InputError(
                f"there is no placeholder {{{name[:40]}}}{suggestion(name, known)}; there are "
                f"{listed(known, 30)}, and {advice}"
            )
        filled(word, known)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{quoted(word)} is malformed ({error}); {advice}") from None

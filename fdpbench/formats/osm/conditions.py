"""The clauses of a conditional tag, like `no @ (weight>7.5 AND 22:00-06:00)`.

An answer is True, False, or None where it depends on what a map import does not know.
"""

import operator
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from .goods import carries
from .measures import Size
from .periods import has_ended

LOCAL_PURPOSES = {"destination", "delivery", "customers", "customer", "local", "loading"}
OTHER_USERS = {
    *("agricultural", "forestry", "emergency", "military", "police", "doctor", "disabled"),
    *("psv", "bus", "coach", "tourist_bus", "school_bus", "taxi", "caravan", "motorhome"),
    *("foot", "bicycle", "horse", "moped", "mofa", "motorcycle"),
    *("private", "permit", "permit_holder", "residents", "resident", "employees"),
}
ALL_HOURS = {"24/7", "00:00-24:00", "mo-su", "mo-su 00:00-24:00"}
_ALWAYS = {"tanker", "hgv", "motor_vehicle", "vehicle", *ALL_HOURS}

_COMPARISON = re.compile(r"(?:max)?([a-z_]+)\s*(<=|>=|<|>|=|≤|≥)\s*(.+)")
_OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    "≤": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "≥": operator.ge,
}
_OR = re.compile(r"\bor\b|;(?=[\s(]*[a-z_]+\s*[<>=≤≥])")
_AND = re.compile(r"\band\b|&&?")
_LIST = re.compile(r";|,(?!\d)")
"""As in `Mo 08:00-10:00; Sa`. It binds more tightly than AND."""
_SEMICOLON = re.compile(";")
_LONGEST_VALUE = 255
"""OpenStreetMap's own limit."""


class Clause(NamedTuple):
    value: str
    condition: str


class Journey(NamedTuple):
    """What a condition is tested against."""

    sizes: Mapping[str, Size]
    today: date
    local: bool
    """Whether the tanker is bound for a place on that road."""

    def meets(self, condition: str) -> bool | None:
        condition = condition.strip()
        if len(condition) > _LONGEST_VALUE or not _is_balanced(condition):
            return None
        for separator, joined in ((_OR, any_of), (_AND, all_of), (_LIST, any_of)):
            if len(parts := _split(condition, separator)) > 1:
                return joined(self.meets(part) for part in parts if part.strip())
        if condition.startswith("(") and condition.endswith(")"):
            return self.meets(condition[1:-1])
        return self._meets_term(condition)

    def _meets_term(self, term: str) -> bool | None:
        if term in _ALWAYS:
            return True
        if term in LOCAL_PURPOSES:
            return self.local
        if term in OTHER_USERS or has_ended(term, self.today):
            return False
        if goods := re.fullmatch(r"hazmat(?::(\S+?))?(?:\s*=\s*yes)?", term):
            return carries(goods[1] or "")
        if (comparison := _COMPARISON.fullmatch(term)) and comparison[1] in self.sizes:
            return _compared(self.sizes[comparison[1]], comparison[2], comparison[3])
        return None


def clauses(text: str) -> list[Clause]:
    """In their order. Text that is no clause becomes one whose condition is never known."""
    found, values = list[Clause](), list[str]()
    for part in _split(text, _SEMICOLON):
        if part.count("@") > 1:
            return [Clause(text, "")]
        value, at, condition = part.partition("@")
        if at:
            found.append(Clause(";".join([*values, value]).strip(), condition))
            values = []
        elif not found:
            values.append(part)  # as in `destination;delivery @ wet`
        elif part.strip():
            found.append(Clause(found[-1].value, part))  # as in `no @ Sa; Su`
    return found or [Clause(text, "")]


def all_of(answers: Iterable[bool | None]) -> bool | None:
    found = set(answers)
    if False in found:
        return False
    return True if found == {True} else None


def any_of(answers: Iterable[bool | None]) -> bool | None:
    found = set(answers)
    if True in found:
        return True
    return False if found == {False} else None


def _compared(size: Size, sign: str, text: str) -> bool | None:
    if (limit := size.read(text)) is None:
        return None
    if sign == "=":
        return None if size.least <= limit <= size.most else False
    at_least, at_most = (bool(_OPERATORS[sign](own, limit)) for own in (size.least, size.most))
    return at_least if at_least == at_most else None


def _depth(text: str) -> int:
    return text.count("(") - text.count(")")


def _is_balanced(text: str) -> bool:
    return _depth(text) == 0 and all(_depth(text[:end]) >= 0 for end in range(len(text)))


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """At the separators that stand outside parentheses."""
    parts, start = [], 0
    for found in separator.finditer(text):
        if _depth(text[: found.start()]) <= 0:
            parts.append(text[start : found.start()])
            start = found.end()
    return [*parts, text[start:]]

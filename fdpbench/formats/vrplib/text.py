"""The keys and sections of a `.vrp` file.

The `vrplib` package drops the number of each row, stops at any line with "EOF" in it, names no line
in its errors, and passes on a rule that it does not know like any other. So it is not used.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...messages.wording import quoted
from ...model.arrays import Floats
from ...model.limits import MAX_COST

_KEYWORD = re.compile(r"(?!(?:nan|inf|infinity)\b)([A-Z_][A-Z0-9_]*)\s*:?\s*(.*)", re.IGNORECASE)
_HARMLESS = re.compile(
    r"NAME|COMMENT|NODE_COORD_TYPE|DISPLAY_DATA_TYPE|BEST_KNOWN|OPTIMUM|\w+_UNIT_OF_MEASUREMENT"
)
_RULES = {
    "DISTANCE": "a limit on distance apart from time",
    "BACKHAUL": "backhauls",
    "PICKUP": "pickups",
    "PRIZE": "prizes",
}
Lines = list[tuple[int, str]]


class _Entry(NamedTuple):
    line: int
    value: str
    rows: Lines


class VrpText:
    def __init__(self, text: str) -> None:
        self._entries: dict[str, _Entry] = {}
        section = None
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            if line.upper() == "EOF":
                break
            if keyword := _KEYWORD.match(line):
                key = keyword[1].upper()
                if key in self._entries and key != "COMMENT":
                    raise InputError(f"line {number}: {key} stands twice")
                self._entries[key] = _Entry(number, keyword[2], [])
                section = self._entries[key] if key.endswith("_SECTION") else None
            elif line and not line.startswith("#"):
                if section is None:
                    raise InputError(f"line {number}: {quoted(line)} is outside any section")
                section.rows.append((number, line))

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def refuse_all_but(self, known: Collection[str]) -> None:
        others = [key for key in self._entries if not (key in known or _HARMLESS.fullmatch(key))]
        if others:
            rules = " and ".join(f"{_rule_in(key)} ({key[:60]})" for key in others[:5])
            raise self.fault(others[0], f"the file has {rules}, which fdpbench does not model")

    def fault(self, key: str, cause: str) -> InputError:
        return InputError(f"line {self._entries[key].line}: {cause}")

    def word(self, key: str) -> str:
        return (self._entry(key).value.strip('"').split() or [""])[0].upper()

    def count(self, key: str) -> int:
        value = self._entry(key).value
        if not re.fullmatch(r"[0-9]{1,18}", value) or int(value) < 1:
            raise self.fault(key, f"{key} is {quoted(value)}; it must be a whole number from 1")
        return int(value)

    def number(self, key: str) -> float:
        return float(numbers_in(*self._entry(key)[:2], width=1)[0])

    def rows(self, key: str) -> Lines:
        return self._entry(key).rows

    def flat(self, key: str) -> Floats:
        return np.concatenate([np.empty(0), *(numbers_in(*row) for row in self.rows(key))])

    def table(self, key: str, width: int, count: int | None, named: bool = False) -> Floats:
        """A row for each of `count` numbers, in their order. `named` rows may end in text."""
        rows = self.rows(key)
        if named:
            rows = [(n, re.sub(r"(?<=\d)\s+(?!nan|inf)[^-+.\d\s].*", "", line)) for n, line in rows]
        table = np.array([numbers_in(*row, width) for row in rows]).reshape(-1, width)
        table = table[np.argsort(table[:, 0])]
        distinct = len(np.unique(table[table[:, 0] % 1 == 0, 0]))
        if not distinct or not distinct == len(table) == (count or distinct):
            raise self.fault(
                key,
                f"the section has {len(table):,} rows; it needs {count or 1:,}"
                f"{' or more' * (count is None)}, each with a whole number of its own",
            )
        return table

    def _entry(self, key: str) -> _Entry:
        if key not in self._entries:
            raise InputError(f"{key} is missing")
        return self._entries[key]


def _rule_in(key: str) -> str:
    return next((words for part, words in _RULES.items() if part in key), "an unknown rule")


def numbers_in(number: int, line: str, width: int | None = None) -> Floats:
    try:
        values = np.array(line.split(), float)
    except ValueError:
        values = np.array([np.nan])
    if not (np.abs(values) <= MAX_COST).all() or len(values) != (width or len(values)):
        wanted = "a finite number" if width == 1 else f"{width or 'only'} finite numbers"
        raise InputError(f"line {number}: expected {wanted}, but found {quoted(line)}")
    return values

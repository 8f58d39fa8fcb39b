"""What a column's title says: its concepts, its unit and its number."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .units import HHMM, UNIT_OF, Unit, bare_multiple, take_unit
from .vocabulary import CONCEPT_OF, FILLERS

_LONGEST = 200
_BRACKETS = re.compile(r"[(\[（](.*)[)\]）]")
_PHRASES = re.compile(r"\b(one|sens|senso|sentido) (way|unique|unico)\b|\b(m) (3)\b")
_WITH_A_UNIT = re.compile(r"([-+]?[\d.,'’\s]*\d)\s*([^\W\d_].*)")
_PLAIN = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "œ": "oe", "#": " number ", "°": "o"})


class Title(NamedTuple):
    concepts: frozenset[str]
    """A word that the vocabulary lacks stands for itself."""
    unit: Unit | None
    number: int | None
    """As in 'compartment 2'."""
    remark: frozenset[str]
    """What stands in brackets, and is no unit."""


@lru_cache(maxsize=4096)
def read_title(text: str) -> Title:
    """'Bestellmenge (m³)' is an order and a quantity, in cubic metres."""
    text = text[:_LONGEST]
    words, inside = _words(_BRACKETS.sub(" ", text)), _words(" ".join(_BRACKETS.findall(text)))
    if not words:
        words, inside = inside, []
    unit, inside = (multiple, []) if (multiple := bare_multiple(inside)) else take_unit(inside)
    if len(words) > 1 or len("".join(words)) > 1:  # a lone letter is a name, and no unit
        named, words = take_unit(words)
        unit = named if unit is None or (multiple and named) else unit
        unit = unit.times(int(multiple.factor)) if unit and multiple and named else unit
    numbers = [word for word in words if word.isdecimal()]
    concepts = _concepts([word for word in words if word not in numbers[-1:]])
    if len(concepts) > 1:
        concepts = frozenset("id" if c in ("code", "number") else c for c in concepts)
    if unit and not concepts:
        concepts = frozenset([unit.dimension])
    return Title(concepts, unit, int(numbers[-1]) if numbers else None, _concepts(inside))


@lru_cache(maxsize=4096)
def unit_named(text: str) -> Unit | None:
    """The unit, if the text is nothing else."""
    if squeezed(text) == "hhmm":
        return HHMM
    unit, others = take_unit(_words(text[:_LONGEST]))
    return None if others else unit


def split_unit(cell: str) -> tuple[str, Unit | None]:
    """'5000 l' as its number and its unit. Any other cell stays as it is."""
    form = _WITH_A_UNIT.fullmatch(cell) if len(cell) < _LONGEST and not cell.isdigit() else None
    unit = form and unit_named(form[2])
    return (form[1], unit) if form and unit else (cell, None)


def words_of(text: str) -> frozenset[str]:
    """A title's own words, where their concepts are too coarse."""
    return frozenset(_words(text[:_LONGEST]))


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """A title or a name without its case, accents, spacing and punctuation."""
    return "".join(_words(text[:_LONGEST]))


def without_remark(text: str) -> str:
    return _BRACKETS.sub("", text).strip()


def _concepts(words: list[str]) -> frozenset[str]:
    return frozenset(
        CONCEPT_OF.get(word, word) for word in words if word not in FILLERS or len(words) == 1
    )


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\d)[,.' ](?=000)", _gap, text)
    letters = unicodedata.normalize("NFKD", spaced.casefold().translate(_PLAIN))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    joined = _PHRASES.sub(
        lambda found: found[0].replace(" ", ""), " ".join(re.findall(r"000s|\d+|[^\W\d_]+", bare))
    )
    return [part for word in joined.split() for part in _parts(word) or [word]]


def _gap(found: re.Match[str]) -> str:
    """A space within camelCase, and nothing within 1,000."""
    return "" if found[0] else " "


def _parts(word: str, last: bool = False) -> list[str] | None:
    """A compound like 'kundennummer' or 'stationid' as its known words; None if it is none."""
    if word in CONCEPT_OF or (word in UNIT_OF and (word == "l" or len(word) > 1 or not last)):
        return [word]
    for cut in range(min(len(word) - 1, 20), 1, -1) if len(word) < 40 else ():
        is_a_word = cut > 2 or word[:cut] in ("to", "id", "tw") or word[0] >= "\u4e00"
        if word[:cut] in CONCEPT_OF and is_a_word:
            for link in ("", "s", "n", "en"):
                if word.startswith(link, cut) and (rest := _parts(word[cut + len(link) :], True)):
                    return [word[:cut], *rest]
    return ["is", "oneway"] if word == "isoneway" else None

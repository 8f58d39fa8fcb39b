"""Which of the tags on a road decide, and whether they let a tanker pass."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .conditions import Journey, all_of, clauses
from .keys import MODES, Key, parse_key
from .values import lets_pass


class Answer(NamedTuple):
    passes: bool | None
    """None if that is not known."""
    doubts: tuple[str, ...] = ()
    """Then the tags that could not be evaluated."""


class _Tag(NamedTuple):
    key: Key
    value: str
    text: str


class Restrictions:
    """Tags on one matter, such as access or weight, overrule one another. Each matter must pass."""

    def __init__(self, tags: Mapping[str, str]) -> None:
        matters: dict[tuple[str, str, bool], list[_Tag]] = defaultdict(list)
        for name, given in tags.items():
            value = " ".join(given.lower().split())
            if value and (key := parse_key(name)):
                tag = _Tag(key, value, f"{name}={given}")
                matters[key.subject, key.detail, key.lanes].append(tag)
        self._matters = [
            sorted(matter, key=lambda tag: tag.key.precedence) for matter in matters.values()
        ]

    def answer(self, direction: str, journey: Journey) -> Answer:
        answers = [_answer(matter, direction, journey) for matter in self._matters]
        if any(answer.passes is False for answer in answers):
            return Answer(False)
        doubts = tuple(doubt for answer in answers for doubt in answer.doubts)
        return Answer(None, doubts) if doubts else Answer(True)


def _answer(matter: list[_Tag], direction: str, journey: Journey) -> Answer:
    """It is known if all the values that may hold agree."""
    outcomes, doubts = set[bool | None](), list[str]()
    for tag, value, holds in _values(matter, direction, journey):
        if holds is False:
            continue
        outcomes.add(passes := lets_pass(tag.key, value, direction, journey))
        if holds is None or passes is None:
            doubts.append(tag.text)
        if holds:
            break
    else:
        outcomes.add(True)
    if outcomes in ({True}, {False}):
        return Answer(outcomes.pop())
    return Answer(None, tuple(doubts))


def _values(
    matter: list[_Tag], direction: str, journey: Journey
) -> Iterator[tuple[_Tag, str, bool | None]]:
    """Each value and whether it holds, in order of precedence. A tag's last clause comes first."""
    for tag in matter:
        if tag.key.direction not in ("", direction):
            continue
        is_for_us = journey.meets(MODES[tag.key.mode])
        if tag.key.conditional or "@" in tag.value:
            for value, condition in reversed(clauses(tag.value)):
                yield tag, value, all_of([is_for_us, journey.meets(condition)])
        else:
            yield tag, tag.value, is_for_us

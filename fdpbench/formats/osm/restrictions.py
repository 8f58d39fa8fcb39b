"""Which of the tags on a road decide, and whether they let a tanker pass."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import NamedTuple

from .conditions import Journey, all_of, clauses
from .keys import MODES, Key, parse_key
from .periods import has_ended
from .values import lets_pass

END_OF_TEMPORARY = "temporary:date_off"


class Answer(NamedTuple):
    passes: bool | None
    """None if that is not known."""
    doubts: tuple[str, ...] = ()
    """Then the tags that could not be evaluated."""


class _Tag(NamedTuple):
    key: Key
    value: str
    text: str


class _Lane(NamedTuple):
    place: int
    among: int


class Restrictions:
    """Tags on one matter, such as access or weight, overrule one another. Each matter must pass.

    Temporary tags are matters of their own, so they never lift a lasting rule.
    """

    def __init__(self, tags: Mapping[str, str], today: date) -> None:
        matters: dict[tuple[str, str, bool, bool], list[_Tag]] = defaultdict(list)
        is_over = has_ended(tags.get(END_OF_TEMPORARY, "").strip().lower(), today)
        self._lane_counts = set[int]()
        for name, given in tags.items():
            value = " ".join(given.lower().split())
            if value and (key := parse_key(name)) and not (key.temporary and is_over):
                tag = _Tag(key, value, f"{name}={given}")
                matters[key.subject, key.detail, key.lanes, key.temporary].append(tag)
                if key.lanes:
                    self._lane_counts |= {part.value.count("|") + 1 for part in clauses(value)}
        self._matters = [
            sorted(matter, key=lambda tag: tag.key.precedence) for matter in matters.values()
        ]

    def answer(self, direction: str, journey: Journey) -> Answer:
        """One lane must pass every matter. Tags that list equally many lanes mean the same ones."""

        def in_lane(lane: _Lane) -> Answer:
            return _all(_answer(matter, direction, lane, journey) for matter in self._matters)

        return _all(
            _any(in_lane(_Lane(place, count)) for place in range(count))
            for count in sorted(self._lane_counts) or [1]
        )


def _all(answers: Iterable[Answer]) -> Answer:
    return _joined(answers, decisive=False)


def _any(answers: Iterable[Answer]) -> Answer:
    return _joined(answers, decisive=True)


def _joined(answers: Iterable[Answer], decisive: bool) -> Answer:
    doubts = list[str]()
    for answer in answers:
        if answer.passes is decisive:
            return answer
        doubts += answer.doubts
    return Answer(None, tuple(doubts)) if doubts else Answer(not decisive)


def _answer(matter: list[_Tag], direction: str, lane: _Lane, journey: Journey) -> Answer:
    """It is known if all the values that may hold agree."""
    outcomes, doubts = set[bool | None](), list[str]()
    for tag, value, holds in _values(matter, direction, journey):
        if tag.key.lanes and len(lanes := value.split("|")) == lane.among:
            value = lanes[lane.place].strip()
            if not value:  # left to the more general tags
                continue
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

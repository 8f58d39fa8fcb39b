"""One warning for all the roads that are closed by a tag that could not be evaluated."""

from collections import Counter
from collections.abc import Iterable

from ...messages.notices import notice
from ...messages.wording import counted, printable

_MOST_TAGS = 5
_LONGEST_TAG = 90


class Doubts:
    def __init__(self) -> None:
        self._kinds = Counter[str]()
        self._tags = Counter[str]()
        self._first_place: dict[str, str] = {}

    def add(self, kind: str, number: int, tags: Iterable[str]) -> None:
        self._kinds[kind] += 1
        for tag in tags:
            self._tags[tag] += 1
            self._first_place.setdefault(tag, f"{kind} {number}")

    def report(self) -> None:
        if not self._tags:
            return
        places = " and ".join(counted(count, kind) for kind, count in self._kinds.items())
        examples = [self._example(tag) for tag, _ in self._tags.most_common(_MOST_TAGS)]
        if rest := len(self._tags) - len(examples):
            examples.append(f"and {counted(rest, 'other tag')}")
        notice(
            f"warning: a rule that cannot be evaluated closes its road, here on {places}. It is "
            "not understood, or depends on what is not known, such as the hour or the tanker's "
            f"length: {', '.join(examples)}"
        )

    def _example(self, tag: str) -> str:
        text = tag if len(tag) <= _LONGEST_TAG else tag[: _LONGEST_TAG - 3] + "..."
        others = f" and {self._tags[tag] - 1:,} more" if self._tags[tag] > 1 else ""
        return f"`{printable(text)}` ({self._first_place[tag]}{others})"

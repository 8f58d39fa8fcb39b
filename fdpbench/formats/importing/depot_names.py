"""The names of depots, which people spell in several ways."""

from collections.abc import Collection, Iterable

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ..tables.columns import folded


class PlaceNames:
    """'TERMINAL' is 'Terminal', unless the roads or the tables have both."""

    def __init__(self, depots_and_nodes: Collection[str], stations: Collection[str]) -> None:
        self._exact = {*depots_and_nodes, *stations}
        self._first = {folded(name): name for name in depots_and_nodes}

    def knows(self, name: str) -> bool:
        return name in self._exact or folded(name) in self._first

    def meant(self, name: str) -> str:
        if name in self._exact:
            return name
        if (first := self._first.setdefault(folded(name), name)) != name:
            notice(f"the place {quoted(name)} is read as {quoted(first)}")
        return first


def require_distinct_depots(depots: Iterable[str]) -> None:
    first: dict[str, str] = {}
    for name in depots:
        if (other := first.setdefault(folded(name), name)) != name:
            raise InputError(
                f"the depots {quoted(other)} and {quoted(name)} differ only in their spelling; "
                "spell them alike in every table, or rename one"
            )

"""Ids that differ only by a slip, or by what a spreadsheet does to them."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from ...messages.notices import notice
from ...messages.wording import listed, quoted


def loose_id(name: str) -> str:
    """What is left of an id without such differences: 007, 7 and 7.0 are all 7."""
    if re.fullmatch(r"\d{1,15}(\.\d{0,15})?([eE]\+?\d{1,2})?", name, re.ASCII):
        return f"{float(name):.15g}"
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


class Spellings:
    """The known ids, by their loose form."""

    def __init__(self, ids: Iterable[str]) -> None:
        self.groups: dict[str, list[str]] = {}
        for name in dict.fromkeys(ids):
            self.groups.setdefault(loose_id(name), []).append(name)

    def __contains__(self, name: str) -> bool:
        return name in self.groups.get(loose_id(name), ())

    def meant(self, typed: str) -> str:
        """The known id that fits, if exactly one does; else `typed`."""
        fitting = self.groups.get(loose_id(typed), [])
        return fitting[0] if len(fitting) == 1 else typed


def mention_look_alikes(nodes: Collection[str]) -> None:
    """A slip in a road's end makes a new junction, and so a missing road."""
    groups = Spellings(nodes).groups.values()
    if alike := [" and ".join(map(quoted, group)) for group in groups if len(group) > 1]:
        notice(f"warning: these ids look alike, and are read as different nodes: {listed(alike)}")

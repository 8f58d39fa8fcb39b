"""The names of products, which people spell in several ways."""

from ...messages.notices import notice
from ...messages.wording import quoted
from ..plumbing.ids import loose_id

_ALL = (
    "all",
    "any",
    "*",
    "alle",
    "tous",
    "tutti",
    "todos",
    "multi",
    "mixed",
    "unlimited",
    "no limit",
)


def means_all(cell: str) -> bool:
    return cell.casefold() in _ALL


class ProductNames:
    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def spelt(self, name: str) -> str:
        """As it was first met: 'Diesel' and 'diesel' may share a compartment."""
        if (first := self._first.setdefault(loose_id(name), name)) != name:
            notice(f"the product {quoted(name)} is read as {quoted(first)}")
        return first

"""The names of products, which people spell in several ways."""

from ...messages.notices import notice
from ...messages.wording import quoted
from ..plumbing.ids import loose_id


class ProductNames:
    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def spelt(self, name: str) -> str:
        """As it was first met: 'Diesel' and 'diesel' may share a compartment."""
        if (first := self._first.setdefault(loose_id(name), name)) != name:
            notice(f"the product {quoted(name)} is read as {quoted(first)}")
        return first

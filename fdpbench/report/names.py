"""Solvers' labels where there is little room."""

import re
from collections import Counter
from collections.abc import Iterable

_LONG = 24


def short_names(labels: Iterable[str]) -> dict[str, str]:
    """A long label loses the folders of its path, if it stays distinct."""
    short = {
        label: re.sub(r"^[^=]*/(?=[^/])", "", label) if len(label) > _LONG else label
        for label in labels
    }
    counts = Counter(short.values())
    return {label: name if counts[name] == 1 else label for label, name in short.items()}

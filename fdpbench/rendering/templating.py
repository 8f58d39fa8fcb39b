"""HTML templates in which a user's text is always escaped."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..messages.wording import counted, printable


def templates(package: str, **filters: Callable[..., Any]) -> Environment:
    """Those in the package's folder `templates`."""
    environment = Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"printable": printable, "counted": counted, **filters}
    return environment

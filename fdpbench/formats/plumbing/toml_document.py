"""Reading TOML with clear messages, and writing its plain values."""

import json
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...messages.wording import listed, quoted, suggestion
from .files import read_text


def parse_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path, has_names=True))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}") from None


def require_known_keys(document: Mapping[str, Any], known: Collection[str]) -> None:
    for key in (key for key in document if key not in known):
        choices = listed(known, 40)
        raise InputError(
            f"there is no key {quoted(key)}{suggestion(key, known)}; it takes {choices}"
        )


def toml_value(value: Any) -> str:
    """Text, a finite number, a truth value or a list of those. JSON writes them as TOML does."""
    text = json.dumps(value, ensure_ascii=False, allow_nan=False).replace("\x7f", "\\u007f")
    return text.encode(errors="replace").decode()

"""The manual's example files, which are installed with the package."""

from pathlib import Path

from ..errors import InputError, located
from ..formats.plumbing.files import require_writable, write_file
from .suites import DATA

_EXAMPLES = DATA / "examples"


def copy_examples(folder: Path, overwrite: bool) -> list[Path]:
    """Returns the copies. If one would replace other content, nothing is written."""
    contents = {
        folder / path.relative_to(_EXAMPLES): path.read_bytes()
        for path in sorted(_EXAMPLES.rglob("*"))
        if path.is_file() and path.parent.name != "__pycache__"
    }
    for path, content in contents.items():
        require_writable(path, [])
        with located(path):
            if not overwrite and path.exists() and path.read_bytes() != content:
                raise InputError(
                    "it differs from the example; name another folder, or replace it with "
                    "--overwrite"
                )
    for path, content in contents.items():
        write_file(path, content)
    return list(contents)

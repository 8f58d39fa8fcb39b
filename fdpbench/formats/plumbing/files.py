"""Bytes in and out: gzip, size limits and safe writing. All formats go through here."""

import gzip
import os
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from ...errors import InputError, located
from .encodings import decode

MAX_BYTES = 2**31
"""The most that one file may hold, unpacked."""

# Real files shrink about 5 to 30 times. One that unpacks without end shrinks about 1,000 times.
_MAX_RATIO = 200
_SMALL = 2**25
_CHUNK = 2**20


def kind_of(path: Path) -> str:
    """The extension that names the format, in lower case and without `.gz`."""
    name = path.name.lower().removesuffix(".gz")
    return ".col.b" if name.endswith(".col.b") else Path(name).suffix


def stem_of(path: Path) -> str:
    """The file's name without the extensions that name its format."""
    name = path.name.encode(errors="replace").decode()
    return name[: len(name.lower().removesuffix(".gz").removesuffix(kind_of(path)))] or name


def slug(name: str) -> str:
    """A user's name as part of a file name that is safe on every system."""
    return re.sub(r"[^A-Za-z0-9_.-]+", "_", name)[:60].strip(".-") or "_"


def require_unpacked_size(unpacked: int, packed: int) -> None:
    if unpacked > MAX_BYTES:
        raise InputError(f"it holds more than the limit of {MAX_BYTES // 2**30} GB")
    if unpacked > max(_SMALL, _MAX_RATIO * packed):
        raise InputError(f"it unpacks to more than {_MAX_RATIO} times its size, which is the limit")


def read_chunks(path: Path) -> Iterator[bytes]:
    """The file's bytes, piece by piece, unpacked if it is gzip."""
    size, total = path.stat().st_size, 0
    require_unpacked_size(size, size)
    with path.open("rb") as raw:
        stream = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
        try:
            while chunk := stream.read(_CHUNK):
                total += len(chunk)
                require_unpacked_size(total, total if stream is raw else raw.tell())
                yield chunk
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"the gzip data is damaged or cut short ({error})") from None


def read_bytes(path: Path) -> bytes:
    return b"".join(read_chunks(path))


def read_text(path: Path, encoding: str | None = None, has_names: bool = False) -> str:
    """The file's text, with "\\n" for every kind of line end.

    A file that `has_names` is refused if they would be garbled. In others, only comments would be.
    """
    text = decode(read_bytes(path), encoding, path, has_names).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("it is not a text file")
    if not text.strip():
        raise InputError("the file is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def write_file(path: Path, content: str | bytes) -> None:
    """Write the whole file or nothing, so that a failure never costs what was there."""
    data = content.encode() if isinstance(content, str) else content
    with located(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        target = path.resolve() if path.is_symlink() else path
        partial = target.with_name(f".{os.getpid()}.partial")
        try:
            partial.write_bytes(gzip.compress(data, mtime=0) if path.suffix == ".gz" else data)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def require_writable(path: Path, inputs: list[Path]) -> None:
    """Refuse a target that cannot be written, or is an input, before any work is spent on it."""
    with located(path):
        if path.is_dir():
            raise InputError("it is a folder; name a file")
        if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
            raise InputError("it is also an input, and would be overwritten")
        folder = next(parent for parent in path.absolute().parents if parent.exists())
        if not (folder.is_dir() and os.access(folder, os.W_OK)):
            raise InputError(f"{folder} is not a folder that can be written to")

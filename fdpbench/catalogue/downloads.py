"""Fetching the original graphs of Table 4. Each is checked against a hash of its edge set."""

import hashlib
import http.client
import math
import time
import tomllib
import urllib.error
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, located
from ..formats.dimacs.colouring import parse_col
from ..formats.plumbing.files import require_writable, write_file
from ..generators.graph import Graph
from ..messages.wording import counted, listed
from .suites import DATA

_MOST_BYTES = 2**23
_MOST_FAILURES_IN_A_ROW = 3


class _UnreachableError(InputError):
    """The server did not answer at all, so the next file will hardly fare better."""


def edge_set_hash(graph: Graph) -> str:
    pairs = "".join(f"{tail + 1} {head + 1}\n" for tail, head in graph.edges.tolist())
    return hashlib.sha256(f"{graph.vertices}\n{pairs}".encode()).hexdigest()[:32]


def download_graphs(
    collection: str, to: Path, mirror: str | None, timeout: float, report: Callable[[str], None]
) -> None:
    """Fetch what `to` lacks. A file that fails leaves nothing behind, and the others go on."""
    manifest = tomllib.loads((DATA / "downloads" / f"{collection}.toml").read_text("utf-8"))
    address = (mirror or manifest["address"]).rstrip("/")
    if not address.lower().startswith(("http://", "https://")):
        raise InputError(f"--mirror is {address!r}; it must start with http:// or https://")
    if not 0 < timeout < math.inf:
        raise InputError(f"--timeout is {timeout}; it must be finite and above 0")
    wanted = {to / f"{name}.col": digest for name, digest in manifest["hashes"].items()}
    missing = [path for path, digest in wanted.items() if not _is_there(path, digest)]
    failures, in_a_row, done = [], 0, len(wanted) - len(missing)
    for path in missing:
        try:
            data = _fetch(f"{address}/{path.name}", timeout)
            _require_graph(data, wanted[path])
        except InputError as error:
            failures.append(f"{path.name}: {error}")
            in_a_row = in_a_row + 1 if isinstance(error, _UnreachableError) else 0
            if in_a_row == _MOST_FAILURES_IN_A_ROW:
                break
        else:
            write_file(path, data)
            in_a_row, done = 0, done + 1
            report(f"fetched {path}")
    if failures:
        raise InputError(
            f"{address}: {listed(failures, 3)}. {to} has {done} of {len(wanted)} graphs, and the "
            "same command fetches the rest"
        )
    report(f"{to} has all {counted(len(wanted), 'graph')}")


def _is_there(path: Path, digest: str) -> bool:
    require_writable(path, [])
    if not path.exists():
        return False
    with located(path), suppress(InputError):
        _require_graph(path.read_bytes(), digest)
        return True
    raise InputError(f"{path}: it is not the original graph; remove it, and it is fetched again")


def _require_graph(data: bytes, digest: str) -> None:
    if edge_set_hash(parse_col(data.decode("latin-1"))[0]) != digest:
        raise InputError("its edges are not those of the original (the hash differs)")


def _fetch(url: str, timeout: float) -> bytes:
    deadline, data = time.monotonic() + timeout, b""
    try:
        with urllib.request.urlopen(url, timeout=timeout) as reply:
            while chunk := reply.read1(2**16):
                data += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(data) > _MOST_BYTES:
                    raise InputError("the reply is far larger than the graph")
            if reply.length:
                raise InputError(f"the reply was cut off after {len(data):,} bytes")
    except InputError:
        raise
    except urllib.error.HTTPError as error:
        raise InputError(f"the server answered {error.code} {error.reason}") from None
    except TimeoutError:
        raise _UnreachableError(f"timed out: no whole reply within {timeout:g} s") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise _UnreachableError(
            f"the connection failed ({getattr(error, 'reason', error)})"
        ) from None
    return data

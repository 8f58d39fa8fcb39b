"""Each release's names, flags and fingerprints hold. Its folder here is named by its commit."""

import json
from pathlib import Path

import pytest

from fdpbench import load
from tests.released.surface import surface

pytestmark = pytest.mark.parametrize("release", ["62fb374", "fe32230"])


def pinned(release, name):
    return json.loads((Path(__file__).with_name(release) / name).read_text())


def test_no_name_argument_or_flag_is_lost(release):
    today = surface()
    for name, released in pinned(release, "surface.json").items():
        if not name.startswith("call"):
            assert set(released) <= set(today[name]), name
            continue
        relaxed = [argument.rstrip("?") for argument in today[name]]
        positional = [argument.rstrip("?") for argument in released if argument[0] != "*"]
        assert relaxed[: len(positional)] == positional, name
        assert all(a in today[name] or a in relaxed for a in released), name
        assert all(a.endswith("?") or a in released for a in today[name]), name


def test_the_fingerprints_of_the_suites(release):
    marks = pinned(release, "fingerprints.json")
    built_in = {name: mark for name, mark in marks.items() if not name.startswith("data/")}
    assert {name: load(name).fingerprint for name in built_in} == built_in


def test_the_fingerprints_of_public_files(release, shared):
    marks = pinned(release, "fingerprints.json")
    public = {name: mark for name, mark in marks.items() if name.startswith("data/")}
    assert {name: load(shared / name).fingerprint for name in public} == public

import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import call_cli

pytest_plugins = ["tests.shortcuts"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("full", settings.get_profile("seeded"), max_examples=60)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=1500)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


def pytest_collection():
    gc.set_threshold(100_000)  # as the command line does


def pytest_collection_finish():
    gc.freeze()  # the imported libraries hold no garbage worth a search


@pytest.fixture(scope="session")
def shared():
    """The folder with the public data and the reference values, which are not in the project."""
    if not os.environ.get("FDPBENCH_TEST_DATA"):
        pytest.skip("FDPBENCH_TEST_DATA is not set")
    return Path(os.environ["FDPBENCH_TEST_DATA"])


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FDPBENCH_RECORD", raising=False)


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process."""
    return lambda *arguments: call_cli(capsys, arguments)

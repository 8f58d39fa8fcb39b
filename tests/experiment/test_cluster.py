from types import SimpleNamespace

import pytest

import fdpbench
from fdpbench.experiment.machine import usable_memory
from fdpbench.experiment.workers import cluster
from tests.support import line


def test_a_worker_with_another_version_is_refused(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "__version__", "0.9")
    local = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp://"}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, **local) as workers,
        pytest.raises(fdpbench.InputError, match=r"a worker has fdpbench .*this machine 0\.9"),
    ):
        fdpbench.compare(line(), "naive", scheduler=workers.scheduler_address)


def test_threads_share_their_workers_memory():
    half = SimpleNamespace(memory_limit=usable_memory() / 2)
    assert (
        cluster._sharers(SimpleNamespace(memory_manager=half, state=SimpleNamespace(nthreads=4)))
        == 8
    )

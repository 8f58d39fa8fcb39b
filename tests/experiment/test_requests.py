"""What is sent to a worker process."""

import pickle

from tests.support import line


def test_an_instance_reaches_a_worker_without_scipy():
    instance = line()
    costs = instance.leg_costs
    sent = pickle.dumps(instance)
    received = pickle.loads(sent)
    assert b"scipy" not in sent
    assert (received.leg_costs == costs).all()
    assert (received.network.graph != instance.network.graph).nnz == 0

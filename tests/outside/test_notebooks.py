"""A class that has no file is a solver too."""

import threading

import pytest

import fdpbench
from tests.support import DRAW_NO_FIGURES, line, write

CELL = """
import functools, numpy as np, fdpbench, helper
helper.WORD = 'set '
WORDS = {{"b", "a", "{word}"}}

@functools.lru_cache
def message():
    return helper.WORD + "".join(sorted(WORDS))

class Mine(fdpbench.Solver):
    stops: int = fdpbench.parameter(1, "how many", least=0)

    def solve(self, problem, run):
        return fdpbench.Result([np.arange(self.stops)], message=message())

runs = fdpbench.compare("tiny/queen-12", [Mine, Mine(stops=2)], runs=2, jobs=2, out="o")
print(len(runs), runs["served"].tolist()[-4:], runs["message"].iloc[-1])
"""


def printed_by_a_new_kernel(code):
    manager = pytest.importorskip("jupyter_client.manager")
    kernel, client = manager.start_new_kernel(kernel_name="python3")
    said = []
    try:
        reply = client.execute_interactive(code, output_hook=said.append, timeout=300)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok", reply["content"]
    return "".join(m["content"]["text"] for m in said if m["content"].get("name") == "stdout")


def test_a_class_in_a_jupyter_kernel_runs_resumes_and_has_a_version():
    write("helper.py", "WORD = 'old '")
    for word, runs in (("c", 4), ("c", 4), ("d", 8)):
        printed = printed_by_a_new_kernel(DRAW_NO_FIGURES + CELL.format(word=word))
        assert printed == f"{runs} [1, 1, 2, 2] set ab{word}\n"


def test_a_local_class_that_cannot_travel_still_solves_in_this_process():
    lock = threading.Lock()

    class Locked(fdpbench.Solver):
        def solve(self, problem, run):
            with lock:
                return fdpbench.Result([[0, 1]])

    assert fdpbench.solve(line(), Locked).score.served == 2
    with pytest.raises(fdpbench.InputError, match="Locked: it cannot be sent to a worker"):
        fdpbench.compare(line(), Locked())
    with pytest.raises(fdpbench.InputError, match=r"no fdpbench\.Solver"):
        fdpbench.compare(line(), [dict])

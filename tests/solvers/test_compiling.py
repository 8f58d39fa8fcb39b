"""The cache of compiled code, and the way back to plain `njit` when numba's insides change."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fdpbench_solvers.common import speed_ups
from tests.solvers.sample_plans import sample_plans
from tests.support import ROOT, write

# numba keeps its own references to these classes, so only our imports of them fail.
REMOVE_CLASSES = """
import numba.core.ccallback
del numba.core.codegen.JITCodeLibrary, numba.core.caching.FunctionCache
del numba.core.caching.CompileResultCacheImpl
"""
RENAME_A_METHOD = "del numba.core.codegen.CPUCodeLibrary._optimize_final_module"
CHANGE_PARAMETERS = "numba.core.caching.Cache.load_overload = lambda self, key: None"
REMOVE_AN_OPTION = "del numba.core.cpu.CPUTargetOptions.__base__._nrt"
NEW_RELEASE = "numba.__version__ = '0.999.0'"
IGNORE_OUR_STAMP = """
original = numba.core.caching.IndexDataCacheFile.__init__
def without_stamp(self, cache_path, filename_base, source_stamp):
    original(self, cache_path, filename_base, 0)
numba.core.caching.IndexDataCacheFile.__init__ = without_stamp
"""


def python(code, change="", **variables):
    """Runs the code in a new process, after making a change to numba."""
    command = [
        sys.executable,
        "-B",
        "-c",
        f"import gc; gc.disable(); import numba\n{change}\n{code}",
    ]
    done = subprocess.run(command, env=os.environ | variables, text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def answer():
    """Runs a kernel that calls one from another file. Gives its value, and the cache's hits."""
    shutil.copytree(ROOT / "solvers/common", "mine", ignore=shutil.ignore_patterns("__pycache__"))
    head = "from .compiled import kernel\n"
    write("mine/outer.py", f"{head}from .inner import inner\n@kernel\ndef outer(): return inner()")
    code = """
from mine.outer import outer
print(outer(), len(getattr(outer, "twin", outer).stats.cache_hits))
"""

    def answer(value, change="", **variables):
        write("mine/inner.py", f"{head}@kernel\ndef inner(): return {value}")
        return python(code, change, **variables).stdout.split()

    return answer


def test_compiled_code_is_reused_until_a_file_that_it_calls_changes(answer):
    answers = [answer(value, NUMBA_CACHE_DIR="cache") for value in (1, 1, 2)]
    assert answers == [["1", "0"], ["1", "1"], ["2", "0"]]


def test_kernels_run_where_nothing_can_be_written(answer):
    blocked = str(write("mine/__pycache__", "a file, so that no folder can be made").resolve())
    assert answer(7, HOME=blocked, XDG_CACHE_HOME=blocked, NUMBA_CACHE_DIR="") == ["7", "0"]


@pytest.mark.parametrize("change", [REMOVE_CLASSES, IGNORE_OUR_STAMP], ids=["removed", "no stamp"])
def test_nothing_is_cached_that_could_go_stale(answer, change):
    assert answer(1, change, NUMBA_CACHE_DIR="cache") == ["1", "0"]
    assert not [path for path in Path("cache").rglob("*") if path.is_file()]


def test_the_speed_ups_are_used_with_the_installed_numba():
    assert speed_ups.USABLE


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (RENAME_A_METHOD, "_optimize_final_module"),
        (CHANGE_PARAMETERS, "load_overload takes other parameters"),
        (REMOVE_AN_OPTION, "no option _nrt"),
        (NEW_RELEASE, "untested"),
    ],
    ids=["method", "parameters", "option", "release"],
)
def test_a_change_in_numba_turns_the_speed_ups_off_with_a_warning(change, reason):
    done = python("from fdpbench_solvers.common.speed_ups import USABLE; print(USABLE)", change)
    assert done.stdout.strip() == "False"
    assert reason in done.stderr


def test_solvers_give_the_same_plans_without_the_private_classes():
    code = "from tests.solvers.sample_plans import sample_plans; print(sample_plans())"
    done = python(code, REMOVE_CLASSES, PYTHONPATH=str(ROOT), NUMBA_OPT="0")
    assert "cannot use its speed-ups" in done.stderr
    assert json.loads(done.stdout) == sample_plans()

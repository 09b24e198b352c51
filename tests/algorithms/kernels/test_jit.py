import platform

import pytest
from fresh_python import python

from laguerre_lab.algorithms.kernels.lanes import WIDTH


def test_the_papers_recurrences_do_not_load_numba():
    code = """
import sys
from laguerre_lab.algorithms import laguerre
print(laguerre(2, 0, 3.0, method="modified"), "numba" in sys.modules)
"""
    assert python(code) == "-0.5 False"


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names an x86 CPU")
def test_a_cpu_with_narrow_vectors_and_no_fma_gives_the_same_bits(tmp_path):
    code = """
import numpy as np
from laguerre_lab.algorithms import laguerre_function
x = np.concatenate([np.polynomial.laguerre.laggauss(60)[0], np.arange(-1500, 2500, 7.1)])
for order in 0, 2:
    print(laguerre_function(60, 0, x, derivative=order).tobytes().hex())
print(laguerre_function(300, 0.1, np.arange(-20, 1300, 0.13)).tobytes().hex())  # from panels
"""
    oldest = {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": ""}
    other_width = (
        f"from laguerre_lab.algorithms.kernels import jit; jit.has_avx512 = lambda: {WIDTH == 8}"
    )
    assert python(other_width + code, NUMBA_CACHE_DIR=tmp_path, **oldest) == python(code)


def toy_kernels(folder, answer):
    """Write a kernel that calls another file, and return code that prints it and its cache hits."""
    package = "laguerre_lab.algorithms.kernels"
    (folder / "callee.py").write_text(
        f"from {package}.jit import inline\n@inline\ndef inner(): return {answer}\n"
    )
    (folder / "caller.py").write_text(
        f"from {package}.callee import (\n    inner,\n)\nfrom {package}.jit import kernel\n"
        "@kernel\ndef outer(): return inner()\n"
    )
    return (
        f"import sys, {package} as kernels; sys.dont_write_bytecode = True\n"
        f"kernels.__path__.append({str(folder)!r})\n"
        f"from {package}.caller import outer\n"
        "print(outer(), len(outer.stats.cache_hits))"
    )


def test_cache_is_used_until_a_callee_in_another_file_changes(tmp_path):
    printed = [python(toy_kernels(tmp_path, answer)) for answer in (1, 1, 2)]
    assert printed == ["1 0", "1 1", "2 0"]


def test_kernels_run_when_no_folder_can_be_written(tmp_path):
    # A file in a folder's place stops even root, which permissions would not.
    blocked = tmp_path / "__pycache__"
    blocked.touch()
    homes = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), blocked)
    assert python(toy_kernels(tmp_path, 1), **homes) == "1 0"


def test_a_first_call_compiles_only_what_it_needs():
    code = """
import gc, numba, numpy as np
from laguerre_lab.algorithms import laguerre
for x in np.array([1.3, 2.1]), np.linspace(1, 100, 5000):
    laguerre(1000, 0.5, x)
    kernels = [k for k in gc.get_objects() if isinstance(k, numba.core.registry.CPUDispatcher)]
    print(*sorted(k.__name__ for k in kernels if k.signatures and hasattr(k, "_cache")
                  and type(k._cache).__module__.startswith("laguerre_lab")))
"""
    few, many = (set(line.split()) for line in python(code).splitlines())
    assert few <= {"at_points", "reciprocal_factorials", "sweep"}
    assert many - few >= {"fill", "from_panels"}
    assert not many & {"decays", "half_powers", "reciprocal_norms"}


def test_kernels_compile_with_the_jit_off_and_leave_it_off(tmp_path):
    code = """
import numba, numpy as np
from laguerre_lab.algorithms import laguerre
def theirs(): pass
print(laguerre(2, 0, np.array([3.0, 1.0])), numba.njit(theirs) is theirs)
"""
    assert python(code, NUMBA_DISABLE_JIT=1, NUMBA_CACHE_DIR=tmp_path) == "[-0.5 -0.5] True"


def test_a_damaged_cache_is_rebuilt(tmp_path):
    answer = 0x1122334455667788
    code = toy_kernels(tmp_path, answer)
    cache = {"NUMBA_CACHE_DIR": tmp_path / "cache"}
    assert python(code, **cache) == f"{answer} 0"
    [index], [machine_code] = tmp_path.rglob("*.nbi"), tmp_path.rglob("*.nbc")
    index.write_bytes(b"")
    assert python(code, **cache) == f"{answer} 0"
    whole = machine_code.read_bytes()
    machine_code.write_bytes(whole.replace(answer.to_bytes(8, "little"), bytes(8)))
    assert machine_code.read_bytes() != whole
    assert [python(code, **cache) for _ in range(2)] == [f"{answer} 0", f"{answer} 1"]


@pytest.mark.parametrize(
    "change",
    [
        "del caching.IndexDataCacheFile",
        "caching.Cache.__init__ = lambda self, function: None",
        "caching.Cache.load_overload = caching.Cache.save_overload = lambda self: None",
        "registry.cpu_target.target_context.refresh(); del registry.cpu_target",
    ],
)
def test_a_change_in_numbas_private_classes_costs_only_the_cache(tmp_path, change):
    start = f"from numba.core import caching, registry\n{change}\n"
    assert python(start + toy_kernels(tmp_path, 1)) == "1 0"

import itertools
import pickle
import subprocess
import sys
from fractions import Fraction

import numba
import numpy as np
import pytest

from laguerre_lab.algorithms import fma
from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.fused_emulation import emulated_fma

ROUTES = [(fma, dtype) for dtype in FLOAT_TYPES]
ROUTES += [(emulated_fma, dtype) for dtype in ("float32", "float64")]


def exact(number):
    return Fraction(*number.as_integer_ratio())


def ieee_fma(a, b, c):
    """Round the exact rational a b + c to nearest, ties to even, as IEEE 754 defines it."""
    kind, info = type(a), np.finfo(type(a))
    if not (np.isfinite(a) and np.isfinite(b) and a and b):
        return a * b + c  # the product is exact
    if not np.isfinite(c):
        return c
    total = exact(a) * exact(b) + exact(c)
    size = abs(total)
    power = size.numerator.bit_length() - size.denominator.bit_length()  # the latter is 2**k
    last_place = max(power, int(info.minexp)) - int(info.nmant)
    whole = round(size / Fraction(2) ** last_place)
    mantissa = kind(whole >> 60) * kind(2) ** 60 if whole >> 60 else kind(0)
    rounded = np.ldexp(mantissa + kind(np.uint64(whole % 2**60)), last_place)
    return -rounded if total < 0 else rounded


def assert_right(function, a, b, c):
    with np.errstate(all="ignore"):
        expected = np.array(list(map(ieee_fma, a, b, c)))
    found = function(a, b, c)
    assert found.dtype == a.dtype
    np.testing.assert_array_equal(found, expected)
    zero = expected == 0
    np.testing.assert_array_equal(np.signbit(found[zero]), np.signbit(expected[zero]))


def mantissas(random, dtype, size):
    """Draw numbers near 1, half of them with so few bits set that their products make ties."""
    kind, bits = np.dtype(dtype).type, np.finfo(dtype).nmant
    dense = (1 + random.random(size).astype(np.longdouble) * (1 - kind(2) ** -11)).astype(dtype)
    places = random.integers(-bits, 0, (2, size))
    sparse = 1 + (np.ldexp(kind(1), places) * random.integers(-1, 2, (2, size))).sum(0) / 2
    signs = random.choice([-1, 1], size).astype(dtype)
    return np.where(random.random(size) < 0.5, dense, sparse.astype(dtype)) * signs


@pytest.mark.parametrize("where", ["middle", "subnormal", "overflow"])
@pytest.mark.parametrize(("function", "dtype"), ROUTES)
def test_it_is_the_exact_result_rounded_once(function, dtype, where):
    random, size, info = np.random.default_rng(0), 1500, np.finfo(dtype)
    bits = info.nmant + 1
    low, high = {
        "middle": (-3, 3),
        "subnormal": (info.minexp - bits - 4, info.minexp + 4),
        "overflow": (info.maxexp - 3, info.maxexp + 2),
    }[where]
    power = random.integers(low, high, size)
    gap = random.integers(-3 * bits, bits + 8, size) * random.integers(0, 2, size)
    a, b, c = (mantissas(random, dtype, size) for _ in range(3))
    c = np.where(random.random(size) < 0.3, -a * b, c)
    with np.errstate(all="ignore"):
        a, b = np.ldexp(a, power // 2), np.ldexp(b, power - power // 2)
        c = np.ldexp(c, power + gap)
    assert_right(function, a, b, c)


@pytest.mark.parametrize(("function", "dtype"), ROUTES)
def test_every_mixture_of_special_values(function, dtype):
    info = np.finfo(dtype)
    sizes = np.array([0, info.smallest_subnormal, 0.5, 1.5, 2, info.max, np.inf], dtype)
    values = [*sizes, *-sizes, sizes.dtype.type("nan")]
    assert_right(function, *np.array(list(itertools.product(values, repeat=3))).T)


@pytest.mark.parametrize(("function", "dtype"), ROUTES)
def test_the_last_bits_of_the_product_break_a_tie(function, dtype):
    # (1 + t)(1 - t + t^2) = 1 + t^3, so the sum is just above the midpoint of 1 and 1 + eps.
    info, one = np.finfo(dtype), np.ones(1, dtype)
    t = np.ldexp(one, -(info.nmant // 2))
    assert function(1 + t, (1 - t + t * t) * (info.eps / 2), one) == one + info.eps


def test_a_product_out_of_range_does_not_spoil_a_sum_that_is_in_range():
    assert fma(2.0**1023, 2.5, -(2.0**1023)) == 1.5 * 2.0**1023
    assert fma(2.0**-1074, 0.5, 2.0**-1074) == 2.0**-1073  # a tie, to even


@pytest.mark.parametrize("dtype", FLOAT_TYPES)
def test_types_and_shapes_are_those_of_a_product_and_a_sum(dtype):
    array = np.arange(6, dtype=dtype).reshape(2, 3)
    choices = [3, 0.5, array[1, 1], np.float32(2), array, array[:, :1], array[0, ::-1]]
    choices += [np.arange(3), np.asarray(array[1, 2]), np.asfortranarray(array)]
    for a, b, c in itertools.product(choices, repeat=3):
        if any(np.asarray(item).dtype.kind == "f" for item in (a, b)):
            found, expected = fma(a, b, c), a * b + c  # small numbers, so nothing rounds
            assert type(found) is type(expected)
            np.testing.assert_array_equal(found, expected, strict=True)
    assert fma(array[:0], 1, array[0]).shape == (0, 3)
    assert repr(fma(2, 3, 4)) == "10.0"
    assert list(fma([1, 2], 0.5, 1)) == [1.5, 2]


def test_a_mask_is_kept():
    found = fma(np.ma.array([1.0, 2.0], mask=[0, 1]), 3, np.ones((2, 1)))
    assert found.tolist() == [[4, None], [4, None]]


@pytest.mark.parametrize("item", [1j, "1", None, Fraction(1, 3)])
def test_what_is_no_real_float_is_refused(item):
    with pytest.raises(TypeError, match="fma takes real numbers"):
        fma(item, 1.0, 1.0)


def test_it_runs_in_a_compiled_function():
    lost = numba.njit(lambda a, b: fma(a, b, -(a * b)))
    assert lost(0.1, 10) == Fraction(0.1) * 10 - 1
    third = np.full(2, 1 / 3, np.float32)
    found = lost(third, third)
    assert found.dtype == np.float32
    assert exact(found[0]) == exact(third[0]) ** 2 - exact(third[0] * third[0])


def test_it_pickles_by_name():
    assert pickle.loads(pickle.dumps(fma)) is fma


def test_it_needs_no_compiler(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    code = "from laguerre_lab.algorithms import fma; print(fma(0.1, 10, -1))"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert printed.stdout.strip() == repr(2.0**-54), printed.stderr

"""What a target may give: values, or (mantissa, exponent)."""

from fractions import Fraction
from itertools import count

import numpy as np
import pytest
from faulty import local

from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.pair import Pair, unpacked


def given(function, xs, n=1, dtype="float64"):
    """Return the exact numbers that it gave, or else the reason why there are none."""
    x = np.array(xs, dtype)
    values, faults = Caller(local(function)).numbers((x.dtype.type(0),), np.full(len(x), n), x)
    return faults[0].detail if faults else [exactly(unpacked(value)) for value in values]


def exactly(number):
    mantissa, exponent = number if isinstance(number, Pair) else (number, 0)
    return Fraction(*mantissa.as_integer_ratio()) * Fraction(2) ** exponent


def returning(result):
    return lambda n, alpha, x: result(x)


def yielding(result):
    def recurrence(alpha, x):
        yield 1
        for _ in count():
            yield result(x)

    return recurrence


both_kinds = pytest.mark.parametrize("kind", [returning, yielding])
any_length = pytest.mark.parametrize("xs", [[3], [3, 5], [3, 3], [3, 5, 7]])


@both_kinds
@any_length
@pytest.mark.parametrize(
    "result",
    [
        lambda x: (x, 5000),
        lambda x: (x, np.int16(5000)),
        lambda x: (x, np.full(len(x), 5000, np.uint64)),
        lambda x: (x, [5000] * len(x)),
        lambda x: (x * 2.0**-1070, np.full(len(x), 6070, object)),
        lambda x: (x.item(), 5000),  # it takes one x at a time
        lambda x: (int(x.item()), 5000),
    ],
)
def test_an_exponent_may_be_of_any_integer_type(kind, xs, result):
    assert given(kind(result), xs) == [x * 2**5000 for x in xs]


@both_kinds
@any_length
def test_a_mantissa_is_broadcast_against_the_exponents(kind, xs):
    assert given(kind(lambda x: (1.0, x.astype(int))), xs) == [2**x for x in xs]


@both_kinds
@any_length
@pytest.mark.parametrize("number", [float, int, lambda x: float(x) if x == 3 else int(x)])
def test_a_tuple_with_a_value_for_each_x_is_still_values(kind, xs, number):
    assert given(kind(lambda x: tuple(map(number, x))), xs) == xs


@both_kinds
@any_length
def test_one_pair_for_a_constant_is_not_taken_for_two_values(kind, xs):
    assert given(kind(lambda x: (1, 0)), xs) == [1] * len(xs)


def test_plain_values_and_pairs_may_be_mixed():
    x, degrees = np.array([3.0, 5.0]), np.arange(2)
    values, _ = Caller(local(yielding(lambda x: (x, 2000)))).table((np.float64(0),), degrees, x)
    assert [isinstance(unpacked(value), Pair) for value in values] == [False, False, True, True]
    assert [exactly(unpacked(value)) for value in values] == [1, 1, 3 * 2**2000, 5 * 2**2000]


def test_values_are_rounded_to_the_type_for_those_who_want_floats():
    caller = Caller(local(returning(lambda x: (x, [1, 2000, -(10**30)]))))
    values, _ = caller.values((np.float64(0),), np.ones(3, int), np.array([3.0, 5.0, 7.0]))
    assert values.tolist() == [6, np.inf, 0]


@both_kinds
@any_length
@pytest.mark.parametrize(
    ("result", "cause"),
    [
        (lambda x: (x, -x), "a tuple of 2, whose second item is of type float32"),
        (lambda x: (x, 3.0), "a tuple of 2, whose second item is of type float"),
        (lambda x: (x, True), "a tuple of 2, whose second item is of type bool"),
        (lambda x: (x, x, 0), "a tuple of 3"),
        (lambda x: [x, 0], "a list of 2"),
        (lambda x: (x.astype(float) / 7.1, 0), "promoted"),
        (lambda x: (2**24 + 1, 0), "integers that float32 cannot hold"),
        (lambda x: (x * 1j, 0), "complex"),
        (lambda x: (np.ones(4), np.ones(5, int)), "shapes differ"),
    ],
)
def test_any_other_tuple_is_told_what_is_accepted(kind, xs, result, cause):
    detail = given(kind(result), xs, dtype="float32")
    assert cause in detail
    assert "(mantissa, exponent)" in detail

import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
import scipy.special

from laguerre_lab.harness.blame.constants import intended
from laguerre_lab.harness.blame.operations import DECISIONS, OPERATIONS, PRECISE

IN_FLOATS = vars(scipy.special) | {
    "cast": np.positive,
    "sum": np.add,
    "fma": np.frompyfunc(lambda a, b, c: a * b + c, 3, 1),
    "logarithm": np.frompyfunc(math.log, 2, 1),
    "factorial": np.frompyfunc(scipy.special.factorial, 1, 1),
    "comb": np.frompyfunc(scipy.special.comb, 2, 1),
    "perm": np.frompyfunc(scipy.special.perm, 2, 1),
    "exponent": np.frompyfunc(lambda a: math.frexp(a)[1], 1, 1),
}
SECOND_OPERANDS = {"ldexp": -3, "logarithm": 0.4, "xlogy": 0.4, "comb": 0.4, "perm": 0.4}


def in_floats(name):
    return getattr(np, name) if name != "sum" and hasattr(np, name) else IN_FLOATS[name]


@pytest.mark.parametrize("name", OPERATIONS)
def test_operation_matches_numpy_and_its_slopes_match_differences(name):
    function, operation = in_floats(name), OPERATIONS[name]
    point = [1.3, SECOND_OPERANDS.get(name, -0.4), 2.1][: function.nin]
    with localcontext(PRECISE):
        operands, step = [Decimal(number) for number in point], Decimal("1e-25")
        result = operation.exact(*operands)
        assert float(result) == pytest.approx(function(*point), rel=1e-14)
        slopes = operation.slopes(result, *operands)
        for i in range(1 if name == "ldexp" else len(point)):
            moved = [number + step * (i == j) for j, number in enumerate(operands)]
            assert abs((operation.exact(*moved) - result) / step - slopes[i]) < 1e-20


@pytest.mark.parametrize("name", DECISIONS)
def test_decision_matches_numpy(name):
    function = in_floats(name)
    for first in (-2.5, -0.7, 0.0, 0.5, 1.0, 1e300, math.inf, math.nan):
        point = [first, 0.5][: function.nin]
        if name == "gammasgn" and (first == 0 or math.isnan(first)):
            continue  # gamma has no value there, and SciPy's versions differ
        if name == "floor_divide" and first == math.inf:
            continue  # NumPy's NaN comes from its way of dividing
        with localcontext(PRECISE), np.errstate(invalid="ignore"):
            outcome = float(DECISIONS[name](*map(Decimal, point)))
            np.testing.assert_equal(outcome + 0.0, float(function(*point)) + 0.0)


def test_rounded_fractions_and_roots_are_recognised_and_other_constants_are_not():
    with localcontext(PRECISE):
        assert intended(-999 / 1001) == Decimal(-999) / 1001
        assert intended(np.float32(1 / 7)) == Decimal(1) / 7
        assert intended(math.sqrt(999)) == Decimal(999).sqrt()
        assert [intended(c) for c in (math.pi, math.log(2), 1 + 1e-13, 1e300)] == [None] * 4

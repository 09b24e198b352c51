from fractions import Fraction
from itertools import islice, product

import numpy as np
import pytest
from rationals import explicit_sum

from laguerre_lab.harness.paper.linear.adversary import ROUNDINGS, adversarial_rows, worst_error
from laguerre_lab.harness.paper.linear.rows import ORDERINGS


def run_with(recurrence, n, alpha, x, deltas):
    """Run the real generator in rationals, with these relative errors on its operations in turn."""
    remaining = iter(deltas)

    class Rounded:
        def __init__(self, value):
            self.value = value

    def operation(name):
        def apply(left, right):
            result = getattr(left.value, name)(plain(right))
            by_one = name == "__mul__" and plain(right) == 1  # the weight
            return Rounded(result if by_one else result * (1 + next(remaining, 0)))

        return apply

    def plain(number):
        return getattr(number, "value", number)

    for name in ("add", "radd", "sub", "mul", "truediv"):
        setattr(Rounded, f"__{name}__", operation(f"__{name}__"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(f"{recurrence.__module__}.one_like", lambda x: 1)
        return next(islice(recurrence(Rounded(alpha), Rounded(x)), n, None)).value


@pytest.mark.parametrize("name", ORDERINGS)
@pytest.mark.parametrize(("n", "alpha", "x"), [(2, 0.5, 3.0), (3, -0.75, 0.125), (12, 5.0, 9.5)])
@pytest.mark.parametrize("u", [2.0**-53, 2.0**-8])
def test_it_is_the_real_code_with_each_rounding_of_its_worst_sign(name, n, alpha, x, u):
    def error(deltas):
        value = run_with(ORDERINGS[name], n, Fraction(alpha), Fraction(x), deltas)
        return value - explicit_sum(n, alpha, x)

    operations = 3 + (n - 1) * (7 if name == "modified_termwise" else 6)
    effects = [error([0] * place + [Fraction(1, 2**80)]) for place in range(operations + 1)]
    assert effects[-1] == 0 != effects[-2]
    worst = error([Fraction(-u if effect < 0 else u) for effect in effects])
    found = worst_error(n, np.array(alpha), np.array(x), u, ROUNDINGS[name])
    assert found == pytest.approx(float(worst), rel=1e-11, abs=0)


def test_the_bound_holds_in_all_types_and_is_within_three_of_being_reached():
    rows = [row for row in adversarial_rows() if row.verdict != "outside"]
    assert {row.verdict for row in rows} == {"held"}
    for name, dtype in product(ORDERINGS, ["float16", "float32", "float64", "longdouble"]):
        ratios = [row.ratio for row in rows if (row.algorithm, row.dtype) == (name, dtype)]
        assert 1 / 3 < max(ratios) <= 1

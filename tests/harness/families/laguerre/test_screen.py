import mpmath
import numpy as np
import pytest

from laguerre_lab.algorithms.quantities import Gives, quantity_names
from laguerre_lab.harness import study
from laguerre_lab.harness.families.laguerre.screen import screen
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.references import true_value

XS = [0, 1e-12, 0.5, 37, 1500, 1e5]


@pytest.mark.parametrize("quantity", quantity_names(Gives.VALUES))
@pytest.mark.parametrize("alpha", [-0.9, 0, 171])
def test_it_is_near_the_truth_far_beyond_the_range_of_a_double(quantity, alpha):
    estimate = screen(quantity, Cast.ordinary("float64", {"alpha": alpha}, [2000], XS))
    for n in (0, 1, 17, 2000):
        for column, x in enumerate(XS):
            if quantity == "orthonormal" and x == 0 and alpha < 0:
                assert np.isnan(estimate.value[n, column])
                continue
            true = true_value(n, alpha, x, quantity=quantity)
            scaled = float(mpmath.ldexp(true, -int(estimate.exponent[n, column])))
            # One rounding a step, and a few to finish.
            allowed = (n + 8) * 2.0**-52 * estimate.amplitude[n, column]
            assert abs(estimate.value[n, column] - scaled) <= allowed


@pytest.mark.parametrize("quantity", quantity_names(Gives.VALUES))
def test_its_errors_are_the_scaled_errors_of_a_study(quantity):
    cast = Cast.ordinary("float32", {"alpha": 0.3}, [300], XS[1:4])
    rows = study("standard", quantity=quantity, n=300, alpha=0.3, x=XS[1:4], dtype="float32").errors
    values = np.zeros((301, 3), np.float32)
    values[300] = rows["value"]
    found = screen(quantity, cast).errors(values)[300]
    assert found.tolist() == pytest.approx(rows["scaled_error"].tolist(), rel=1e-4)


def test_a_finite_number_is_gross_where_the_truth_does_not_fit_and_no_value_is_not_judged():
    huge, tiny = (
        screen(q, Cast.ordinary("float64", {"alpha": 0}, [200], [1e5]))
        for q in ("polynomial", "function")
    )

    def error(estimate, value):
        return estimate.errors(np.full((201, 1), value))[200, 0]

    assert min(error(huge, 42.0), error(tiny, 1e-300)) > 1e15
    assert np.isnan(error(huge, np.inf))
    assert (error(tiny, 0.0), error(tiny, np.nan)) == (0, np.inf)


@pytest.mark.parametrize("alpha", [1e4, 1e9, 1e15])
def test_a_factor_is_right_where_its_parts_are_far_out_of_range(alpha):
    estimate = screen("orthonormal", Cast.ordinary("float64", {"alpha": alpha}, [4], [0, 1, alpha]))
    values = np.ldexp(estimate.value, estimate.exponent)[4]
    true = float(true_value(4, alpha, alpha, quantity="orthonormal"))
    # At x = alpha the terms of a step are sqrt(alpha) times their sum.
    allowed = (4 + 8) * alpha**0.5 * 2.0**-52
    assert values.tolist() == pytest.approx([0, 0, true], rel=allowed, abs=0)

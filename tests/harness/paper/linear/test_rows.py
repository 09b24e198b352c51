import numpy as np
import pytest
from printed_linear import printed_bound
from rationals import exactly, explicit_sum
from user_recurrences import sloppy_by

from laguerre_lab.harness import InputError, study


def linear(*targets, **options):
    return study(*targets, bounds="linear", jobs=1, **options).bounds


def test_a_row_holds_the_true_error_and_the_printed_bound():
    run = study("modified", n=60, alpha=12.5, x=140.3, bounds="linear")
    [row] = run.bounds.to_dict("records")
    error = abs(exactly(run.errors["value"][0]) - explicit_sum(60, 12.5, 140.3))
    assert row["observed"] == pytest.approx(float(error), rel=1e-14)
    assert row["bound"] == pytest.approx(float(printed_bound(60, 12.5, 140.3, 2.0**-53)), rel=1e-9)
    assert (row["check"], row["zeta"], row["verdict"]) == ("linear", "real", "held")


def test_it_tells_the_two_recurrences_apart():
    rows = linear("modified", "modified_termwise", "standard", n=1000, alpha=0, x=1e-3)
    assert rows["verdict"].tolist() == ["held", "held", "violated"]
    assert round(rows["ratio"][2]) == 13


def test_a_users_recurrence_and_a_black_box_are_held_to_it():
    def black_box(n, alpha, x):
        return float(explicit_sum(int(n), float(alpha), float(x)))

    rows = linear(sloppy_by(1e-12), black_box, n=50, alpha=0.5, x=0.3)
    assert dict(zip(rows["algorithm"], rows["verdict"], strict=True)) == {
        "sloppy": "violated",
        "black_box": "held",
    }


@pytest.mark.parametrize(
    ("dtype", "point"),
    [
        ("float64", (5, -1, 0.1)),
        ("float64", (5, 0, -0.1)),
        ("float64", (0, 0, 0.1)),
        ("float64", (5, 0.3, 1e-310)),  # x L underflows
        ("float64", (400, 0, 1e4)),  # the value overflows
        ("float32", (2, 0, 2.2e19)),  # the value fits, and x L does not
        ("float16", (100, 0.3, 1e-6)),
        ("float16", (3000, 0, 0.1)),  # the degree is not exact
    ],
)
def test_what_the_model_leaves_out_is_outside(dtype, point):
    assert linear("modified", points=[point], dtype=dtype)["verdict"].tolist() == ["outside"]


def test_an_underflow_puts_only_its_own_site_outside():
    rows = linear("modified", points=[(1, 0.3, 1e-310), (9, 0.3, 1e-310), (9, 0.3, 1e-300)])
    assert rows["verdict"].tolist() == ["held", "outside", "held"]


def test_a_nan_that_no_overflow_explains_is_a_violation_and_an_exception_decides_nothing():
    def gives_nan(n, alpha, x):
        return np.nan * x

    def raises(n, alpha, x):
        if np.any(n == 7):
            raise RuntimeError
        return 1 + 0 * x

    assert linear(gives_nan, raises, n=7, alpha=0, x=1)["verdict"].tolist() == [
        "violated",
        "undecided",
    ]


def test_a_nan_is_not_excused_by_values_that_are_merely_large():
    def gives_nan(n, alpha, x):
        return np.nan * x

    rows = linear(gives_nan, n=2, alpha=0, x=[1e120, 1e150, 1.5e154])
    assert rows["verdict"].tolist() == ["violated", "violated", "outside"]


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="long double is a double here")
def test_an_error_beyond_the_range_of_a_double_is_still_compared():
    rows = linear("modified", sloppy_by(1e-12), n=400, alpha=0, x=1e4, dtype="longdouble")
    assert rows["verdict"].tolist() == ["held", "violated"]


def test_an_unknown_theorem_is_refused():
    with pytest.raises(InputError, match="linear"):
        study("modified", n=5, bounds="quadratic")

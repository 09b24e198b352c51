import pytest
from by_hand import row, table

from laguerre_lab.harness import study
from laguerre_lab.harness.measure.growth import fitted_growth


def errors_of(pairs):
    return table([row(error=error, n=n) for n, error in pairs])


def test_the_power_fits_the_largest_measured_error_of_each_octave():
    law = errors_of([(n, 3 * n**1.5) for n in (10, 40, 900)])
    others = errors_of([(2, 1e9), (11, 1), (41, 0), (1000, 7), (950, 1e20), (5000, "overflow")])
    rows = list(fitted_growth([others, law]))
    assert [row.n for row in rows] == [10, 40, 900]
    assert (rows[0].fitted_power, rows[0].power_error) == pytest.approx((1.5, 0), abs=1e-9)


def test_two_octaves_give_no_power():
    assert list(fitted_growth([errors_of([(10, 1), (12, 2), (100, 3)])])) == []


def test_a_study_finds_the_powers_that_the_witnesses_prove():
    def power(target, x):
        run = study(target, n=[64, 256, 1024, 4096], alpha=0, x=x, bounds="linear")
        return run.table("growth")["fitted_power"][0]

    assert power("standard", 2.0**-27) == pytest.approx(2, abs=0.01)
    assert power("modified", 2.0**-55) == pytest.approx(1, abs=0.01)

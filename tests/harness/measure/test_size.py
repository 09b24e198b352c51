import pytest

from laguerre_lab.harness.measure.size import Size, hypot


@pytest.mark.parametrize("exponent", [-5000, 0, 5000])
@pytest.mark.parametrize("shift", [-600, 0, 600])
def test_three_and_four_make_five_however_they_are_written(exponent, shift):
    # The exponent must tell the size, since it decides whether a value is beside a root.
    three, four = Size(3 * 2.0**shift, exponent - shift), Size(4 * 2.0**shift, exponent - shift)
    assert hypot(three, four) == Size(5 / 8, exponent + 3)


def test_a_zero_adds_nothing_whatever_its_exponent():
    assert hypot(Size(0.0, 5000), Size(0.5, -5000)) == Size(0.5, -5000)

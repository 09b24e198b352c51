from decimal import Decimal, localcontext

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath.libmp import from_man_exp

from laguerre_lab.harness.formats.float_text import read_numeral
from laguerre_lab.harness.measure.wide_text import number_of, text_of


@given(st.integers(-(2**53), 2**53).filter(bool), st.integers(1000, 10**5), st.booleans())
def test_a_number_is_rounded_to_the_digits_asked_for(mantissa, size, small):
    exponent = -size if small else size
    with localcontext(prec=60):
        expected = f"{mantissa * Decimal(2) ** exponent:.16e}"
    assert Decimal(text_of(from_man_exp(mantissa, exponent), 17)) == Decimal(expected)


@pytest.mark.parametrize("text", ["1.0e+900", "-9.999e-5000", f"2.5e+{10**1200}"], ids=range(3))
def test_a_text_comes_back_however_large_its_exponent(text):
    assert text_of(number_of(read_numeral(text)), 40) == text


def test_hexadecimal_is_exact():
    assert mpmath.mpf(number_of(read_numeral("-0x1.8p+5000"))) == -3 * mpmath.mpf(2) ** 4999

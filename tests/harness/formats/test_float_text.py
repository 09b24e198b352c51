import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from laguerre_lab.harness.formats.float_text import (
    BadNumberError,
    format_float,
    parse_float,
    parse_floats,
)

TYPES = [np.float16, np.float32, np.float64, np.longdouble]


@st.composite
def floats_of(draw, kind):
    info = np.finfo(kind)
    lowest = info.minexp - info.nmant
    units = draw(st.integers(0, 2 ** (info.nmant + 1) - 1))
    exponent = draw(st.integers(lowest, info.maxexp - info.nmant - 1) | st.just(lowest))
    return draw(st.sampled_from([kind(1), kind(-1)])) * np.ldexp(kind(units), exponent)


def both_ways(text, kind=np.float64):
    one, (many,) = parse_float(text, kind), parse_floats([text], kind)
    assert type(one) is type(many) is kind
    np.testing.assert_equal(one, many)  # tells -0.0 from 0.0
    return one


@pytest.mark.parametrize("kind", TYPES)
@given(data=st.data())
def test_every_float_reads_back(kind, data):
    value = data.draw(floats_of(kind))
    np.testing.assert_equal(both_ways(format_float(value), kind), value)
    if kind is not np.longdouble:
        assert float(format_float(value)) == float(value)
        np.testing.assert_equal(both_ways(float(value).hex(), kind), value)


@pytest.mark.parametrize("kind", TYPES)
def test_the_ends_of_the_range_read_back(kind):
    info = np.finfo(kind)
    for value in (info.max, info.smallest_subnormal, info.tiny, -0.0, -np.inf, np.nan):
        np.testing.assert_equal(both_ways(format_float(kind(value)), kind), kind(value))


@pytest.mark.parametrize("kind", TYPES)
@given(units=st.integers(0, 1000), exponent=st.integers(-12, 12))
def test_a_hair_from_a_tie_rounds_to_the_nearer_and_a_tie_to_even(kind, units, exponent):
    low = np.ldexp(1 + units * np.finfo(kind).eps, exponent).astype(kind)
    high = np.nextafter(low, kind(np.inf))
    middle = (Fraction(*low.as_integer_ratio()) + Fraction(*high.as_integer_ratio())) / 2
    with localcontext(prec=300):
        tie, hair = Decimal(middle.numerator) / middle.denominator, Decimal("1e-200")
        assert both_ways(str(tie - hair), kind) == low
        assert both_ways(str(tie + hair), kind) == high
        assert both_ways(str(tie), kind) == (high if units % 2 else low)


@given(mantissa=st.integers(0, 10**25), exponent=st.integers(-360, 320))
def test_doubles_agree_with_python(mantissa, exponent):
    text = f"{mantissa}e{exponent}"
    assert parse_float(text) == float(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(text, 1e-3) for text in ("1.0D-3", "1d-03", "1,0E-003", ".1q-2", "1.0f-3", "+0,001")],
        ("1.0-300", 1e-300),
        ("-0.25+101", -2.5e100),
        ("5.", 5),
        ("−2", -2),
        ("0x1.8p+1", 3),
        ("-0X.DP-2", -13 / 64),
        ("0x1p99999", math.inf),
        *[(text, math.nan) for text in ("NaN", "-nan(ind)", "nan(0x8000)", "-1.#IND00", "NaN32")],
        *[
            (text, math.inf)
            for text in ("Inf", "+Infinity", "1.#INF", "1e999999999", "1d" + "9" * 99)
        ],
        ("-INF", -math.inf),
        ("-1d-999999999", -0.0),
        ("0d999999999", 0.0),
    ],
)
def test_spellings(text, value):
    np.testing.assert_equal(both_ways(text), np.float64(value))


def test_float16_overflows_exactly_at_its_midpoint():
    assert both_ways("65519.9999999999999999999", np.float16) == 65504
    assert both_ways("65520", np.float16) == np.inf


@pytest.mark.parametrize(
    "text",
    ["", ".", "-", "e5", "1e", "1.0_8", "1-300", "1.5-2", "1,234.5", "1 2", "0x", "abc", "NA"],
)
def test_what_is_not_a_number(text):
    for parse in (parse_float, lambda text: parse_floats([text])):
        with pytest.raises(BadNumberError):
            parse(text)

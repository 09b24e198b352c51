import pytest
from by_hand import EPS, FINITE, paired, row

from laguerre_lab.harness.commands.check.new_failures import classify
from laguerre_lab.harness.families.laguerre.record import LAGUERRE


def kind(before, after, others=(), same_target=False, **cells):
    """Classify one point, among any others, each given as (before, after, cells)."""
    points = [(before, after, cells), *others]

    def side(answer, k, own):
        given = answer if isinstance(answer, dict) else {"error": answer}
        return row(**{"x": f"{k}.5"} | given | own)

    earlier = [side(old, k, own) for k, (old, _, own) in enumerate(points)]
    later = [side(new, k, own) for k, (_, new, own) in enumerate(points)]
    return classify(paired(earlier, later).rows, LAGUERRE, same_target=same_target)[0]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        (1.0, 1e9, ""),
        (1.0, "not_a_number", "new not_a_number"),
        (1.0, "overflow", "new overflow"),
        (1.0, "underflow", "new underflow"),
        (1.0, "bad_rule", "new bad_rule"),
        (1.0, "skipped", "new skipped"),
        (1.0, "unsupported", ""),
        ("overflow", "not_a_number", ""),
        ("overflow", "crash", "new crash"),
        ("out_of_range", "timeout", "new timeout"),
        ("error", "error", ""),
        ("out_of_range_wrong", "out_of_range_wrong", ""),
        ("out_of_range", "out_of_range", ""),
    ],
)
def test_what_is_new_at_an_ordinary_value(before, after, expected):
    assert kind(before, after) == expected


def test_an_old_overflow_is_not_counted_as_excused():
    assert kind("overflow", "overflow", reference="1.0e+308") == ""


def test_the_amplitude_decides_however_near_a_root_the_value_is():
    # The amplitude is 6e304 here, and x times that overflows. The value is 60 times smaller.
    point = {"n": 610, "alpha": "-0.548", "x": "1411.36", "reference": "9.4e+302"}
    assert kind(1.0, "not_a_number", **point) == "excused"
    assert kind(1.0, "not_a_number", **point | {"x": "1390.0"}) == "new not_a_number"


def test_a_target_may_not_lose_part_of_its_own_domain():
    assert kind(1.0, "unsupported", same_target=True) == "new unsupported"


@pytest.mark.parametrize(
    ("after", "reference", "expected"),
    [
        # The largest float over 100 (2n + |alpha| + 2) is 1.8e308 / 10^4 = 1.8e304.
        ("overflow", "1.81e+304", "excused"),
        ("not_a_number", "-1.81e+304", "excused"),
        ("overflow", "1.79e+304", "new overflow"),
        ("error", "1.81e+304", "new error"),
    ],
)
def test_an_overflow_is_excused_just_below_the_largest_float(after, reference, expected):
    assert kind(1.0, after, n=24, alpha="-50.0", reference=reference) == expected


@pytest.mark.parametrize("exponent", ["e+0", ""])  # mpmath 1.3 writes it, and 1.4 does not
@pytest.mark.parametrize(("size", "expected"), [("6.6", "excused"), ("6.5", "new overflow")])
def test_a_true_value_is_read_with_or_without_an_exponent(size, exponent, expected):
    # In float16 that limit is 65,504 / 10^4 = 6.55.
    point = {"n": 24, "alpha": "-50.0", "dtype": "float16", "reference": size + exponent}
    assert kind(1.0, "overflow", quantity="function", **point) == expected


HUGE = {"reference": "1.0e+308"}


@pytest.mark.parametrize(
    ("others", "excused"),
    [
        ([(1.0, 1.0, HUGE)] * 19, False),
        ([(1.0, 1.0, HUGE)] * 18 + [(1.0, 1.0, {})] * 9, True),
        ([(1.0, 1.0, HUGE)] * 19 + [("overflow", 1.0, HUGE)], True),
    ],
)
def test_but_not_if_the_other_side_never_fails_at_twenty_such_points(others, excused):
    assert kind(1.0, "overflow", others, **HUGE) == ("excused" if excused else "new overflow")
    beyond = kind("out_of_range", "out_of_range_wrong", others, reference="1.0e+999")
    assert beyond == ("excused" if excused else "new out_of_range_wrong")


@pytest.mark.parametrize(
    ("reference", "expected"), [("1.0e-325", "excused"), ("5.0e-326", "new out_of_range_wrong")]
)
def test_a_wrong_answer_for_zero_is_excused_within_64_times_the_least_float(reference, expected):
    flawless = [(1.0, 1.0, HUGE)] * 20
    assert kind("out_of_range", "out_of_range_wrong", flawless, reference=reference) == expected


@pytest.mark.parametrize(
    ("before", "after", "reference", "subnormal", "expected"),
    [
        # 64 times the least float is 3.16e-322.
        (0.1, "underflow", "3.1e-322", True, "excused"),
        (0.1, "underflow", "3.2e-322", True, "new underflow"),
        (10.0, "underflow", "3.1e-321", True, "excused"),
        (1e20, "underflow", "1.0e-307", False, "new underflow"),
        (0.1, "not_a_number", "3.1e-322", True, "new not_a_number"),
        ("underflow", "underflow", "3.1e-322", True, ""),
    ],
)
def test_an_underflow_is_excused_if_no_digits_were_to_spare(
    before, after, reference, subnormal, expected
):
    if after == "underflow":  # its error is the true value, in units of the least float
        after = {"error": after, "scaled_error": min(float(reference) / 5e-324, 1 / EPS)}
    assert kind(before, after, reference=reference, subnormal=subnormal) == expected


def test_beside_a_root_it_is_the_degrees_before_that_overflow():
    # L oscillates here with an amplitude near exp(x/2) / 100, which is 1e306.
    point = {"n": 766, "alpha": "0.5", "x": "1421.8", "reference": "1.0e+292"}
    assert kind(1.0, "overflow", **point) == "excused"


@pytest.mark.parametrize(("x", "expected"), [("1650.0", "new overflow"), ("1790.0", "excused")])
def test_a_normalized_polynomial_overflows_where_its_own_amplitude_does(x, expected):
    # The amplitude is about exp(x/2) x^(-alpha/2) / 100: 1e276 and 1e305. L itself is beyond 1e340.
    point = {"n": 766, "alpha": "50.0", "x": x, "reference": "1.0e+270"}
    assert kind(1.0, "overflow", quantity="polynomial_normalized", **point) == expected


@pytest.mark.parametrize(
    ("x", "expected"),
    [("1300.0", "new overflow"), ("1421.8", "excused"), ("1500.0", "new overflow")],
)
def test_a_function_may_overflow_just_where_its_polynomial_begins_to(x, expected):
    point = {"n": 766, "alpha": "0.5", "x": x, "reference": "1.0e-2"}
    assert kind(1.0, "overflow", quantity="function", **point) == expected


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("out_of_range", "new out_of_range_wrong"),
        ("out_of_range_wrong", "new wrong value"),  # it gave NaN
        (FINITE, ""),
    ],
)
def test_a_finite_number_for_an_overflow_is_never_excused(before, expected):
    others = [("overflow", 1.0, HUGE), (1 / EPS, 1 / EPS, {})]
    assert kind(before, FINITE, others, reference=FINITE["reference"]) == expected


@pytest.mark.parametrize(
    ("before", "after", "others", "expected"),
    [
        ("not_a_number", 0.11 / EPS, [], "new wrong value"),
        ("unsupported", 0.11 / EPS, [(1 / EPS, 1.0, {"region": "s"})], "new wrong value"),
        ("not_a_number", 0.09 / EPS, [], ""),
        ("not_a_number", 0.11 / EPS, [(1.0, 1.0, {}), (1 / EPS, 1.0, {})], ""),
        ("not_a_number", "overflow", [], ""),
        (1.0, 0.11 / EPS, [(1 / EPS, 1.0, {})], "new wrong value"),
        (0.9e-6 / EPS, 0.11 / EPS, [], "new wrong value"),
        (1.1e-6 / EPS, 0.11 / EPS, [], ""),  # the comparison of errors sees this one
    ],
)
def test_a_wrong_value_is_worse_than_none(before, after, others, expected):
    assert kind(before, after, others) == expected


@pytest.mark.parametrize("other", [(1.0, 1.0), ("unsupported", "overflow")])
def test_only_a_new_failure_is_taken_to_be_that_large(other):
    point = {"n": 766, "alpha": "0.5", "x": "1421.8", "reference": "1.0e+292"}
    others = [(*other, point | {"region": f"r{k}"}) for k in range(20)]
    assert kind(1.0, "overflow", others, **point) == "excused"

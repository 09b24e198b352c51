"""Whole checks, with the default options, of faults that are easy to miss."""

import hashlib
import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from faulty import EPS, black_box, recurrence, rule, times, tutorial

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness import InputError, assert_accurate, check


def test_the_tutorials_recurrence_passes_and_says_on_what():
    result = check(tutorial)
    assert result.passed
    covered, (_, highest) = result.coverage, result.coverage.whole.n
    assert (covered.measured.count > 9000, covered.screened.count > 10**6, highest) == (1, 1, 2000)
    line = str(result).splitlines()[-1]
    assert line.startswith(f"PASSED on {covered.measured.count:,} values, and ")
    assert "0 ≤ n ≤ 2,000, −1 < α ≤ 1,000, 0 ≤ x" in line
    assert line.endswith("Not tried: n > 2,000; x < 0; α ≤ −1.")
    assert json.loads(result.to_json())["coverage"]["measured"]["count"] == covered.measured.count


def first_32_only(n, alpha, x, value):
    return np.where(np.arange(len(x)) < 32, value, 0)


FAULTS = {
    "whole alpha": (
        black_box(times(2, lambda n, alpha, x: alpha >= 3 and alpha % 1 == 0)),
        lambda row: float(row["alpha"]) % 1 == 0 and row["wrong"],
    ),
    "a range of alpha": (
        recurrence(times(2, lambda n, alpha, x: 5 < alpha < 10)),
        lambda row: 5 < float(row["alpha"]) < 10,
    ),
    "NaN at zero": (
        recurrence(times(np.nan, lambda n, alpha, x: (x == 0) & (n > 20))),
        lambda row: (row["measure"], row["n"], row["x"]) == ("new not_a_number", 21, "0.0"),
    ),
    "the sign at one": (
        black_box(times(-1, lambda n, alpha, x: x == 1)),
        lambda row: row["x"] == "1.0",
    ),
    "unwritten entries": (
        black_box(first_32_only),
        lambda row: row["measure"] == "depends on neighbours",
    ),
    "sorted x": (
        lambda alpha, x: tutorial(alpha, np.sort(x)),
        lambda row: row["measure"] == "depends on neighbours",
    ),
    "a small loss at high degrees": (
        recurrence(times(1 + 1e-12, lambda n, alpha, x: n > 1500)),
        lambda row: row["n"] > 1500,
    ),
    "42 for an overflow": (
        black_box(lambda n, alpha, x, value: np.where(np.isinf(value), 42, value)),
        lambda row: row["value"] == "42.0" and row["wrong"],
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_fails_and_is_shown_where_it_is(name):
    target, shows_it = FAULTS[name]
    result = check(target)
    assert not result.passed
    assert result.table["regressed"][0]
    assert shows_it(result.table.iloc[0])


def test_one_wrong_weight_fails_with_its_value_and_the_truth():
    def doubled(points, alpha, nodes, weights):
        weights[7:8] *= 2 if points > 20 else 1

    result = check(rule(doubled), quantity="gauss")
    assert not result.passed
    # The eighth of 21 weights is 0.00155.
    assert "n = 21, alpha = 0.0, weight 7 it is wrong: 0.0031 for 0.0016" in str(result)


def declining(condition):
    def partial_laguerre(n, alpha, x):
        if condition(n, alpha):
            raise NotImplementedError("not yet")
        return laguerre(n, alpha, x)

    return partial_laguerre


def test_a_stub_fails_with_a_summary_on_the_first_line():
    with pytest.raises(AssertionError) as failure:
        assert_accurate(declining(lambda n, alpha: n > 0))
    assert "FAILED: Only 1 of the " in str(failure.value).splitlines()[0]


def test_a_stub_is_not_saved_either(here):
    assert not check(declining(lambda n, alpha: n > 0), save="base", regions="near_zero")
    assert not Path("base").exists()


def test_one_alpha_passes_with_a_warning_that_says_so():
    with pytest.warns(UserWarning, match=r"rows were unsupported.*PASSED.*, α = 0, .*Unsupported"):
        assert_accurate(declining(lambda n, alpha: alpha != 0))


def test_a_few_unsupported_rows_are_stated_without_a_warning():
    target = declining(lambda n, alpha: n > 500)
    points = [(n, 1, 2) for n in (5, 50, 501)]
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert_accurate(target, points=points)
    assert str(check(target, points=points)).endswith(
        "PASSED on 2 values: 5 ≤ n ≤ 50, α = 1, x = 2. Unsupported: 1 value, within n = 501, "
        "α = 1, x = 2. Not tried: n > 501; x < 0; α ≤ −1; anything but the points given."
    )


@pytest.mark.parametrize(
    ("make", "loss"),
    [
        (recurrence, times(1 + 1e-13, lambda n, alpha, x: n > 1500)),
        (black_box, times(1 + 1000 * EPS, lambda n, alpha, x: n > 500 and n % 25 == 0)),
    ],
)
def test_a_small_loss_fails_against_its_own_baseline(here, make, loss):
    assert check(make(lambda n, alpha, x, value: value), save="base")
    assert Path("base").stat().st_size < 200_000
    assert not check(make(loss), baseline="base")


def test_a_baseline_accepts_the_faults_that_it_had_and_no_new_one(here):
    # Started from exp(-x/2), it underflows for every x above 1,490.
    assert check("modified", quantity="function", save="base")
    assert Path("base").stat().st_size < 200_000
    unchanged = check("modified_termwise", baseline="base")
    assert unchanged.passed
    assert "values have no right digit" in str(unchanged)

    def broken(alpha, x):
        for value in tutorial(alpha, x):
            yield np.where(x == 37, 0, value) * np.exp(-x / 2)

    table = check(broken, baseline="base").table
    assert "37.0" in set(table.loc[table["regressed"] & table["wrong"], "x"])


def resigned(path, old, new):
    title, _, body = Path(path).read_text().split("\n", 2)
    assert old in body
    body = body.replace(old, new)
    checksum = hashlib.sha256(body.rstrip().encode()).hexdigest()
    Path(path).write_text(f"{title}\n# sha256: {checksum}\n{body}")


def test_a_long_double_baseline_of_another_precision_is_refused(here):
    assert check("modified", dtype="longdouble", points=[(1000, 0, 0.001)], save="base")
    assert not check("standard", baseline="base")
    resigned("base", f"precision: {np.finfo(np.longdouble).nmant + 1} bits", "precision: 106 bits")
    with pytest.raises(InputError, match="saved where longdouble has 106 bits"):
        check("standard", baseline="base")


def test_so_is_one_of_format_1_whose_points_have_more_bits(here):
    Path("base").write_text(
        "# laguerre-lab baseline, format 1\n\n# quantity: polynomial\n# dtype: longdouble\n"
        "region,n,alpha,x,index,part,scaled_error,status\n"
        "given,1,0.0,2.0,,,0,ok\ngiven,1000,0.0,X,,,2,ok\n"
    )
    resigned("base", "X", "0.00" + "1234567890" * 4)
    with pytest.raises(InputError, match="saved where longdouble has more bits"):
        check("standard", baseline="base")

"""Pairs are measured without limit of range. mpmath supplies the truth."""

import math

import mpmath
import numpy as np
import pytest
from faulty import local
from in_pairs import at_degree, changed, scaled

from laguerre_lab.harness import load_run, report, score, search, study
from laguerre_lab.harness.run.run import text_table
from laguerre_lab.harness.targets.pair import extremes, records, same_numbers, unpacked


def rows_of(function, quantity="polynomial", **axes):
    return text_table(study(local(function, quantity), **axes), "errors").to_dict("records")


@mpmath.workprec(300)
@pytest.mark.parametrize("dtype", ["float32", "float64", "longdouble"])
@pytest.mark.parametrize(
    ("quantity", "n", "x"),
    [("polynomial", 1000, 5000), ("function", 3, 1480), ("function", 3, 2.0**100)],
)
def test_errors_are_those_of_a_type_with_no_limit_of_range(quantity, n, x, dtype):
    true = mpmath.laguerre(n, 0, x) * (mpmath.exp(-x / 2) if quantity == "function" else 1)
    bits = np.finfo(dtype).nmant + 1
    exponent = int(mpmath.frexp(true)[1]) - int(bits)
    units = int(mpmath.ldexp(true, -exponent)) + 3
    mantissa = np.dtype(dtype).type(str(units))
    [row] = rows_of(lambda n, a, x: (mantissa, exponent), quantity, n=n, alpha=0, x=x, dtype=dtype)

    given = mpmath.ldexp(units, exponent)
    assert (row["status"], row["subnormal"]) == ("ok", 0)
    assert row["ulp_error"] == pytest.approx(float(mpmath.ldexp(abs(given - true), -exponent)))
    assert row["rel_error"] == pytest.approx(float(abs(given / true - 1)), abs=0)
    assert 0 < row["scaled_error"] <= row["rel_error"] / np.finfo(dtype).eps * (1 + 1e-15)
    assert mpmath.nint(mpmath.ldexp(mpmath.mpf(row["value"]), -exponent)) == units


@pytest.mark.parametrize("function", [scaled, at_degree])
def test_within_the_range_a_pair_is_measured_as_its_float(function):
    axes = {"n": [0, 1, 30], "alpha": 0.5, "x": [0, 1e-3, 1.5, 40]}
    plain = changed(lambda n, alpha, x, mantissa, exponent: np.ldexp(mantissa, exponent))
    assert rows_of(function, **axes) == rows_of(plain, **axes)


@pytest.mark.parametrize("shift", [1, -1, 2**63, -(10**30), 10**5000], ids=range(5))
def test_a_wrong_exponent_is_a_wrong_value(shift):
    target = local(changed(lambda n, alpha, x, m, e: (m, e.astype(object) + shift)))
    run = study(target, n=1000, alpha=0, x=[5000, 6000])
    assert run.summary[["wrong", "failed"]].to_numpy().tolist() == [[2, 2]]


@pytest.mark.parametrize(
    ("mantissa", "status"), [(0.0, "underflow"), (math.inf, "overflow"), (math.nan, "not_a_number")]
)
@pytest.mark.parametrize(("quantity", "n"), [("polynomial", 1000), ("function", 3)])
def test_no_true_value_is_out_of_range_for_a_pair(mantissa, status, quantity, n):
    [row] = rows_of(lambda n, alpha, x: (mantissa, 7), quantity, n=n, alpha=0, x=5000)
    assert (row["status"], row["digits"]) == (status, 0)
    assert row["rel_error"] >= 1


def test_a_stored_run_loads_and_is_reported_and_scored(here):
    study(scaled, n=[5, 1000], alpha=0, x=[0.01, 5000], out="run")
    run = load_run("run")
    assert set(run.errors["status"]) == {"ok"}
    assert len(run.bounds)
    assert "1.95235330217" in (here / "run/errors.csv").read_text().split("e+1016")[0]
    assert report("run").exists()
    assert score(here / "run/errors.csv").summary["failed"].sum() == 0


def test_search_finds_a_fault_beyond_the_range():
    faulty = changed(lambda n, alpha, x, m, e: (m * np.where(e > 1100, 1 + 1e-6, 1), e))
    run = search(local(faulty), regions="beyond_turning_point", examples=150)
    assert run.errors["rel_error"].max() == pytest.approx(1e-6, rel=1e-3)


def test_records_compare_as_the_numbers_that_they_stand_for():
    pairs = records(np.array([3.0, -1.0, 0.0, 1.0, -8.0]), [10, 5, 99, 11, 1])
    assert [math.ldexp(*unpacked(pair)) for pair in extremes(pairs)] == [-32, 3072]
    assert same_numbers(pairs, np.array([3072.0, -32, 0, 2048, -16]))
    assert not same_numbers(pairs, np.array([3072.0, -32, 0, 2048, -32]))

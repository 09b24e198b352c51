import sys
import types

import numpy as np
import pytest
from value_errors import mpf, truth

from laguerre_lab.algorithms import laguerre, laguerre_function
from laguerre_lab.harness import load_run, search, study

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def test_it_finds_scipy_losing_every_digit_and_the_cases_replay(cli):
    status, out, _ = cli("search scipy_float --examples 2000 --out found")
    assert status == 0
    assert "laguerre-lab study scipy_float --n" in out
    errors = load_run("found").errors
    worst = errors[errors["status"] == "ok"].nlargest(1, "scaled_error").iloc[0]
    point = worst[["n", "alpha", "x"]].tolist()
    assert abs(mpf(laguerre(*point, method="scipy_float")) / truth(*point) - 1) > 0.5
    short = errors[errors["region"].str.endswith("(short)") & (errors["scaled_error"] > 1e15)]
    assert min(len(f"{row['alpha']}{row['x']}") for row in short.iloc) < 15

    assert study("scipy_float", points="found/hard_cases.csv").errors.equals(errors)
    assert cli("check scipy_float --points found/hard_cases.csv").status == 1


def test_it_finds_a_nan_from_algorithm_1_where_the_true_value_is_finite():
    errors = search("adaptive", regions="large_alpha", examples=1000).errors
    point = errors[errors["status"] == "not_a_number"].iloc[0][["n", "alpha", "x"]].tolist()
    value = laguerre_function(*point, method="adaptive")
    assert value != value
    assert abs(truth(*point, weighted=True)) < 1.7e308


@pytest.mark.parametrize(
    ("target", "options"),
    [("compensated", {"examples": 1500}), ("taylor", {"examples": 90, "max_degree": 50})],
)
def test_it_finds_nothing_against_our_own_methods(target, options):
    errors = search(target, metric="ulp_error", jobs=1, **options).errors
    assert set(errors["status"]) <= {"ok", "out_of_range"}
    assert 0.49 < errors.loc[errors["subnormal"] == 0, "ulp_error"].max() <= 0.51


TOP = 1e-6 / 2.0**-52  # the scaled error of a relative error of 1e-6, at an extremum of L


def peak_at(alpha0, x0):
    def peaked(n, alpha, x):
        bump = np.exp(-(((alpha - alpha0) / 0.3) ** 2) - ((x / x0 - 1) / 0.1) ** 2)
        return laguerre(n, alpha, x) * (1 + 1e-6 * bump)

    return peaked


def test_it_climbs_a_peak_between_the_regions_and_names_no_region_for_it():
    errors = search(peak_at(7.5, 3), max_degree=30, examples=2000, jobs=1).errors
    assert errors["scaled_error"].max() == pytest.approx(TOP, rel=0.05)
    high = errors[errors["scaled_error"] > TOP / 3]
    assert set(high["region"]) == {"elsewhere", "elsewhere (short)"}


def test_it_stays_in_the_regions_asked_for_and_ends_at_their_edge():
    options = {"regions": "near_zero", "max_degree": 5, "examples": 1500, "jobs": 1}
    errors = search(peak_at(2, 0.11), **options).errors
    assert set(errors["region"]) <= {"near_zero", "near_zero (short)"}
    assert errors["x"].astype(float).max() <= 0.1
    at_the_edge = TOP * np.exp(-(((0.1 / 0.11 - 1) / 0.1) ** 2))
    assert errors["scaled_error"].max() == pytest.approx(at_the_edge, rel=0.1)


@pytest.mark.usefixtures("fresh_draws")
def test_the_seed_decides_the_result_and_neither_jobs_nor_imports_do(here, monkeypatch):
    options = {"examples": 700, "max_degree": 30}
    first = search("standard", jobs=1, **options).errors
    (here / "constants.py").write_text(f"BYTES = {[bytes([k]) * k for k in range(1, 30)]}")
    module = types.ModuleType("constants")
    module.__file__ = str(here / "constants.py")
    monkeypatch.setitem(sys.modules, "constants", module)
    assert search("standard", jobs=2, seconds=1000, **options).errors.equals(first)
    assert not search("standard", jobs=1, seed=1, **options).errors.equals(first)


@pytest.mark.filterwarnings("ignore:counted cannot be sent")
@pytest.mark.parametrize("examples", [1, 7, 300])
def test_the_budget_bounds_the_calls_of_a_target_that_cannot_be_pickled(examples):
    calls, unpicklable = [], (k for k in ())

    def counted(n, alpha, x):
        calls.append(unpicklable)
        return laguerre(n, alpha, x)

    run = search(counted, regions="oscillatory", max_degree=9, examples=examples, jobs=2)
    in_probing = 10  # the resolver's calls, which tell what kind of target it is
    assert examples / 2 < len(calls) <= examples + len(run.errors) + in_probing
    assert "cut short" not in " ".join(run.info["notes"])


def test_a_time_limit_that_is_hit_is_noted():
    run = search("modified", seconds=1e-6, jobs=1)
    assert "cut short by the time limit of 1e-06 s" in " ".join(run.info["notes"])


def test_a_target_that_hangs_is_reported_and_given_up_on():
    def hangs(n, alpha, x):
        while n > 24:
            pass
        return x * 0 + 1

    run = search(hangs, regions="near_zero", examples=400, timeout=0.2, jobs=2)
    assert "timeout" in set(run.errors["status"])
    assert "hangs or crashes" in " ".join(run.info["notes"])

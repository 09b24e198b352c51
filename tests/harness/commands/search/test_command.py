"""The time limit is lifted here, so that the seed alone decides what is found."""

import pytest
from value_errors import mpf, truth

from laguerre_lab.algorithms import laguerre, laguerre_function
from laguerre_lab.harness import load_run, search, study

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def test_it_finds_scipy_losing_every_digit_and_the_cases_replay(cli):
    status, out, _ = cli("search scipy_float --seconds 1000 --out found")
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
    errors = search("adaptive", seconds=1000).errors
    point = errors[errors["status"] == "not_a_number"].iloc[0][["n", "alpha", "x"]].tolist()
    value = laguerre_function(*point, method="adaptive")
    assert value != value
    assert abs(truth(*point, weighted=True)) < 1.7e308


@pytest.mark.parametrize(
    ("target", "options"), [("compensated", {}), ("taylor", {"examples": 30, "max_degree": 50})]
)
def test_it_finds_nothing_against_our_own_methods(target, options):
    errors = search(target, metric="ulp_error", seconds=1000, **options).errors
    assert set(errors["status"]) <= {"ok", "out_of_range"}
    assert 0.49 < errors.loc[errors["subnormal"] == 0, "ulp_error"].max() <= 0.51

"""Each command says which convention explains wrong values, and its option mends them."""

from pathlib import Path

import pytest
from faulty import local, tutorial

from laguerre_lab.algorithms import gauss, laguerre_function
from laguerre_lab.harness import InputError, check, grid, score, study

ORTHONORMAL = """
from itertools import count
from math import gamma, sqrt

def mine(alpha, x):
    before, value = 0, 1 / sqrt(gamma(alpha + 1)) + 0 * x
    for k in count():
        yield value
        top = (2 * k + alpha + 1 - x) * value - sqrt(k * (k + alpha)) * before
        before, value = value, top / sqrt((k + 1) * (k + 1 + alpha))
"""


@pytest.mark.parametrize("where", ["alpha < 100", "n > 30 and alpha == 7"])
def test_an_orthonormal_recurrence(cli, where):
    Path("mine.py").write_text(ORTHONORMAL)
    line = f"check mine.py:mine --regions oscillatory --max-degree 60 --where '{where}'"
    status, out, _ = cli(line)
    assert status == 1
    assert out.splitlines()[-1].endswith("give --quantity polynomial_normalized.")
    status, out, _ = cli(f"{line} --quantity polynomial_normalized --against standard")
    assert (status, out.startswith("Formula right")) == (0, True)


def test_weights_that_sum_to_one():
    def mine(points, alpha):
        return gauss(points, alpha, normalized=True)

    options = {"quantity": "gauss", "max_degree": 20, "regions": "large_alpha"}
    assert "--quantity gauss_normalized" in study(mine, **options).info["notes"][0]
    assert "--quantity gauss_normalized" in str(check(mine, **options)).splitlines()[-1]


def test_a_rule_whose_rows_hold_no_values_is_called_again():
    def descending(points, alpha):
        nodes, weights = gauss(points, alpha)
        return nodes[::-1], weights[::-1]

    run = study(local(descending, "gauss"), quantity="gauss", n=9, alpha=0)
    assert "descending order" in run.info["notes"][0]


def test_a_table_of_function_values():
    points = grid(max_degree=40)
    table = points.assign(value=laguerre_function(points["n"], points["alpha"], points["x"]))
    assert "give --quantity function." in score(table).info["notes"][-1]
    assert str(check(table)).endswith("give --quantity function.")
    with pytest.raises(InputError, match="give --quantity function"):
        check("modified", against=table)
    assert score(table, quantity="function").info["notes"] == []


def test_the_weighted_derivative_of_the_polynomial():
    def port(n, alpha, x):
        return -laguerre_function(n - 1, alpha + 1, x) if n else 0 * x

    result = check(port, quantity="function_derivative", regions="oscillatory", max_degree=40)
    assert "gives e^(−x/2)·L′" in str(result).splitlines()[-1]


def test_right_code_gets_no_hint():
    assert study(tutorial, max_degree=40, bounds=False).info["notes"] == []

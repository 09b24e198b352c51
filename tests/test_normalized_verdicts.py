"""`check` and reports on the normalized quantities, with recurrences as an analyst writes them."""

import math
from itertools import count

import numpy as np
import pytest
from scipy.special import xlogy

from laguerre_lab.algorithms import algorithm
from laguerre_lab.harness import check, study

FEW = {"quantity": "orthonormal", "regions": "near_zero,at_zero,large_alpha", "jobs": 1}


def start(alpha, x):
    return np.exp(0.5 * xlogy(alpha, x) - 0.5 * x - 0.5 * math.lgamma(alpha + 1))


def three_term(alpha, x):
    previous, value = 0, start(alpha, x)
    for k in count():
        yield value
        following = (2 * k + 1 + alpha - x) * value - np.sqrt(k * (k + alpha)) * previous
        previous, value = value, following / np.sqrt((k + 1) * (k + 1 + alpha))


def differences(alpha, x):
    yield start(alpha, x)
    first = start(alpha, x) / np.sqrt(1 + alpha)
    value, step = (1 + alpha - x) * first, (alpha - x) * first
    for k in count(1):
        yield value
        root = np.sqrt((k + 1) * (k + 1 + alpha))
        step = ((k + alpha) * step - x * value) / root
        value = (k + 1) / root * value + step


def test_a_rewriting_of_the_modified_recurrence_passes():
    result = check(differences, **FEW)
    assert result.passed, result


@pytest.mark.usefixtures("private_registry")
def test_the_three_term_recurrence_loses_near_zero_to_the_built_in_whatever_its_name():
    algorithm(three_term, name="modified", quantity="orthonormal")
    result = check("modified", **FEW)
    assert result.formula.verdict.startswith("right")
    assert not result.passed
    assert "worse in near_zero" in str(result)


def test_the_derivative_is_still_compared_with_the_modified_recurrence():
    point = {"n": [999], "alpha": [0.0], "x": [3000.0]}  # `modified` gives 0, and `adaptive` not
    result = check("standard", quantity="function_derivative", points=point, jobs=1)
    assert result.against == "modified"


def test_a_point_without_a_true_value_counts_against_no_algorithm(tmp_path):
    run = study(
        ["modified", "standard"], quantity="orthonormal", n=3, alpha=-0.5, x=[0, 1], out=tmp_path
    )
    assert list(run.errors["status"]) == ["unsupported", "ok"] * 2
    assert "✗50%" not in (tmp_path / "summary.md").read_text(encoding="utf-8")

"""We work under the settings of a user's own tests, and leave them as they were."""

import os
import sys
from fractions import Fraction

import numpy as np
import pytest

from laguerre_lab.algorithms import (
    differentiation_matrix,
    expand,
    laguerre,
    laguerre_function,
    solve_elliptic,
    solve_elliptic_legendre,
)
from laguerre_lab.harness import check, solution_errors, study


def decay(x):
    return np.exp(-x)


def twice(x):
    return 2 * np.exp(-x)


# With gamma = 3 and u(0) = 1, exp(-x) solves the problem whose right side is twice that.
@pytest.mark.parametrize(
    "approximation",
    [
        lambda: expand(decay, 600),
        lambda: expand(decay, "auto", beta="auto"),
        lambda: solve_elliptic(twice, gamma=3, u0=1, n=600, beta=1),
        lambda: solve_elliptic(twice, gamma=3, u0=1, n="auto"),
        lambda: solve_elliptic_legendre(twice, gamma=3, u0=1, n=200),
    ],
)
def test_a_harmless_underflow_does_not_trip_numpys_raise(approximation):
    with np.errstate(all="raise"):
        u = approximation()
        assert u(np.array([1e-310, 1, 3000])) == pytest.approx([1, 1 / np.e, 0], abs=1e-9)
        assert u.derivative()(1.0) == pytest.approx(-1 / np.e)
        assert (getattr(u, "error_estimate", None) or 0) < 1e-9
        assert solution_errors(u, decay, lambda x: -decay(x)).l2 < 1e-9


def test_nor_does_one_in_a_matrix_or_a_recurrence():
    with np.errstate(all="raise"):
        assert np.isfinite(differentiation_matrix(600)[1]).all()
        assert laguerre_function(3, 0, 5e-324, method="adaptive") == 1


def test_their_process_is_as_it_was(here):
    def state():
        imports = sys.path[:], sys.meta_path[:], sys.dont_write_bytecode
        return imports, dict(os.environ), np.geterr(), list(here.iterdir())

    before = state()
    study("standard", lambda n, x: x, family="legendre", n=1, x=0.5, jobs=1)
    check("modified", regions="near_zero", max_degree=10, jobs=1)
    assert state() == before


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_tie_leaves_no_flag_for_np_vectorize_to_warn_of(dtype):
    # L_1 = 1 + alpha - x often lies halfway between two floats.
    alphas, xs = np.random.default_rng(0).uniform(0, 4, (2, 200)).astype(dtype)
    for alpha, x in zip(alphas, xs, strict=True):
        one = np.vectorize(lambda n, alpha=alpha, x=x: laguerre(n, alpha, x), otypes=[dtype])
        exact = 1 + Fraction(float(alpha)) - Fraction(float(x))
        assert one([1]) == dtype(float(exact))

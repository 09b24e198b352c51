"""Masks, labels and `out`, against what SciPy's ufunc does with the same arguments."""

import numpy as np
import pytest
import xarray as xr
from fresh_python import python
from scipy.special import eval_genlaguerre

from laguerre_lab.algorithms import (
    Expansion,
    algorithm,
    laguerre,
    laguerre_basis,
    laguerre_function,
)

methods = pytest.mark.parametrize("method", ["auto", "modified"])
X = np.array([1.0, 2.0, 4.0])  # L_2 is exact there, by any method
L2 = np.array([-0.5, -1.0, 1.0])


@methods
def test_masks_are_joined_and_what_they_hide_is_not_checked(method):
    n = np.ma.array([[2], [-999]], mask=[[0], [1]])
    x = np.ma.array([1.0, -999.0, 4.0], mask=[0, 1, 0])
    values = laguerre(n, 0, x, method=method)
    assert values.tolist() == [[-0.5, None, 1.0], [None] * 3]
    assert values.mask.tolist() == eval_genlaguerre(n, 0, x).mask.tolist()
    assert np.isnan(values.data[values.mask]).all()
    assert laguerre_function(2, 0, x, orthonormal=True, method=method).count() == 2
    assert x.data[1] == -999


def test_masks_on_scalars_bases_and_expansions():
    assert laguerre(2, 0, np.ma.masked) is np.ma.masked
    assert laguerre(2, 0, np.ma.array(1.0)) == -0.5
    x = np.ma.array([0, 5], mask=[0, 1], dtype=np.float32)
    assert laguerre_basis(1, 0, x).tolist() == [[1, 1], [None, None]]
    assert laguerre_basis(1, 0, x).dtype == np.float32
    assert Expansion([1.0, 2.0])(x).tolist() == [3, None]


@methods
def test_xarray_broadcasts_by_name_and_keeps_labels(method):
    n = xr.DataArray([0, 1, 2], coords={"n": [0, 1, 2]})
    x = xr.DataArray(X, coords={"r": ["a", "b", "c"]}, attrs={"units": "m"}, name="radius")
    alpha = xr.DataArray([2.0, 0.0], coords={"r": ["c", "a"]})
    for arguments in (
        (n, 0, x),
        (2, 0, x),
        (n, alpha, x),
        (2, 0, x.to_dataset()),
        (2, 0, x.variable),
    ):
        xr.testing.assert_identical(
            laguerre(*arguments, method=method), eval_genlaguerre(*arguments)
        )


def test_xarray_names_the_axis_of_a_basis():
    x = xr.DataArray(X, coords={"r": [7, 8, 9]})
    basis = laguerre_basis(4, 0, x)
    assert basis.dims == ("r", "degree")
    xr.testing.assert_identical(basis.sel(degree=3), laguerre_function(3, 0, x))
    xr.testing.assert_allclose(Expansion([1.0])(x), np.exp(-x / 2), rtol=1e-15)


def test_xarray_is_not_imported():
    code = "import sys, laguerre_lab.algorithms as a; a.laguerre([2], 0, 1)"
    assert python(code + "; print('xarray' in sys.modules)") == "False"


@methods
def test_out_is_filled_and_returned(method):
    memory = np.zeros(6)
    for out in np.empty(3), np.empty(3, np.float32), memory[::2], np.empty(3, ">f8"):
        assert laguerre(2, 0, X, out=out, method=method) is out
        np.testing.assert_array_equal(out, L2)
    assert not memory[1::2].any()
    assert laguerre(2, 0, 1.0, out=(np.empty(()),), method=method) == -0.5
    table = np.empty((3, 3))
    assert laguerre_basis(2, 0, X, out=table, method=method) is table
    np.testing.assert_array_equal(table[:, 2], laguerre_function(2, 0, X, method=method))


def test_out_may_be_an_argument():
    x = np.append(np.polynomial.laguerre.laggauss(100)[0], np.linspace(0, 400, 70_000))
    expected = laguerre(100, 0, x)  # the roots are read again, for more precision
    np.testing.assert_array_equal(laguerre(100, 0, x, out=x[::-1]), expected)


def test_out_takes_the_mask():
    out = np.ma.array(np.zeros(3), mask=[1, 0, 0])
    assert laguerre(2, 0, np.ma.array(X, mask=[0, 1, 0]), out=out).tolist() == [-0.5, None, 1]
    assert laguerre(2, 0, X, out=out).tolist() == L2.tolist()


@pytest.mark.parametrize(
    ("x", "out", "error", "message"),
    [
        (X, [0.0] * 3, TypeError, "NumPy array, not list"),
        (X, np.zeros(3, int), TypeError, "floats, not int"),
        (X, np.zeros(2), ValueError, r"shape \(3,\), not \(2,\)"),
        (X, np.broadcast_to(0.0, 3), ValueError, "read-only"),
        (xr.Dataset({"a": ("r", X), "b": ("r", X)}), np.zeros(3), TypeError, "Dataset"),
        (np.ma.array(X), np.zeros(3), TypeError, "must be a masked array"),
    ],
)
def test_a_bad_out_is_refused_untouched(x, out, error, message):
    with pytest.raises(error, match=f"^out .*{message}"):
        laguerre(2, 0, x, out=out)
    assert not np.any(out)


@pytest.mark.usefixtures("private_registry")
def test_a_users_method_with_an_option_out_receives_it():
    received = []

    @algorithm(name="takes_out")
    def takes_out(n, alpha, x, out="unset"):
        received.append(out)
        return x

    assert laguerre(2, 0, 3.0, method="takes_out", out="mine") == 3
    laguerre(2, 0, 3.0, method="takes_out")
    assert received == ["mine", "unset"]

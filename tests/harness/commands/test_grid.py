from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from rationals import explicit_sum

from laguerre_lab.harness import grid, score, study
from laguerre_lab.harness.formats.float_text import parse_float


@pytest.mark.usefixtures("fresh_draws")
def test_the_seed_decides_a_grid():
    first, again, other = (grid(regions="near_zero", seed=seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not set(first["x"]) & set(other["x"])


def test_a_grid_reaches_every_band_of_degree():
    counts, _ = np.histogram(grid(regions="oscillatory")["n"], [0, 11, 101, 501, 1001])
    assert counts.min() == counts.max() > 0


def test_given_axes_form_a_product():
    points = grid(n="1,2", alpha=[0, 0.5], x=np.array([3.0, 4.0, 5.0]))
    assert len(points.drop_duplicates(["n", "alpha", "x"])) == len(points) == 12


@pytest.mark.parametrize(("axis", "value"), [("n", 7), ("alpha", 0.25), ("x", 1.5)])
def test_axes_left_out_are_generated(axis, value):
    points = grid(**{axis: value})[["n", "alpha", "x"]]
    assert set(points.pop(axis)) == {value}
    assert points.nunique().min() > 2


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_no_float_is_nearer_than_the_expected_one(dtype):
    regions = "near_zero,oscillatory,beside_root"
    table = grid(n=[1, 2, 9], regions=regions, dtype=dtype, reference=True)
    assert list(table)[-2:] == ["expected", "expected_hex"]
    columns = (table[name].to_numpy() for name in ("n", "alpha", "x", "expected", "expected_hex"))
    for n, alpha, x, expected, text in zip(*columns, strict=True):
        true = explicit_sum(int(n), alpha, x)
        if np.isinf(expected):
            assert abs(true) > float(np.finfo(dtype).max)
            continue
        around = [expected, *np.nextafter(expected, np.array([-np.inf, np.inf], dtype))]
        distances = [abs(Fraction(*number.as_integer_ratio()) - true) for number in around]
        assert distances[0] == min(distances)
        assert parse_float(text, dtype) == expected


@pytest.mark.parametrize(
    ("n", "alpha", "x", "dtype", "text"),
    [
        # L_1 = 1 + alpha - x: ties go to even, and the least nudge decides otherwise.
        (1, 2**-53, 0, "float64", "0x1p+0"),
        (1, 3 * 2**-53, 0, "float64", "0x1.0000000000002p+0"),
        (1, 2**-53, -5e-324, "float64", "0x1.0000000000001p+0"),
        (1, 3 * 2**-53, 5e-324, "float64", "0x1.0000000000001p+0"),
        (1, 2**-24, -(2**-100), "float32", "0x1.000002p+0"),  # a tie, once rounded to double
        (1, 0, 1, "float64", "0x0p+0"),
        (1, 65504, -14, "float16", "0x1.ffcp+15"),
        (1, 65504, -15, "float16", "inf"),
        (3, 0, 1e200, "float64", "-inf"),
        # At alpha = -n it is (-x)^n / n!.
        (2, -2, 3 * 2**-537, "float64", "0x1p-1072"),
        (2, -2, 2**-537, "float64", "0x0p+0"),
        (3, -3, 1e-200, "float64", "-0x0p+0"),
    ],
)
def test_ties_zeros_and_the_ends_of_the_range(n, alpha, x, dtype, text):
    [row] = grid(n=n, alpha=alpha, x=x, dtype=dtype, reference=True).to_dict("records")
    assert row["expected_hex"] == text
    assert float(row["expected"]).hex() == float.fromhex(text).hex()


def test_a_rules_expected_values_are_those_of_its_closed_form():
    with mpmath.workprec(200):
        root = mpmath.sqrt(2)
        closed = [float(v) for v in (2 - root, (2 + root) / 4, 2 + root, (2 - root) / 4)]
    assert grid(quantity="gauss", n=2, alpha=0, reference=True)["expected"].tolist() == closed
    tie = grid(quantity="gauss", n=1, alpha=3 * 2**-53, reference=True)
    assert tie["expected"][0] == 1 + 2**-51  # the node is 1 + alpha


def test_vectors_serve_as_points_and_as_a_table_to_score(cli):
    assert cli("grid --quantity function --n 3,40 --alpha 0.5 --reference --out v.csv").status == 0
    head, *lines = Path("v.csv").read_text().splitlines()
    assert head == "n,alpha,x,region,quantity,expected,expected_hex"
    filled = [f"{head},value", *(f"{line},{line.split(',')[-2]}" for line in lines), ""]
    Path("values.csv").write_text("\n".join(filled))
    errors = score("values.csv").errors
    assert errors["ulp_error"].max() <= 0.5
    assert len(study("modified", points="v.csv", bounds=False).errors) == len(errors) == len(lines)

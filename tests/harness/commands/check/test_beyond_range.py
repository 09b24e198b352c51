"""`check` on targets that give (mantissa, exponent), part by part and as a whole."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from by_hand import paired, row
from faulty import local
from in_pairs import at_degree, changed, scaled

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.harness import check, study
from laguerre_lab.harness.commands.check.neighbours import Call, Rearranging
from laguerre_lab.harness.commands.check.net import Screening
from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.site import Column
from laguerre_lab.harness.targets.resolver import resolve

SHAPE = shape_of(quantity_named("polynomial"), LAGUERRE)


def out_there(factor):
    return changed(lambda n, alpha, x, m, e: (m * np.where(e > 1100, factor, 1), e))


def weighted(factor, beyond):
    """Return exp(-x/2) L, times the factor beyond some x."""

    def function(alpha, x):
        twos = np.floor(x / 2 / np.log(2))
        weight = np.exp(twos * np.log(2) - x / 2) * np.where(x > beyond, factor, 1)
        for n, result in enumerate(scaled(alpha, x)):
            mantissa, exponent = result if n else (1, 0)
            yield mantissa * weight, exponent - twos.astype(int)

    return function


FAULTS = pytest.mark.parametrize(
    ("factor", "measure"),
    [
        (2, "new wrong value"),
        (-1, "new wrong value"),
        (1 + 1e-6, "gross error"),
        (np.inf, "new overflow"),
        (np.nan, "new not_a_number"),
    ],
)
plain = changed(lambda n, alpha, x, mantissa, exponent: np.ldexp(mantissa, exponent))


@pytest.fixture(scope="module")
def points(tmp_path_factory):
    file = tmp_path_factory.mktemp("pairs") / "points.csv"
    lines = [f"{n},0.5,{x}" for n in (3, 40, 400) for x in (1.5, 30, 5000, 9000)]
    file.write_text("\n".join(["n,alpha,x", *lines, ""]))
    return file


@pytest.fixture(scope="module")
def baseline(points):
    assert check(local(at_degree), points=points, save=points.with_suffix(".baseline")).passed
    return points.with_suffix(".baseline")


def regressed(result):
    return set(result.table["measure"][result.table["regressed"]])


def test_right_pairs_pass_against_a_rival_that_overflows_and_against_themselves(points, baseline):
    assert check(local(scaled), points=points).passed
    assert check(local(scaled), baseline=baseline).passed


@FAULTS
def test_a_fault_beyond_the_range_fails(points, baseline, factor, measure):
    assert regressed(check(local(out_there(factor)), points=points)) == {measure}
    assert not check(local(out_there(factor)), baseline=baseline).passed


def test_a_target_may_have_less_range_than_its_rival_but_not_than_its_baseline(points, baseline):
    assert check("modified", against=local(scaled), points=points).passed
    assert check(local(plain), against=local(scaled), points=points).passed
    assert regressed(check(local(plain), baseline=baseline)) == {"new out_of_range"}


def test_a_run_of_pairs_is_a_side_as_it_was_measured(points, baseline, here):
    study(local(scaled), points=points, out="right")
    study(local(out_there(1 + 1e-9)), points=points, out="worse")
    assert check("right", baseline=baseline).passed
    assert not check("worse", against="right").passed


def test_an_error_in_subnormals_is_not_compared_with_that_of_a_pair():
    def side(error, **cells):
        points = [{"n": n, "x": f"{1440 + n}.5", "reference": "1e-315"} for n in range(30)]
        return [row(error=error, **point, **cells) for point in points]

    def passes(**cells):
        pairs = paired(side(0.5, subnormal=True), side(40.0, **cells))
        return not judge(pairs, LAGUERRE, 4, same_target=False).table["regressed"].any()

    assert passes(subnormal=False)
    assert not passes(subnormal=True)


def catch(function, quantity="polynomial", rival="modified", stored=None):
    cast = Cast.ordinary("float64", {"alpha": 0.5}, [400], [0, 1.5, 30, 1470, 9000])
    targets = [local(function, quantity), *([] if stored else resolve([rival], quantity))]
    [found] = Screening([(cast, stored)], targets, SHAPE.sheet, SHAPE.truth, 4, None)([]).found
    return found


def test_the_net_screens_every_pair():
    found = catch(scaled)
    assert (found.finding, found.unsettled, found.standing.gaps) == (None, 0, {})
    assert found.screened.count == 401 * 5


@FAULTS
def test_the_net_finds_a_fault_beyond_the_range(factor, measure):
    assert catch(out_there(factor)).finding.measure == measure
    assert catch(out_there(factor), stored=catch(scaled).standing).finding.measure == measure


@pytest.mark.parametrize(("factor", "found"), [(1, False), (1 + 1e-6, True), (0, True)])
def test_the_net_screens_below_the_range(factor, found):
    assert (catch(weighted(factor, 5000), "function", "adaptive").finding is not None) == found


@pytest.mark.parametrize(("x", "passes"), [(1e18, True), (1e9, False)])
def test_no_digit_is_expected_where_x_itself_leaves_none(x, passes):
    table = pd.DataFrame(product([3, 40], [0.5], [1.5, 30, 1e5, x]), columns=["n", "alpha", "x"])
    result = check(local(weighted(1e40, 1e6), "function"), points=table)
    assert result.passed == passes
    assert any("no right digit" in note for note in result.notes)


def rearranged(function):
    call = Call(Column("given", "float64", 300, np.float64(0)), np.array([2.0, 5e3, 1e5]), 31)
    [outcome] = Rearranging([call], local(function), SHAPE.truth, 4, None)([]).found
    return outcome


def test_the_same_number_split_another_way_is_the_same():
    split = changed(lambda n, alpha, x, m, e: (np.ldexp(m, len(x)), e - len(x)))
    assert rearranged(split) == (True, None, True)


@pytest.mark.parametrize(
    "function",
    [
        changed(lambda n, alpha, x, m, e: (np.ldexp(m, e - e.max()), e.max())),
        changed(lambda n, alpha, x, m, e: (m, e + ((np.arange(len(x)) > 20) & (e > 1100)))),
    ],
)
def test_a_pair_that_depends_on_its_neighbours_is_found(function):
    assert rearranged(function).finding.measure == "depends on neighbours"

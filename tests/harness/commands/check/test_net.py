"""The net alone, without the sample that the oracle measures."""

from functools import cache

import numpy as np
import pytest
from faulty import black_box, local, recurrence, rule, times, tutorial

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness.commands.check.net import Screening
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.estimate import Estimate
from laguerre_lab.harness.measure.shape import shape_of, value_shape
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.targets.resolver import resolve


def catches(function, casts, rival="modified", quantity="polynomial", stored=None, **options):
    target = local(function, quantity)
    shape = shape_of(target.quantity, LAGUERRE)
    rivals = [] if stored else resolve([rival], quantity)
    pairs = list(zip(casts, stored or [None] * len(casts), strict=True))
    settings = {"sheet": shape.sheet, "truth": shape.truth, "factor": 4, "timeout": None}
    return Screening(pairs, [target, *rivals], **settings | options)([]).found


def findings(*arguments, **options):
    return [catch.finding for catch in catches(*arguments, **options) if catch.finding]


@cache
def net():
    return value_shape(LAGUERRE).net("float64", 7)


@pytest.mark.parametrize(
    ("make", "condition"),
    [
        (black_box, lambda n, alpha, x: alpha == 7.5),
        (black_box, lambda n, alpha, x: 300 < alpha < 400),
        (black_box, lambda n, alpha, x: (x == 0) & (1200 < n < 1250)),
        (black_box, lambda n, alpha, x: (x == 64) & (n > 1000)),
        (black_box, lambda n, alpha, x: alpha == 12.5 and n > 170),
        (recurrence, lambda n, alpha, x: (n == 1777) & (alpha == 3)),
        (recurrence, lambda n, alpha, x: (x > 310) & (x < 325)),
    ],
)
def test_an_error_of_a_millionth_is_found_wherever_it_hides(make, condition):
    found = findings(make(times(1 + 1e-6, condition)), net())
    assert found
    for finding in found:
        assert condition(finding.row.n, float(finding.row.alpha), float(finding.row.x))
        assert finding.row.rel_error == pytest.approx(1e-6, rel=1e-3)
        assert finding.measure == "gross error"


SMALL = [Cast.ordinary("float64", {"alpha": 0.5}, [3, 40], [0, 1, 2.5, 30])]


def test_a_larger_factor_allows_more_but_never_a_wrong_value():
    everywhere = lambda n, alpha, x: True  # noqa: E731
    assert not findings(recurrence(times(1 + 1e-6, everywhere)), SMALL, factor=1e7)
    assert findings(recurrence(times(2, everywhere)), SMALL, factor=1e99)


def test_only_the_oracle_convicts():
    class Deceived(shape_of(local(tutorial).quantity, LAGUERRE).sheet.func):
        def __init__(self, quantity, cast):
            super().__init__(LAGUERRE, LAGUERRE.domain(), quantity, cast)
            true = self.estimate
            self.estimate = Estimate(-true.value, true.amplitude, true.exponent, true.crowded)

    stored = [catch.standing for catch in catches(tutorial, SMALL)]
    [catch] = catches(tutorial, SMALL, stored=stored, sheet=Deceived)
    assert catch.finding is None
    assert catch.unsettled > 100


def test_a_black_box_is_asked_for_the_casts_degrees_and_a_recurrence_for_all():
    assert [catches(f, SMALL)[0].screened.count for f in (laguerre, tutorial)] == [2 * 4, 41 * 4]


def test_a_part_of_the_domain_may_be_declined_unless_a_baseline_had_it():
    def declines(n, alpha, x):
        if n > 3:
            raise NotImplementedError("too high")
        return laguerre(n, alpha, x)

    [catch] = catches(declines, SMALL)
    assert (catch.finding, catch.unsupported.count, catch.unsupported.n) == (None, 4, (40, 40))
    assert not findings(declines, SMALL, stored=[catch.standing])
    [found] = findings(declines, SMALL, stored=[catches(laguerre, SMALL)[0].standing])
    assert (found.measure, found.row.detail) == ("new unsupported", "too high")


def test_a_wrong_value_that_is_not_new_is_still_counted_and_confirmed():
    flipped = black_box(times(-1, lambda n, alpha, x: x == 30))
    [catch] = catches(flipped, SMALL, rival=flipped)
    assert (catch.finding, catch.failed.count, catch.screened.count) == (None, 2, 6)
    assert (catch.wrong.n, catch.wrong.x, round(catch.wrong.rel_error)) == (3, "30.0", 2)


def test_where_the_rival_gives_nothing_a_wrong_value_still_fails():
    assert not findings(black_box(times(1.01, lambda *_: True)), SMALL, rival="numpy")
    assert findings(black_box(times(-1, lambda *_: True)), SMALL, rival="numpy")


def test_an_overflow_on_the_way_is_left_to_the_regions():
    casts = [Cast.ordinary("float64", {"alpha": 0}, [2000], [1500, 1e5])]
    assert not findings(tutorial, casts, rival="compensated")


@pytest.mark.parametrize("quantity", ["node", "weight"])
@pytest.mark.parametrize("index", [0, 77, 149])
def test_every_node_and_weight_of_a_rule_is_screened(quantity, index):
    def nudge(points, alpha, nodes, weights):
        (nodes if quantity == "node" else weights)[index] *= 1 + 1e-8

    casts = [Cast.ordinary("float64", {"alpha": 1.5}, [150])]
    [found] = findings(rule(nudge), casts, "newton_modified", "gauss")
    assert (found.row.part, found.row.index) == (quantity, index)


def test_a_rule_of_the_wrong_length_is_a_bad_rule():
    casts = [Cast.ordinary("float64", {"alpha": 0}, [5])]
    [found] = findings(lambda points, alpha: np.ones((2, 4)), casts, "taylor", "gauss")
    assert found.measure == "new bad_rule"

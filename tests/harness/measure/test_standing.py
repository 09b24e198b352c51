import numpy as np
import pytest
from by_hand import EPS

from laguerre_lab.harness.measure.standing import Gap, Standing

ASKED = np.ones((100, 2), bool)


def errors(**by_row):
    table = np.full((100, 2), 3.0)
    for name, error in by_row.items():
        table[int(name[1:]), 0] = error
    return table


def broken(before, after):
    limits = Standing.of(before, ASKED, "float64").limits(after.shape, 1000, "float64")
    return np.flatnonzero(limits.broken_by(after)[:, 0]).tolist()


def test_the_worst_error_may_grow_so_many_times_and_every_value_is_required():
    assert broken(errors(), errors(r1=2999, r2=3001, r3=np.inf, r4=np.nan)) == [2, 3]


def test_no_growth_allows_a_value_with_no_digit():
    assert broken(errors(r0=0.0009 / EPS), errors(r1=0.09 / EPS, r2=0.11 / EPS)) == [2]


@pytest.mark.parametrize(("bad", "expected"), [(np.inf, [29, 50, 78]), (0.002 / EPS, [29, 78])])
def test_a_gap_and_its_margin_excuse_no_value_and_bad_ones_only_if_it_had_them(bad, expected):
    after = errors(r29=np.inf, r30=np.inf, r45=1e9, r50=1 / EPS, r77=np.inf, r78=1e9)
    assert broken(errors(r40=bad, r60=bad), after) == expected


def test_degrees_that_were_not_asked_for_beside_a_gap_belong_to_it():
    asked = np.zeros((100, 2), bool)
    asked[[2, 10, 50, 90], 0] = True
    standing = Standing.of(errors(r50=np.inf, r5=1e9), asked, "float64")
    assert standing == Standing(3, {0: Gap(11, 89, False), 1: Gap(0, 99, False)})

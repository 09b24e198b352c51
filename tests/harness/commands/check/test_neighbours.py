import time

import numpy as np
import pytest
from faulty import EPS, black_box, local, tutorial

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness import check

POINTS = [(n, 0.3, x) for n in (5, 700) for x in np.geomspace(0.01, 200, 16)]


def checked(function):
    return check(local(function), against="compensated", points=POINTS, factor=4)


def when(condition, factor):
    return black_box(lambda n, alpha, x, value: np.where(condition(x), value * factor, value))


def place(x):
    return np.arange(len(x))


def buffered(n, alpha, x):
    work = np.empty(8)
    work[: len(x)] = x
    return laguerre(n, alpha, work[: len(x)])


@pytest.mark.parametrize(
    ("function", "way"),
    [
        (when(lambda x: place(x) >= 8192, 0), "among 10,007 shuffled"),
        (
            when(lambda x: (place(x) >= len(x) // 4 * 4) & (len(x) > 4), np.nan),
            "among 10,007 shuffled",
        ),
        (when(lambda x: len(x) > 100, 1 + 1e-13), "among 10,007 shuffled"),
        (when(lambda x: np.diff(x, prepend=-1) == 0, 2), "among 10,007 shuffled"),
        (lambda n, alpha, x: laguerre(n, alpha, np.unique(x)), "among 10,007 shuffled"),
        (lambda alpha, x: tutorial(alpha, np.sort(x)), "among 10,007 shuffled"),
        (buffered, "among 10,007 shuffled"),
        (when(lambda x: len(x) == 1, 1 + 1e-13), "alone"),
        (lambda n, alpha, x: laguerre(n, alpha, x) + 0 * x[1], "alone"),
        (when(lambda x: x < x.max() / 1000, 1 + 1e-13), "in order"),
    ],
)
def test_a_value_may_not_depend_on_its_neighbours(function, way):
    result = checked(function)
    assert way in set(result.table.loc[result.table["measure"] == "depends on neighbours", "slice"])
    assert not result.passed


def test_a_target_that_is_too_slow_for_a_long_array_passes_and_says_so():
    def slow(n, alpha, x):
        time.sleep(len(x) / 100)
        return 1 + alpha - x if n == 1 else 1 + 0 * x

    result = check(slow, points=[(n, 0, x) for n in (0, 1) for x in (2, 3)], timeout=1, jobs=1)
    assert result.passed
    assert "long arrays" in result.coverage.not_tried


def test_such_a_target_is_not_saved(here):
    assert not check(local(buffered), points=POINTS, save="base")
    assert not (here / "base").exists()


def test_a_difference_in_the_last_bit_is_only_noted():
    result = checked(when(lambda x: len(x) > 100, 1 + EPS))
    assert result.passed
    assert any("does not always give the same bits" in note for note in result.notes)


@pytest.mark.parametrize(
    "function", [laguerre, lambda n, alpha, x: laguerre(n, alpha, x if x > 0 else 0)]
)
def test_a_plain_function_has_nothing_to_note_whether_or_not_it_takes_arrays(function):
    result = checked(function)
    assert result.passed
    assert not any("same bits" in note for note in result.notes)

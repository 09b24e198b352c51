import math
import pickle

import numpy as np
import pytest

from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.algorithms.terms import POINT_TERMS

ROWS = {
    "n": np.array([0.0, 3.0, 8.0]),
    "alpha": np.array([-0.5, 2.0, 2.5]),
    "x": np.array([4.0, np.nan, 1.0]),
    "part": np.array(["node", "weight", ""], dtype=object),
    "normal": np.array([True, False, True]),
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2", [2, 2, 2]),
        (" 1 + 2 * n\n - alpha / 2", [1.25, 6, 15.75]),
        ("-n ** 2 + +1", [1, -8, -63]),
        ("n // 2 + alpha % 1", [0.5, 1, 4.5]),
        ("sqrt(n + 1) * abs(alpha)", [0.5, 4, 7.5]),
        ("max(n, 2) + min(alpha, 0)", [1.5, 3, 8]),
        ("log2(2 ** n) + floor(alpha)", [-1, 5, 10]),
        ("normal + normal + (n > 3)", [2, 0, 3]),
        ("n  # each step\r\n + 1  # and the start", [1, 4, 9]),
        ("1 / n", [math.inf, 1 / 3, 0.125]),
        ("9 ** 9 ** 9 ** 9", [math.inf] * 3),  # at once, since it is never an integer
    ],
)
def test_a_number(text, expected):
    assert Expression(text).evaluate(ROWS).tolist() == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("True", "111"),
        ("n < 3", "100"),
        ("n <= 3", "110"),
        ("n > 3", "001"),
        ("n >= 3", "011"),
        ("n != 3", "101"),
        ("0 < n < 8", "010"),
        ("alpha >= 0 and alpha % 1 == 0", "010"),
        ("n == 0 or n == 3 and not normal or False", "110"),
        ("n > 0 & alpha > 2 | ~normal", "011"),
        ("x < 2 or x >= 2", "101"),
        ("n in [3, 2 * 4]", "011"),
        ("part == part and '#' != '&'", "111"),
        pytest.param("0 < (" * 40 + "n" + ") < 4" * 40, "010", id="nested, and still quick"),
        ("part == 'node'", "100"),
        ('"node" != part', "011"),
        ("part not in ('node', 'weight')", "001"),
        ("'a&b' == 'a and b'", "000"),
    ],
)
def test_a_condition(text, expected):
    found = Condition(text).evaluate(ROWS)
    assert found.dtype == bool
    assert "".join(map(str, found.astype(int))) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("alhpa > 0", "unknown name 'alhpa'; did you mean alpha"),
        ("k > 0", "choose from n, alpha, beta, x"),
        ("sqr(n) > 1", "unknown function 'sqr'; did you mean sqrt"),
        ("part == 'nod'", "unknown part 'nod'; did you mean node"),
        ("'float46' != dtype", "unknown dtype 'float46'"),
        ("part in ['node', 'wieght']", "unknown part 'wieght'"),
        ("n + 1", "is a number, not a condition"),
        ("n and normal", "n is a number, not a condition"),
        ("part == 1", "1 is a number, not text"),
        ("n == 'one'", "is text, not a number"),
        ("part < 'node'", "not allowed"),
        ("n ^ 2 > 1", r"write a power with \*\*"),
        ("n = 1", "invalid syntax"),
        ("", "cannot read ''"),
        ("max(n) > 1", "max takes two numbers"),
        ("abs(n, x) > 1", "abs takes one number"),
        ("n in x", "needs a list"),
        ("n in []", "needs a list"),
        ("n is x", "not allowed"),
        ("n > 1j", "not allowed"),
        pytest.param("n > 1" + "0" * 400, "too large", id="beyond a double"),
        pytest.param("-" * 900 + "n > 0", "nested too deeply", id="deep"),
        pytest.param("n > 0" + " " * 996, "at most 1,000 characters", id="long"),
    ],
)
def test_a_fault_is_named_when_it_is_declared(text, cause):
    with pytest.raises(ValueError, match=cause):
        Condition(text)


@pytest.mark.parametrize(
    "text",
    [
        "open('made', 'w')",
        "__import__('pathlib').Path('made').touch()",
        "n.tofile('made')",
        "abs(n, out=x)",
        "(lambda: 1)()",
        "[k for k in n]",
        "n[0]",
        "(k := 1)",
        "f'{n}'",
        "@n",
    ],
)
def test_no_text_runs_code(here, text):
    with pytest.raises(ValueError, match="cannot read"):
        Expression(text)
    assert list(here.iterdir()) == []


def test_a_condition_on_points_may_not_ask_for_an_error():
    with pytest.raises(ValueError, match="unknown name 'ulp_error'"):
        Condition("ulp_error < 1", POINT_TERMS)


def test_it_can_be_sent_to_another_process():
    sent = pickle.loads(pickle.dumps(Condition("n > 3")))
    assert sent.evaluate(ROWS).tolist() == [False, False, True]

import json
import re

import numpy as np
import pytest
from tools import need
from user_functions import pairs

from laguerre_lab.harness import explain

EXPLICIT_SUM = """from scipy.special import binom, factorial

def f(n, x):
    total = 0
    for k in range(n + 1):
        term = binom(n, k) * (-x) ** k / factorial(k)
        total += term
    return total
"""


def test_explain_gives_json(cli):
    found = json.loads(cli("explain standard --n 1000 --alpha 0 --x 1e-3 --json").out)
    assert "2 * k + alpha + 1 - x" in found["lines"][0]["source"]
    assert all({"line", "source", "contribution", "bound"} <= set(row) for row in found["lines"])
    total = sum(line["contribution"] for line in found["lines"])
    assert total / found["error"] == pytest.approx(1, rel=0.01)
    assert abs(found["error"]) <= found["bound"]


def test_explain_does_not_blame_an_underflow_that_no_algorithm_could_avoid(cli):
    out = cli("explain adaptive --n 10 --alpha 0 --x 2000").out
    assert "about what the problem allows" in out


def test_explain_says_why_a_black_box_cannot_be_traced(cli):
    status, _, err = cli("explain scipy.special:eval_genlaguerre --n 5 --alpha 0 --x 1")
    assert status == 2
    assert "only arithmetic written in Python can be followed" in err


def test_a_value_with_no_right_digit_is_called_wrong(cli, here):
    (here / "mine.py").write_text("def f(n, alpha, x):\n    return (1e17 + (1 - x)) - 1e17\n")
    assert "wrong: 0 for 0.75" in cli("explain mine.py:f --n 1 --alpha 0 --x 0.25").out
    assert "wrong" not in cli("explain standard --n 2 --alpha 0 --x 0.585786437626905").out


def test_a_wrong_value_that_a_convention_explains_gets_the_option_that_mends_it():
    def mine(n, x):
        return np.exp(-x / 2) * np.polynomial.laguerre.lagval(x, [0] * n + [1])

    assert "To mend that, give --quantity function." in str(explain(mine, 5, 0, 4))
    assert explain(mine, 5, 0, 4, quantity="function").hint is None


def test_the_result_prints_as_the_command_does_and_its_json_says_what_is_wrong(cli, here):
    (here / "mine.py").write_text(EXPLICIT_SUM)
    found = explain("mine.py:f", 60, 0, 60)
    assert f"{found}\n" == cli("explain mine.py:f --n 60 --alpha 0 --x 60").out
    assert "The cause is cancellation, in total += term, on line 7 of mine.py" in str(found)
    content = json.loads(found.to_json())
    assert (content["wrong"], content["cancellation"]["line"]) == (True, 7)
    content = json.loads(explain("standard", 60, 0, 60).to_json())
    assert (content["wrong"], content["cancellation"]) == (False, None)


def test_a_pair_beyond_the_range_is_printed_and_judged():
    found = explain(pairs, 1000, 0, 5000)
    assert re.search(r"value +1\.95235\d+e\+1016", str(found))
    assert not found.wrong
    assert explain(lambda alpha, x: ((m, e + 1) for m, e in pairs(alpha, x)), 1000, 0, 5000).wrong


@pytest.mark.parametrize("name", ["eval_genlaguerre", "eval_laguerre"])
def test_a_ufunc_is_refused_without_naming_a_line_of_ours(cli, name):
    err = cli(f"explain scipy.special:{name} --n 5 --alpha 0 --x 1").err
    assert f"its numbers go into {name}, and only" in err


def test_compiled_code_is_refused_plainly(cli, here):
    need("cc")
    (here / "mine.c").write_text("double f(int n, double alpha, double x) { return 1 - x; }")
    status, _, err = cli("explain mine.c:f --n 1 --alpha 0 --x 0.5")
    assert status == 2
    assert "f is compiled code" in err

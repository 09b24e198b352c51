import json

import pytest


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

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

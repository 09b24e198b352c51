import math

import numpy as np
import pytest
from scipy.special import roots_genlaguerre

from laguerre_lab.harness import study


def spoilt(change):
    def rule(points, alpha):
        return change(*roots_genlaguerre(points, alpha))

    return rule


def test_a_users_rule_is_measured_node_by_node():
    def two_points(points, alpha):
        return [2 - 2**0.5, 2 + 2**0.5], [(2 + 2**0.5) / 4, (2 - 2**0.5) / 4 * (1 + 1e-6)]

    errors = study(two_points, quantity="gauss", n=2, alpha=0).errors.set_index(["index", "part"])
    assert errors.loc[(1, "node"), "x"] == pytest.approx(2 + math.sqrt(2))
    assert errors["rel_error"].tolist() == pytest.approx([0, 0, 0, 1e-6], abs=1e-15)


def test_a_built_in_rule_gives_all_four_parts():
    errors = study("taylor", quantity="radau", n=3, alpha=0.5).errors
    assert errors["part"].tolist() == ["node", "weight", "scaled_weight", "log_weight"] * 3
    assert errors["ulp_error"].max() <= 0.51


@pytest.mark.parametrize(
    ("change", "detail"),
    [
        (lambda x, w: (x[:-1], w[:-1]), "it gave 7 nodes for 8 points"),
        (lambda x, w: (x[[0, 1, 2, 2, 4, 5, 6, 7]], w), "node 3 repeats node 2"),
        (lambda x, w: (x[::-1], w[::-1]), "node 1 is below node 0"),
        (lambda x, w: (np.append(x[1:], 50), w), "a node is missing"),
    ],
)
def test_a_flawed_rule_is_reported_as_that(change, detail):
    errors = study(spoilt(change), quantity="gauss", n=8, alpha=0).errors
    assert set(errors["status"]) == {"bad_rule"}
    assert errors["detail"].str.contains(detail).all()


@pytest.mark.parametrize(("last", "status"), [(5.4, "ok"), (5.5, "bad_rule")])
def test_a_node_is_missing_once_its_root_is_nearer_to_another(last, status):
    # The second root, 3.414, is midway between 1.4 and 5.428.
    errors = study(lambda n, alpha: ([1.4, last], [1, 1]), quantity="gauss", n=2, alpha=0).errors
    assert set(errors["status"]) == {status}


def test_nodes_may_be_close_together_and_a_single_one_may_be_asked_for():
    errors = study("taylor", n=50, alpha=0, index=1).errors
    assert set(zip(errors["index"], errors["status"], strict=True)) == {(1, "ok")}


def test_a_rule_that_raises_fails_at_each_node_and_weight():
    run = study(lambda n, alpha: 1 / 0, quantity="gauss", n=2, alpha=0)
    assert run.errors["status"].tolist() == ["error"] * 4
    assert run.table("faults")["x"].tolist() == pytest.approx([2 - math.sqrt(2)])

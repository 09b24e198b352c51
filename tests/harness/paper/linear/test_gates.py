import math

import pandas as pd
import pytest

from laguerre_lab.harness import study
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.paper.linear import adversary, bound, rows
from laguerre_lab.harness.paper.linear.gates import COMPARED, linear_theorem

POINTS = [(1000, 0, 1e-3), (2, 0.1, 1e-6), (60, 12.5, 140.3)]
REACH = "held at 3 points or more, past α = 10 and x = 100"


def failed(points=POINTS, dtypes=("float64",)):
    real = study(*COMPARED, points=points, bounds="linear", jobs=1).bounds
    text = tables.header("bounds") + tables.to_text("bounds", adversary.adversarial_rows())
    checks = linear_theorem(pd.concat([real, tables.read_text(text, "bounds")]), dtypes, 3)
    return {check.subject for check in checks if not check.passed}


def scale_the_bound(monkeypatch, factor):
    def scaled(*arguments):
        logs = bound.log_bound(*arguments)
        return logs._replace(error=logs.error + math.log(factor))

    for module in (rows, adversary):
        monkeypatch.setattr(module, "log_bound", scaled)


def test_the_theorem_as_proved_passes():
    assert failed() == set()


def test_a_third_of_the_bound_goes_red_for_the_adversary_in_every_type(monkeypatch):
    scale_the_bound(monkeypatch, 1 / 3)
    assert len([subject for subject in failed() if "adversarial" in subject]) == 2 * 4


def test_a_twentieth_of_the_bound_goes_red_for_real_runs(monkeypatch):
    scale_the_bound(monkeypatch, 1 / 20)
    assert {f"{name}, real roundings in float64" for name in rows.ORDERINGS} <= failed()


def test_a_bound_so_wide_that_the_standard_recurrence_keeps_it_goes_red(monkeypatch):
    scale_the_bound(monkeypatch, 20)
    assert failed() == {"standard breaks it at (1000, 0, 0.001)"}


@pytest.mark.parametrize("last", [(60, 9, 140.3), (60, 12.5, 99), (2, 0.1, 1e-6)])
def test_points_that_are_too_few_or_too_near_go_red(last):
    assert failed([*POINTS[:2], last]) == {REACH}


def test_a_type_with_no_evidence_goes_red():
    assert failed(dtypes=("float64", "float16")) == {
        f"{name}, real roundings in float16" for name in rows.ORDERINGS
    }

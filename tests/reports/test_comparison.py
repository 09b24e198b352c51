import pandas as pd
import pytest
from by_hand import lines

from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.commands.check.comparison import AccuracyFinding, Comparison
from laguerre_lab.harness.commands.check.coverage import Coverage, Extent

POINT = {"n": 3, "alpha": "0.0", "x": "1.0", "index": None, "part": "", "detail": ""}
POINT |= {"value": "0.0921", "reference": "9.2e-2", "wrong": False}
FINE = {"region": "r", "slice": "all", "measure": "worst", "before": 2.0, "after": 3.0}
FINE |= {"ratio": 1.5, "regressed": False, "command": "worst of r", **POINT}
TRIED = "9 values: n = 3. Not tried: more."
GREW = "The typical error grew up to 10 times."


def worse(region, part="all", **cells):
    growth = {"measure": "typical", "after": 20.0, "ratio": 10.0, "regressed": True}
    return FINE | growth | {"region": region, "slice": part, "command": f"see {region}"} | cells


def text(passed, rows, *accuracy, formula="right", obstacles=()):
    findings = tuple(AccuracyFinding("p", verdict, "evidence", "see p") for verdict in accuracy)
    table, notes = pd.DataFrame(rows, columns=list(FINE)), ("A note.", *obstacles)
    finding, coverage = (
        FormulaFinding(formula, "so it is"),
        Coverage(Extent(9, (3, 3)), not_tried=("more",)),
    )
    result = Comparison("new", "old", passed, finding, table, notes, findings, coverage, obstacles)
    return lines(str(result))


def test_a_failure_lists_its_causes_and_then_each_region():
    assert text(False, [worse("r"), worse("r", "n ≤ 10"), FINE], "kept", "broken") == [
        "Formula right: so it is",
        "Declared accuracy kept: p",
        "evidence",
        "Declared accuracy broken: p",
        "evidence",
        "see p",
        "Regressions:",
        "region slice measure before after ratio",
        "r all typical 2 20 10",
        "see r",
        "and 1 more, which --json lists",
        "Scaled error of new (after) against old (before):",
        "region typical before after ratio worst before after ratio",
        "r 2 20 10 2 3 1.5",
        "A note.",
        f"It was tried on {TRIED}",
        f"FAILED: less accurate than it declares, and worse in r. {GREW}",
    ]


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        ((True, [FINE], "kept"), f"PASSED on {TRIED}"),
        (
            (True, [FINE], "kept", "untested"),
            f"PASSED on {TRIED} 1 of 2 declared accuracies were not tested.",
        ),
        ((True, []), f"SAVED: nothing was compared. It holds {TRIED}"),
        ((False, [worse("(any)", "α < 0")]), f"FAILED: worse in α < 0. {GREW}"),
        ((False, [worse("(any)", "α < 0"), worse("r")]), f"FAILED: worse in r. {GREW}"),
        ((False, list(map(worse, "abcdef"))), f"FAILED: worse in a; b; c; d; e; f. {GREW}"),
        (
            (False, list(map(worse, "abcdefgh"))),
            f"FAILED: worse in a; b; c; d; e; f, and 2 more. {GREW}",
        ),
    ],
)
def test_the_last_line_is_the_verdict(arguments, verdict):
    assert text(*arguments)[-1] == verdict


def test_nothing_more_is_announced_when_every_regression_is_listed():
    assert not any("--json" in line for line in text(False, [worse("r")]))


def test_an_obstacle_is_stated_once_and_in_the_verdict():
    found = text(False, [FINE], obstacles=("Too few.",))
    assert [line for line in found if "Too few." in line] == ["FAILED: Too few."]


@pytest.mark.parametrize(
    ("cells", "measure", "words"),
    [
        (
            {"measure": "new underflow", "value": "0.0", "wrong": True},
            "new wrong value",
            "is wrong: 0 for 0.092",
        ),
        ({"measure": "gross error"}, "gross error", "gives 0.0921 for 0.0920"),
        (
            {"measure": "new error", "value": "", "detail": "boom"},
            "new error",
            "gave no value: boom",
        ),
    ],
)
def test_a_fault_is_shown_with_its_value_and_the_truth(cells, measure, words):
    found = text(False, [worse("r", **cells)])
    sentence = f"At n = 3, alpha = 0.0, x = 1.0 it {words}"
    assert found[3:6] == [f"r all {measure} 2 20 10", sentence, "see r"]
    assert found[-1] == f"FAILED: worse in r. {sentence}."


def test_a_wrong_formula_is_the_whole_story():
    assert text(False, [], formula="wrong")[-1].startswith("FAILED: the formula is wrong")

import pandas as pd
import pytest
from by_hand import lines

from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.commands.check.comparison import AccuracyFinding, Comparison

COLUMNS = ["region", "slice", "measure", "before", "after", "ratio", "regressed", "command"]
FINE = ["r", "all", "worst", 2.0, 3.0, 1.5, False, "worst of r"]


def worse(region, part="all"):
    return [region, part, "typical", 2.0, 20.0, 10.0, True, f"see {region}"]


def text(passed, rows, *accuracy, formula="right"):
    findings = tuple(AccuracyFinding("p", verdict, "evidence", "see p") for verdict in accuracy)
    table = pd.DataFrame(rows, columns=COLUMNS)
    finding = FormulaFinding(formula, "so it is")
    return lines(str(Comparison("new", "old", passed, finding, table, ("A note.",), findings)))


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
        "region typical before after ratio worst/(n+1) before after ratio",
        "r 2 20 10 2 3 1.5",
        "A note.",
        "FAILED: less accurate than it declares, and worse in r",
    ]


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        ((True, [FINE], "kept"), "PASSED"),
        ((True, [FINE], "kept", "untested"), "PASSED, with 1 of 2 declared accuracies not tested"),
        ((True, []), "SAVED: nothing was compared."),
        ((False, []), "FAILED"),
        ((False, [FINE], "untested"), "FAILED"),
        ((False, [worse("(any)", "α < 0")]), "FAILED: worse in α < 0"),
        ((False, [worse("(any)", "α < 0"), worse("r")]), "FAILED: worse in r"),
        ((False, list(map(worse, "abcdef"))), "FAILED: worse in a; b; c; d; e; f"),
        ((False, list(map(worse, "abcdefgh"))), "FAILED: worse in a; b; c; d; e; f, and 2 more"),
    ],
)
def test_the_last_line_is_the_verdict(arguments, verdict):
    assert text(*arguments)[-1] == verdict


def test_nothing_more_is_announced_when_every_regression_is_listed():
    assert not any("more" in line for line in text(False, [worse("r")]))


def test_a_wrong_formula_is_the_whole_story():
    assert text(False, [], formula="wrong")[-1].startswith("FAILED: the formula is wrong")

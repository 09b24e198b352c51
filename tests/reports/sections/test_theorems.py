import pytest
from by_hand import bound, found, linear, read, row, stored, words

from laguerre_lab.reports.document import Formula, Section, Table, Text
from laguerre_lab.reports.sections import theorems


def section(folder, anchor, bounds, passed=True):
    run = stored(folder, [row()], {"passed": passed}, bounds=bounds)
    [one] = [s for s in found(Section, theorems.theorems(run)) if s.anchor == anchor]
    return one.blocks


def test_a_theorem_is_printed_and_then_has_its_verdict_its_points_and_its_tightness(tmp_path):
    bounds = [
        *(bound(ratio=0.2, algorithm=name) for name in "abc"),
        bound(ratio=0.7, n=30, alpha="0.5", x="0.125", dtype="float32"),
        bound(ratio=0.9, zeta="worst_case", branch=2),
        bound("outside", None, branch=None, n=1),
        bound("violated", 5, zeta="a_priori"),
        bound("violated", 5, check="pointwise_sharp"),
    ]
    blocks = section(tmp_path, "energy-theorem", bounds)
    assert [type(block) for block in blocks[:2]] == [Text, Formula]
    assert words(blocks)[-2:] == [
        "Verdict: holds. It held at all 2 points. Points outside its hypotheses: 1.",
        "Tightness: 0.7 in a real run, at n = 30, α = 0.5, x = 0.125, in float32; "
        "0.9 with the worst signs of ζ, at n = 2, α = 0, x = 1, in float64.",
    ]
    assert [cells[:3] for cells in read(*found(Table, blocks))] == [
        ["branch 1 (in a real run)", "0", "2"],
        ["branch 2 (with the worst signs of ζ)", "0", "1"],
    ]
    pointwise = words(section(tmp_path, "pointwise-theorem", bounds))
    assert pointwise[-2] == "Verdict: violated. It was violated at 1 of 1 point."


@pytest.mark.parametrize("rows", [[], [bound(), bound("undecided", None, n=9)]])
def test_a_theorem_that_was_not_seen_to_hold_is_undecided(tmp_path, rows):
    texts = words(section(tmp_path, "energy-theorem", rows))
    assert any(text.startswith("Verdict: undecided.") for text in texts)


def test_an_estimate_is_counted_apart_and_for_each_algorithm(tmp_path):
    estimates = [bound(zeta="a_priori"), bound("violated", 2, zeta="a_priori", algorithm="b")]
    [grid] = found(Table, section(tmp_path, "estimates", [bound(), *estimates]))
    assert [cells[:3] for cells in read(grid)] == [
        ["a (with the estimate ζ)", "0", "1"],
        ["b (with the estimate ζ)", "1 [bad]", "0"],
    ]


@pytest.mark.parametrize(
    ("ratio", "text"),
    [(1 - 2e-7, "1 − 2.0e-07"), (1 + 5e-4, "1 + 5.0e-04"), (0.998, "0.998"), (1.0, "1")],
)
def test_a_ratio_is_never_rounded_to_one(tmp_path, ratio, text):
    blocks = section(tmp_path, "energy-theorem", [bound(ratio=ratio, alpha="-0.99999")])
    assert words(blocks)[-1].startswith(
        f"Tightness: {text} in a real run, at n = 2, α = -1 + 1.0e-05"
    )


def test_another_recurrence_that_breaks_the_linear_bound_does_not_refute_it(tmp_path):
    bounds = [linear(algorithm="modified"), linear("violated", 13, algorithm="standard")]
    blocks = section(tmp_path, "linear-theorem", bounds)
    assert "has not been peer reviewed" in words(blocks)[0]
    assert "Verdict: holds. It held at its 1 point." in words(blocks)
    assert [cells[1] for cells in read(*found(Table, blocks))] == ["0", "1 [bad]"]
    assert not any(
        "Verdict" in text for text in words(section(tmp_path, "linear-theorem", bounds, None))
    )

import pytest
from by_hand import bound, claim, info_of, linear, row, rows, stored

from laguerre_lab.algorithms.sources import HUANG_YU
from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.reports.answers import paper

VERIFY = {"passed": True}
BOTH = [bound(), bound(n=3), bound(check="pointwise_sharp"), bound(check="pointwise_simple")]


def lattice(*digits_at):
    """Return rows of both recurrences, given (x, the modified one's digits, the standard one's)."""
    return [
        rows(name, digits, region="map", n=600, x=x)[0]
        for x, *pair in digits_at
        for name, digits in zip(("modified", "standard"), pair, strict=True)
    ]


def test_the_thesis_has_the_median_gain_at_small_x_and_at_large(tmp_path):
    content = lattice(("1e-06", 15, 9), ("1e-04", 15, 12), ("0.005", 15, 13), ("1.0", 15, 2))
    content += lattice(("50.0", 14, 14.2)) + rows("standard", 1.5, region="map", n=20, x="1e-06")
    assert paper.thesis(stored(tmp_path, content, VERIFY)).text == (
        "Does the thesis hold? Yes: the modified recurrence beats the standard one. At α = 0, "
        "n = 600 and x up to 0.01, it gains a median 3.0 digits. Above x = 10 it gains -0.2."
    )


@pytest.mark.parametrize(
    ("content", "verdict", "answer"),
    [
        (lattice(("1e-06", 15, 14.5)), "confirmed", "No."),
        (lattice(("1e-06", 15, 11)), "refuted", "No."),
        (lattice(("3.0", 15, 11)), "confirmed", "This run has no point"),
        (
            [rows(name, 14, n=128, x="1e-09")[0] for name in ("modified", "standard")],
            "confirmed",
            "This run has no",
        ),
        ([row()], "confirmed", "This run has no point"),
    ],
)
def test_the_thesis_is_not_affirmed_without_its_evidence(tmp_path, content, verdict, answer):
    run = stored(tmp_path, content, VERIFY, claims=[claim("digits_gained", verdict)])
    assert paper.thesis(run).text.startswith(f"Does the thesis hold? {answer}")


def test_the_theorems_are_counted_in_distinct_points_and_an_estimate_is_no_theorem(tmp_path):
    bounds = [*BOTH, bound("violated", 9, zeta="a_priori_delta", n=7)]
    bounds += [linear(algorithm="modified", n=n) for n in (1, 2, 3)]
    bounds += [linear("violated", 13, algorithm="standard")]
    claims = [claim("elliptic_theorem", "confirmed")]
    assert paper.theorems(stored(tmp_path, [row()], VERIFY, bounds=bounds, claims=claims)).text == (
        "Do the theorems hold? Yes. The energy bound held at all 2 points, and the pointwise bound "
        "held at its 1 point. The elliptic bound held too. Our own linear bound for the modified "
        "recurrence held at all 3 points; the standard one broke it at 1."
    )


@pytest.mark.parametrize(
    ("bounds", "elliptic", "answer"),
    [
        ([*BOTH, bound("violated", 2, zeta="worst_case")], "confirmed", "No. The energy bound was"),
        (BOTH, "refuted", "No."),
        (BOTH[:2], "confirmed", "This run cannot tell."),
        ([*BOTH, bound("undecided", None, n=9)], "confirmed", "This run cannot tell."),
    ],
)
def test_the_theorems_hold_only_if_all_were_seen_to(tmp_path, bounds, elliptic, answer):
    claims = [claim("elliptic_theorem", elliptic)]
    run = stored(tmp_path, [row()], VERIFY, bounds=bounds, claims=claims)
    assert paper.theorems(run).text.startswith(f"Do the theorems hold? {answer}")


def test_a_branch_that_was_never_tried_leaves_the_theorems_open(tmp_path):
    checks = [CheckRow("theorem", "energy, branch 2", False, "no case was checked")]
    run = stored(tmp_path, [row()], {"passed": False}, bounds=BOTH, checks=checks)
    assert "This run cannot tell." in paper.theorems(run).text


def test_the_adversary_alone_can_refute_the_linear_bound(tmp_path):
    broken = linear("violated", 2, algorithm="modified_termwise", zeta="adversarial", n=9)
    run = stored(tmp_path, [row()], VERIFY, bounds=[*BOTH, linear(algorithm="modified"), broken])
    assert "recurrence was violated at 1 of 2 points" in paper.theorems(run).text


def test_the_false_claims_are_named_and_the_rest_counted(tmp_path):
    verdicts = {"last_weight_16": "refuted", "b": "corrected", "c": "confirmed", "d": "not_run"}
    run = stored(tmp_path, [row()], VERIFY, claims=[claim(*pair) for pair in verdicts.items()])
    assert paper.findings(run).text == (
        "What did not hold? Of 3 claims recomputed, 1 is false: “The last 16-point Gauss weight is "
        "6.770e-23”. Another 1 needs a correction. This profile skips 1."
    )


def advice(folder, small, large):
    content = [
        rows(name, digits, region=region)[0]
        for region, each in (("small", small), ("large", large))
        for name, digits in zip(("ours", "new", "old"), each, strict=True)
    ]
    targets = info_of(content)["targets"]
    for target in targets[1:]:
        target["source"] = HUANG_YU
    return paper.advice(stored(folder, content, VERIFY | {"targets": targets})).text


def test_the_advice_is_what_leads_or_ties_in_every_region(tmp_path):
    assert advice(tmp_path, (15.5, 14, 10), (15, 15.05, 15)) == (
        "What should I use? ours for polynomials: in no region is another method more accurate. "
        "Of the paper's methods, take new for polynomials."
    )
    assert advice(tmp_path, (15.5, 9, 10), (14, 15, 15)) == (
        "What should I use? No method is the most accurate in every region. "
        "Of the paper's methods, take old for polynomials."
    )

import pytest
from by_hand import FINITE, ZERO, found, read, row, rows, stored

from laguerre_lab.harness.formats.rows import CheckRow, ClaimRow
from laguerre_lab.reports.document import Cell, Table, Text
from laguerre_lab.reports.sections import overview


def claim(name, verdict):
    return ClaimRow(
        claim=name,
        verdict=verdict,
        expected=verdict,
        paper_says="says",
        measured="seen",
        section="2",
    )


def advice(folder, *groups):
    run = stored(folder, [one for group in groups for one in group])
    section = overview.advice(run, run.summary)
    tables = [[list(t.headers), *read(t)] for t in found(Table, [section])]
    return section.title, [text.text for text in found(Text, [section])], tables


def test_the_best_of_each_region_is_recommended_with_its_fewest_digits(tmp_path):
    title, [text], [grid] = advice(
        tmp_path,
        rows("a", 15, 14, region="small") + rows("b", 10, 9, region="small"),
        rows("a", 8, 7, region="large") + rows("b", 13, 12, region="large"),
    )
    assert title == "Which algorithm where (float64)"
    assert text.startswith("The best by mean digits")
    assert grid == [["Region", "polynomial"], ["small", "a (14.0)"], ["large", "b (12.0)"]]


def test_one_that_is_best_everywhere_is_named_and_then_the_best_of_the_others(tmp_path):
    _, texts, [grid] = advice(
        tmp_path,
        [row("top", 1.0, region="small"), row("top", 3.0, region="large")],
        rows("a", 12, region="small") + rows("b", 10, region="small"),
        rows("a", 8, region="large") + rows("b", 11, region="large"),
    )
    assert texts[0] == "top is best in every region (at worst 6 ulp) for: polynomial."
    assert texts[1].startswith("The best of the others")
    assert grid[1:] == [["small", "a (12.0)"], ["large", "b (11.0)"]]


def test_a_leaders_record_counts_its_own_failures_in_the_quantities_that_it_leads(tmp_path):
    groups = [
        rows(name, *digits, region=region, quantity=quantity)
        for region in ("small", "large")
        for quantity, name, digits in [
            ("polynomial", "a", (15, 15, "overflow")),
            ("polynomial", "b", (2, "overflow", "overflow")),
            ("function", "a", (2, "underflow", "underflow")),
            ("function", "b", (15, 15, 15)),
        ]
    ]
    _, texts, _ = advice(tmp_path, *groups)
    assert texts[0] == "a is best in every region (2 failures) for: polynomial."
    assert texts[1] == "b is best in every region (at worst 9.01 ulp) for: function."


@pytest.mark.parametrize(("behind", "leads"), [(0.005, True), (0.015, False)])
def test_a_hundredth_of_a_digit_is_a_tie(tmp_path, behind, leads):
    _, texts, _ = advice(
        tmp_path,
        rows("a", 15, region="small") + rows("b", 10, region="small"),
        rows("a", 12 - behind, region="large") + rows("b", 12, region="large"),
    )
    assert texts[0].startswith("a is best in every region") is leads


@pytest.mark.parametrize(
    "errors",
    [
        rows("a", 15) + rows("b", 10),
        [row(name, region=region) for name in "ab" for region in "rs"],
    ],
    ids=["one region", "equals"],
)
def test_nobody_is_best_everywhere(tmp_path, errors):
    assert not any("every region" in text for text in advice(tmp_path, errors)[1])


@pytest.mark.parametrize(
    ("digits", "cell"),
    [
        ((15, 14, "overflow", "unsupported"), "a (14.0 ✗50%) [poor]"),
        ((*[15] * 299, "overflow"), "a (15.0 ✗1%) [poor]"),
        ((15, "unsupported"), "a (15.0 ✗50%) [poor]"),
        ((15, 0.9), "a (15.0 ✗50%) [poor]"),
        ((15, 1.1), "a (1.1)"),
        (("overflow",), "all fail [bad]"),
    ],
)
def test_a_recommendation_shows_its_failures(tmp_path, digits, cell):
    assert advice(tmp_path, rows("a", *digits))[2][0][1] == ["r", cell]


def test_advice_is_for_float64_values_outside_the_regions_that_repeat_others(tmp_path):
    _, _, [grid] = advice(
        tmp_path,
        [row("single", dtype="float32", region="narrow")],
        rows("a", 9) + rows("b", 15, region="map") + rows("c", 8, quantity="function", region="s"),
        rows("rule", 15, quantity="gauss", region="nodes", index=0, part="node"),
    )
    assert grid == [
        ["Region", "polynomial", "function"],
        ["r", "a (9.0)", ""],
        ["s", "", "c (8.0)"],
    ]


def test_a_quantity_that_nobody_computes_does_not_hide_the_advice_on_another(tmp_path):
    _, _, [grid] = advice(tmp_path, rows("a", 9), rows("b", "unsupported", quantity="function"))
    assert grid[1] == ["r", "a (9.0)", ""]


def test_but_it_is_for_whatever_the_run_has(tmp_path):
    only = row("rule", dtype="float32", quantity="gauss", region="map", index=0, part="node")
    title, _, [grid] = advice(tmp_path, [only])
    assert (title, grid[1]) == ("Which algorithm where (float32)", ["map", "rule (6.9)"])
    assert advice(tmp_path, rows("a", "unsupported"))[1:] == (["No value could be measured."], [])


def test_a_study_counts_its_rows_and_gives_no_verdict(tmp_path):
    run = stored(tmp_path, rows("a", 15, "overflow", "error", *["skipped"] * 3, "out_of_range"))
    note = "7 rows: 2 failed, 3 not measured. This run gives no verdict."
    assert overview.verdict(run) == Cell("Measured", note, "fair")
    assert overview.verdict(stored(tmp_path, rows("a", 15))).tone == ""


def test_the_verdict_counts_wrong_values_and_shows_one(tmp_path):
    run = stored(tmp_path, [row(dtype="float32", **ZERO), row(), row(n=9, **FINITE)])
    assert overview.verdict(run).note == (
        "3 rows: 2 failed, 0 not measured. Failures with no right digit: 2. For one, "
        "a (polynomial, float64) at n = 9, alpha = 0.0, x = 1.0 is wrong: 42 for 2.0e1016. "
        "This run gives no verdict."
    )


@pytest.mark.parametrize(
    ("second", "recorded", "word", "count", "tone"),
    [
        (True, True, "PASSED", "All 2 checks passed.", "good"),
        (False, False, "FAILED", "1 of 2 checks failed.", "bad"),
        (False, True, "FAILED", "1 of 2 checks failed.", "bad"),
        (True, False, "FAILED", "0 of 2 checks failed.", "bad"),
    ],
)
def test_verify_passes_only_if_its_record_and_every_check_agree(
    tmp_path, second, recorded, word, count, tone
):
    run = stored(
        tmp_path,
        [row(n=7), row(n=1500)],
        {"passed": recorded},
        checks=[CheckRow("g", "first", True, "fine"), CheckRow("h", "second", second, "why")],
        claims=[claim("c", "confirmed"), claim("d", "not_run"), claim("e", "refuted")],
    )
    note = f"{count} 2 values measured, to n = 1,500; 2 of the paper's 3 claims recomputed."
    assert overview.verdict(run) == Cell(word, note, tone)
    listed = [read(grid) for grid in found(Table, overview.failed_checks(run))]
    assert listed == ([] if second else [[["h", "second", "why"]]])


def test_every_failed_check_and_every_claim_left_out_is_counted(tmp_path):
    checks, claims = [CheckRow("g", "s", False)] * 3, [claim("c", "not_run")] * 2
    note = overview.verdict(
        stored(tmp_path, [row()], {"passed": False}, checks=checks, claims=claims)
    ).note
    assert note.startswith("3 of 3 checks failed.")
    assert "0 of the paper's 2 claims" in note


def test_the_findings_are_the_refuted_and_the_corrected_claims(tmp_path):
    verdicts = {"a": "confirmed", "b": "corrected", "c": "refuted", "d": "corrected"}
    run = stored(tmp_path, [row()], claims=[claim(*pair) for pair in verdicts.items()])
    sections = overview.findings(run)
    assert [text.text for text in found(Text, sections)] == [
        "1 refuted, 2 corrected, 1 confirmed.",
        "True after a correction: b, d.",
    ]
    assert read(*found(Table, sections)) == [["c (§2) [bad]", "says (seen)"]]
    assert overview.findings(stored(tmp_path, [row()])) == []

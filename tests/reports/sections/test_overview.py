import pytest
from by_hand import FINITE, ZERO, found, read, row, rows, stored, words

from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.reports.document import Cell, Table
from laguerre_lab.reports.sections import overview


def test_a_study_counts_its_values_and_gives_no_verdict(tmp_path):
    run = stored(tmp_path, rows("a", 15, "overflow", "error", *["skipped"] * 3, "out_of_range"))
    note = (
        "7 values of the Laguerre polynomial L of degree n: 2 failed, and 3 could not be measured. "
        "This run gives no verdict."
    )
    assert overview.verdict(run) == Cell("Measured", note, "fair")
    assert overview.verdict(stored(tmp_path, rows("a", 15))).tone == ""


def test_wrong_values_are_counted_and_one_is_shown_beside_the_notes(tmp_path):
    content = [row(dtype="float32", **ZERO), row(), row(n=9, **FINITE)]
    assert words(overview.first_screen(stored(tmp_path, content, {"notes": ["Mind."]})))[-2:] == [
        "Finite values with no right digit: 2. For one, a in float64 at n = 9, alpha = 0.0, "
        "x = 1.0 is wrong: 42 for 2.0e1016. See the worst points.",
        "Mind.",
    ]


@pytest.mark.parametrize(
    ("second", "recorded", "word", "count", "tone"),
    [
        (True, True, "PASSED", "All 2 checks hold. That means", "good"),
        (False, False, "FAILED", "1 of 2 checks did not", "bad"),
        (False, True, "FAILED", "1 of 2 checks did not", "bad"),
        (True, False, "FAILED", "0 of 2 checks did not", "bad"),
    ],
)
def test_verify_passes_only_if_its_record_and_every_check_agree(
    tmp_path, second, recorded, word, count, tone
):
    checks = [CheckRow("g", "first", True, "fine"), CheckRow("h", "second", second, "why")]
    run = stored(tmp_path, [row(n=7), row(n=1500)], {"passed": recorded}, checks=checks)
    verdict, screen = overview.verdict(run), overview.first_screen(run)
    assert (verdict.text, verdict.note[: len(count)], verdict.tone) == (word, count, tone)
    assert words(screen)[0].endswith(
        "(arXiv:2212.13255), and measures 2 values, to degree n = 1,500."
    )
    listed = [read(grid) for grid in found(Table, screen)]
    assert listed == ([] if second else [[["second (h) [bad]", "why"]]])

from by_hand import at_points, found, read, row, rows, stored, words

from laguerre_lab.reports.document import Table
from laguerre_lab.reports.sections import advice


def of_built_ins(folder, *groups):
    sections = advice.of_built_ins(stored(folder, [one for group in groups for one in group]))
    return words(sections)[1:], [read(grid) for grid in found(Table, sections)]


def test_each_region_has_its_best_with_its_lead_and_a_tie_is_called_one(tmp_path):
    texts, [grid] = of_built_ins(
        tmp_path,
        at_points("a", 15, 14, region="small") + at_points("b", 10, 9, region="small"),
        at_points("a", 8, 7, region="large") + at_points("b", 13, 12, region="large"),
        rows("a", 12, region="even") + rows("b", 12.01, region="even"),
        rows("a", "overflow", region="lost") + rows("b", "error", region="lost"),
    )
    assert texts == []
    assert grid == [
        ["small", "a", "14.5", "5.0 (over b)", "2"],
        ["large", "b", "12.5", "5.0 (over a)", "2"],
        ["even", "b, a (a tie)", "12.0", "–", "1"],
        ["lost", "none has a right digit", "0.0", "–", "1"],
    ]


def test_one_that_is_best_everywhere_is_named_and_then_the_best_of_the_others(tmp_path):
    [text], [grid] = of_built_ins(
        tmp_path,
        [row("top", 1.0, region="small"), row("top", 3.0, region="large")],
        rows("a", 12, region="small") + rows("b", 10, region="small"),
        rows("a", 8, region="large") + rows("b", 11, region="large"),
    )
    assert text.startswith("In no region is another more accurate than top, which has an error of")
    assert "at most 6 ulp" in text
    assert [cells[:3] for cells in grid] == [["small", "a", "12.0"], ["large", "b", "11.0"]]


def test_a_leaders_failures_are_not_hidden(tmp_path):
    [text], _ = of_built_ins(tmp_path, at_points("a", 15, 15, "overflow"), at_points("b", 2, 2, 2))
    assert text.endswith("than a, which fails at 1 of 3 values.")


def test_advice_is_for_float64_outside_the_regions_that_repeat_others(tmp_path):
    _, [grid] = of_built_ins(
        tmp_path,
        [row("b", dtype="float32", region="narrow")],
        rows("a", 9) + rows("b", 8) + rows("a", 3, region="map") + rows("b", 15, region="map"),
    )
    assert [cells[:2] for cells in grid] == [["r", "b"]]


def test_a_lone_target_is_compared_with_nothing(tmp_path):
    assert advice.of_targets(stored(tmp_path, [row(), row(region="s")])) == []

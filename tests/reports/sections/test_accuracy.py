import pytest
from by_hand import FINITE, found, read, row, rows, stored, words

from laguerre_lab.reports.document import Picture, Section, Table
from laguerre_lab.reports.figures.style import Style
from laguerre_lab.reports.sections import accuracy


def by_region(folder, content, info=None):
    return [accuracy.by_region(stored(folder, content, info))]


@pytest.mark.parametrize(
    ("digits", "cell"),
    [
        # float64 has 15.65 digits. The tones change at 87%, 68% and 34% of them.
        ((15.5, 15, 13.7), "15.0 / 13.7 [good]"),
        ((15.5, 15, 13.5), "15.0 / 13.5 [fair]"),
        ((15, 10.7, 11), "11.0 / 10.7 [fair]"),
        ((15, 10.5, 11), "11.0 / 10.5 [poor]"),
        ((15, 5.2, 11), "11.0 / 5.2 [weak]"),
        ((15, 14, "overflow"), "14.0 / 0.0 (1 failed) [bad]"),
        (
            (14, "out_of_range_wrong", "skipped", "undecided"),
            "14.0 / 14.0 (1 off range, 2 unmeasured) [odd]",
        ),
        ((15, 0.5, "overflow"), "0.0 / 0.0 (2 failed, 1 of them wrong) [bad]"),
        (("out_of_range",), "– (the truth is out of range)"),
        (("out_of_range_wrong",), "– (1 off range) [odd]"),
        (("unsupported",), "– (1 unmeasured)"),
    ],
)
def test_a_cell_has_the_median_and_the_fewest_digits(tmp_path, digits, cell):
    [grid] = found(Table, by_region(tmp_path, rows("a", *digits)))
    assert read(grid)[0][1] == cell
    assert grid.cells[0][1].tone in {"", *(entry.tone for entry in grid.key)}


def test_each_cell_stands_under_its_algorithm_and_beside_its_region(tmp_path):
    content = rows("a", 15, 15) + rows("b", 14) + rows("b", 5, region="s")
    sections = by_region(tmp_path, [*content, row("a", dtype="float32")])
    double, single = found(Table, sections)
    assert double.headers == ["Region", "a", "b"]
    assert read(double) == [
        ["r (2 values)", "15.0 / 15.0 [good]", "14.0 / 14.0 [good]"],
        ["s (1 value)", "", "5.0 / 5.0 [weak]"],
    ]
    assert read(single) == [["r (1 value)", "6.9 / 6.9 [good]"]]
    assert [s.title for s in found(Section, sections) if s.folded] == ["In float32"]


def test_a_large_table_is_split_and_says_what_it_leaves_out(tmp_path):
    content = [row(f"a{k}") for k in range(10)] + [row("a0", region=f"r{k}") for k in range(41)]
    sections = by_region(tmp_path, content)
    assert [(len(t.headers), len(t.rows)) for t in found(Table, sections)] == [(9, 40), (3, 40)]
    assert words(sections)[-1] == "errors.csv has 2 more regions."


def test_a_finite_number_for_an_overflow_is_drawn_as_a_failure(tmp_path):
    [curves] = found(Picture, by_region(tmp_path, [row(), row(x="100.0", **FINITE)]))
    assert curves.draw(Style()).axes[0].lines[1].get_xdata().tolist() == [100]


def lattice(**cells):
    return [row(n=n, x=x, **cells) for n in (1, 10, 100) for x in ("0.1", "1.0", "10.0")]


def test_the_pictures_say_what_they_show_and_what_they_leave_out(tmp_path):
    def pictures(content):
        return found(Picture, by_region(tmp_path, content))

    curves, plane = pictures([*lattice(), row(x="0.0"), row(dtype="float32", x="0.0")])
    assert (curves.name, plane.name) == ("errors_polynomial", "map_polynomial")
    assert "over all the run's α" in curves.caption
    assert "leave out 1 value." in curves.caption

    curves, _ = pictures([*lattice(region="map"), row(error=1e9)])
    assert "on the lattice" in curves.caption
    assert "leave out" not in curves.caption
    assert curves.draw(Style()).axes[0].lines[0].get_ydata().tolist() == [1, 1, 1]

    assert [p.name for p in pictures(lattice(quantity="gauss", index=0))] == ["errors_gauss"]
    assert [p.name for p in pictures(lattice()[:6])] == ["errors_polynomial"]
    two_abscissas = [point for point in lattice() if point.x != "10.0"]
    assert [p.name for p in pictures(two_abscissas)] == ["errors_polynomial"]
    assert pictures([row(x="0.0")]) == []


def test_a_row_with_no_error_is_not_drawn(tmp_path):
    assert found(Picture, by_region(tmp_path, rows("a", "unsupported"))) == []


def test_the_key_gives_the_digits_at_which_a_colour_changes(tmp_path):
    [grid] = found(Table, by_region(tmp_path, [row()]))
    assert [entry.text for entry in grid.key[:4]] == [
        "fewest digits ≥ 13.6",
        "fewest digits ≥ 10.6",
        "fewest digits ≥ 5.3",
        "below 5.3",
    ]


def test_a_region_is_defined_in_its_own_row(tmp_path):
    content = [row(region=name) for name in ("r", "r (short)", "elsewhere")]
    info = {"command": "search", "regions": {"r": "x is small", "r (short)": "", "elsewhere": ""}}
    [grid] = found(Table, by_region(tmp_path, content, info))
    assert [cells[0].note.partition(";")[0] for cells in grid.cells] == [
        "x is small",
        "a simpler point nearby, with the same failure or at least half the error",
        "reached by a climb that left its region",
    ]

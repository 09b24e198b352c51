import pytest
from by_hand import FINITE, ZERO, found, read, row, rows, stored

from laguerre_lab.harness.formats.rows import FaultRow
from laguerre_lab.reports.document import Code, Picture, Section, Table, Text
from laguerre_lab.reports.sections import errors


def by_region(folder, content):
    run = stored(folder, content)
    return [errors.by_region(run, run.summary)]


@pytest.mark.parametrize(
    ("digits", "cell"),
    [
        # float64 has 15.65 digits. Good is above 87% of them, and fair above 68%.
        ((15.5, 15, 13.7), "15.0 / 13.7 [good]"),
        ((15.5, 15, 13.5), "15.0 / 13.5 [fair]"),
        ((15, 10.7, 11), "11.0 / 10.7 [fair]"),
        ((15, 10.6, 11), "11.0 / 10.6 [poor]"),
        ((15, 14, "overflow"), "14.0 / 0.0 (1 failed) [bad]"),
        (
            (14, "out_of_range_wrong", "skipped", "undecided"),
            "14.0 / 14.0 (1 off range, 2 unmeasured) [good]",
        ),
        ((15, 0.5, "overflow"), "0.0 / 0.0 (2 failed, 1 of them wrong) [bad]"),
        (("out_of_range",), "– (out of range)"),
        (("unsupported",), "– (1 unmeasured)"),
    ],
)
def test_a_cell_has_the_median_and_the_fewest_digits(tmp_path, digits, cell):
    [grid] = found(Table, by_region(tmp_path, rows("a", *digits)))
    assert read(grid) == [[f"r ({len(digits)} rows)", cell]]


def test_each_cell_stands_under_its_algorithm_and_beside_its_region(tmp_path):
    content = rows("a", 15, 15) + rows("b", 14) + rows("b", 5, region="s")
    sections = by_region(tmp_path, [*content, row("a", dtype="float32")])
    double, single = found(Table, sections)
    assert double.headers == ["Region", "a", "b"]
    assert read(double) == [
        ["r (2 rows)", "15.0 / 15.0 [good]", "14.0 / 14.0 [good]"],
        ["s (1 rows)", "", "5.0 / 5.0 [poor]"],
    ]
    assert read(single) == [["r (1 rows)", "6.9 / 6.9 [good]"]]
    assert [s.title for s in found(Section, sections) if s.folded] == ["float32"]


def test_a_large_table_is_split_and_says_what_it_leaves_out(tmp_path):
    content = [row(f"a{k}") for k in range(10)] + [row("a0", region=f"r{k}") for k in range(41)]
    sections = by_region(tmp_path, content)
    assert [(len(t.headers), len(t.rows)) for t in found(Table, sections)] == [(10, 40), (2, 40)]
    assert found(Text, sections)[-1].text == "2 more regions are in errors.csv."


def test_the_worst_points_come_with_their_commands(tmp_path):
    content = [row("a", 3.0), row("a", 40.0, n=9, region="s"), row("a", "overflow", n=5, x="9e+99")]
    overall, each = found(Table, [errors.worst_points(stored(tmp_path, content))])
    assert read(overall) == [
        ["a (s)", "40 (80 ulp)", "laguerre-lab study A --n 9 --alpha 0.0 --x 1.0"],
        ["a (r)", "overflow [bad]", "laguerre-lab study A --n 5 --alpha 0.0 --x 9e+99"],
    ]
    assert [error for _, error, _ in read(each)] == ["3 (6 ulp)", "overflow [bad]", "40 (80 ulp)"]


def test_a_wrong_value_is_among_the_worst_points_with_the_truth(tmp_path):
    run = stored(tmp_path, [row(error=3.0), row(**ZERO), row(**FINITE)])
    [grid] = found(Table, [errors.worst_points(run)])
    assert [error for _, error, _ in read(grid)] == [
        "3 (6 ulp)",
        "wrong: 0 for 0.092 [bad]",
        "wrong: 42 for 2.0e1016 [bad]",
    ]


def test_a_finite_number_for_an_overflow_is_drawn_as_a_failure(tmp_path):
    run = stored(tmp_path, [row(), row(x="100.0", **FINITE)])
    [curves] = found(Picture, errors.against_arguments(run))
    assert curves.draw().axes[0].lines[1].get_xdata().tolist() == [100]


def test_a_fault_is_shown_once_with_the_number_of_rows_that_it_struck(tmp_path):
    place = {
        "algorithm": "a",
        "quantity": "polynomial",
        "dtype": "float64",
        "alpha": "0.0",
        "x": "1.0",
    }
    faults = [
        FaultRow(**place, n=n, status="error", detail="boom", traceback="here") for n in (4, 5)
    ]
    run = stored(
        tmp_path, rows("a", 15, "error", "error", "error") + rows("b", "error"), faults=faults
    )
    assert errors.faults(run)[0].blocks == [
        Text(
            "a (polynomial) has 3 rows with status error. "
            "In float64 at n = 4, α = 0.0, x = 1.0: boom"
        ),
        Code("here"),
    ]


def test_three_tracebacks_of_a_kind_are_shown_and_do_not_crowd_out_another_target(tmp_path):
    def fault(algorithm, line):
        place = {"quantity": "polynomial", "dtype": "float64", "n": 1, "alpha": "0.0", "x": "1.0"}
        where = f"{algorithm}, line {line}"
        return FaultRow(algorithm=algorithm, status="error", detail="", traceback=where, **place)

    faults = [*(fault("a", line) for line in range(1, 6)), fault("b", 1)]
    run = stored(tmp_path, [row("a", "error"), row("b", "error")], faults=faults)
    shown = [code.text for code in found(Code, errors.faults(run))]
    assert shown == ["a, line 1", "a, line 2", "a, line 3", "b, line 1"]


def lattice(**cells):
    return [row(n=n, x=x, **cells) for n in (1, 10, 100) for x in ("0.1", "1.0", "10.0")]


def test_the_pictures_say_what_they_show_and_what_they_leave_out(tmp_path):
    def pictures(content):
        return found(Picture, errors.against_arguments(stored(tmp_path, content)))

    curves, plane = pictures([*lattice(), row(x="0.0"), row(dtype="float32", x="0.0")])
    assert (curves.name, plane.name) == ("errors_polynomial", "map_polynomial")
    assert "over all the run's α" in curves.caption
    assert "1 rows do not fit" in curves.caption

    curves, _ = pictures([*lattice(region="map"), row(error=1e9)])
    assert "on the lattice" in curves.caption
    assert "do not fit" not in curves.caption
    assert curves.draw().axes[0].lines[0].get_ydata().tolist() == [1, 1, 1]

    assert [p.name for p in pictures(lattice(quantity="gauss", index=0))] == ["errors_gauss"]
    assert [p.name for p in pictures(lattice()[:6])] == ["errors_polynomial"]
    two_abscissas = [point for point in lattice() if point.x != "10.0"]
    assert [p.name for p in pictures(two_abscissas)] == ["errors_polynomial"]
    assert pictures([row(x="0.0")]) == []


def test_a_row_with_no_error_is_not_drawn(tmp_path):
    assert errors.against_arguments(stored(tmp_path, rows("a", "unsupported"))) == []


def test_worst_points_that_are_left_out_are_counted(tmp_path, monkeypatch):
    def notes(algorithms):
        section = errors.worst_points(stored(tmp_path, [row(name) for name in algorithms]))
        return [text.text for text in found(Text, [section])[1:]]

    monkeypatch.setattr(errors, "_MOST_WORST", 2)
    assert (notes("ab"), notes("abc")) == ([], ["1 more are in errors.csv."])


def test_the_worst_points_of_the_main_type_and_quantities_are_not_folded_away(tmp_path):
    def shown(*content):
        sections = found(Section, errors.worst_points(stored(tmp_path, content)).blocks)
        return {section.title: not section.folded for section in sections}

    slope = row(quantity="function_derivative")
    assert shown(slope) == {"function_derivative, float64": True}
    assert shown(slope, row(), row(dtype="float32"), row(dtype="float32", region="s")) == {
        "function_derivative, float64": False,
        "polynomial, float64": True,
        "polynomial, float32": False,
    }

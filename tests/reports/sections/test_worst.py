from by_hand import FINITE, ZERO, found, read, row, rows, stored, words

from laguerre_lab.harness.formats.rows import FaultRow
from laguerre_lab.reports.document import Code, Section, Table, Text
from laguerre_lab.reports.sections import worst


def test_the_worst_points_come_with_their_values_and_their_commands(tmp_path):
    far = row("a", 40.0, n=9, region="s", value="1.25", reference="1.2500000000000089e+0")
    content = [row("a", 3.0), far, row("a", "overflow", n=5, x="9e+99", value="inf")]
    overall, each = found(Table, [worst.worst_points(stored(tmp_path, content))])
    assert read(overall) == [
        [
            "a (s)",
            "40 (14.1 digits; 80 ulp)",
            "1.250000000000000 for 1.250000000000009",
            "laguerre-lab study A --n 9 --alpha 0.0 --x 1.0",
        ],
        [
            "a (r)",
            "failed (it gave ±inf for a value that fits) [bad]",
            "inf for 1.0",
            "laguerre-lab study A --n 5 --alpha 0.0 --x 9e+99",
        ],
    ]
    assert [cells[1].text for cells in each.cells] == ["3", "failed", "40"]


def test_a_huge_error_in_ulps_is_said_to_be_beside_a_root(tmp_path):
    content = [row(error=2.0, ulp_error=5.7e18, rel_error=3e3, value="3e-16", reference="1e-19")]
    [grid] = found(Table, [worst.worst_points(stored(tmp_path, content))])
    assert read(grid)[0][1:3] == [
        "2 (15.4 digits; 5.7e+18 ulp, beside a root)",
        "3.0e-16 for 1.0e-19",
    ]


def test_a_wrong_value_is_among_the_worst_points_with_the_truth(tmp_path):
    run = stored(tmp_path, [row(error=3.0), row(**ZERO), row(**FINITE)])
    [grid] = found(Table, [worst.worst_points(run)])
    assert [cells[2] for cells in read(grid)[1:]] == [
        "wrong: 0 for 0.092",
        "wrong: 42 for 2.0e1016",
    ]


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
    assert worst.faults(run)[0].blocks == [
        Text(
            "a (polynomial) has 3 values with status error. "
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
    shown = [code.text for code in found(Code, worst.faults(run))]
    assert shown == ["a, line 1", "a, line 2", "a, line 3", "b, line 1"]


def test_worst_points_that_are_left_out_are_counted(tmp_path, monkeypatch):
    def notes(algorithms):
        section = worst.worst_points(stored(tmp_path, [row(name) for name in algorithms]))
        return words([section])

    monkeypatch.setattr(worst, "_MOST_WORST", 2)
    assert (notes("ab"), notes("abc")) == ([], ["errors.csv has 1 more."])


def test_only_the_first_quantity_in_the_main_type_is_not_folded_away(tmp_path):
    content = [row(quantity="function"), row(dtype="float32"), row()]
    sections = found(Section, worst.worst_points(stored(tmp_path, content)).blocks)
    assert {section.title: section.folded for section in sections} == {
        "Of the Laguerre polynomial L of degree n": False,
        "In float32": True,
        "Of the Laguerre function exp(−x/2)·L": True,
    }

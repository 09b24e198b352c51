from by_hand import FINITE, ZERO, claim, info_of, lines, row, rows, stored, table, words

from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.harness.measure.summary import summarise, with_outcomes
from laguerre_lab.reports import terminal
from laguerre_lab.reports.answers import paper


def measurement(errors, **info):
    text = terminal.measurement_text(
        with_outcomes(table(errors)), summarise, info_of(errors) | info
    )
    return lines(text)


def test_a_few_rows_are_listed_in_order_of_their_points():
    errors = [row("a", 3.0, x="10.0"), row("a", "error", x="9.0", value=None, detail="boom")]
    assert measurement(errors, notes=["Mind this."]) == [
        "algorithm n alpha x value rel_error ulp_error scaled_error status",
        "a 1 0.0 9.0 inf inf inf error",
        "a 1 0.0 10.0 1.0 6.66e-16 6 3 ok",
        "a: error: boom",
        "Mind this.",
    ]


def test_many_rows_are_summarised_by_algorithm_and_region_with_the_worst_point():
    errors = rows("a", *[14] * 30, 15) + rows("a", 12, region="s", n=7)
    errors += rows("b", 9, 8, 7, "overflow", *["out_of_range_wrong"] * 2, *["skipped"] * 3)
    assert measurement(errors) == [
        "algorithm rows failed of them wrong off range not measured "
        "median digits fewest digits worst ulps",
        "a 32 0 0 0 0 14 12 9.01e+03",
        "b 9 1 0 2 3 7.5 0 inf",
        "median / fewest digits a b",
        "r 14.0 / 14.0 7.5 / 0.0",
        "s 12.0 / 12.0 -",
        "worst of scaled error to reproduce",
        "a 4.5e+03 laguerre-lab study A --n 7 --alpha 0.0 --x 1.0",
        "b 4.5e+08 laguerre-lab study B --n 1 --alpha 0.0 --x 1.0",
        "b overflow laguerre-lab study B --n 1 --alpha 0.0 --x 1.0",
    ]


def test_float_types_are_never_pooled():
    errors = [*rows("a", *[14] * 40), row("a", dtype="float32", region="s")]
    assert measurement(errors, command="score")[1:3] == [
        "float64 a 40 0 0 0 0 14 14 90.1",
        "float32 a 1 0 0 0 0 6.92 6.92 2",
    ]


def test_verify_lists_its_failures_and_ends_with_the_answers(tmp_path):
    checks = [CheckRow("g", "u", True), *(CheckRow("h", f"v{k}", False, "why") for k in range(14))]
    run = stored(
        tmp_path, [row()], {"passed": False}, checks=checks, claims=[claim("r", "refuted")]
    )
    text = terminal.verification_text(run)
    assert lines(text)[0].endswith("Checks that hold: g 1/1, h 0/14.")
    assert lines(text)[12:15] == [
        "FAILED h: v11: why",
        "2 more are in the table of checks.",
        "FAILED: 1 of 15 checks hold",
    ]
    assert " ".join(text.split()).endswith(" ".join(words(paper.answers(run))))


def test_a_search_lists_failures_first_and_then_the_largest_errors():
    found = ["out_of_range_wrong", 0.0, "overflow", 50.0, "out_of_range"]
    errors = [row("a", error, n=n) for n, error in enumerate(found)]
    info = info_of(errors) | {"arguments": {"metric": "ulp_error"}}
    listed = lines(terminal.witnesses_text(with_outcomes(table(errors)), info))[1:]
    assert [line.partition(" laguerre-lab")[0] for line in listed] == [
        "r overflow inf",
        "r ok 100",
        "r ok 0",
        "r out_of_range_wrong -",
    ]


def test_rows_of_several_types_say_which_they_are():
    assert [line.split()[1] for line in measurement([row(), row(dtype="float32")])] == [
        "dtype",
        "float32",
        "float64",
    ]


def test_a_wrong_value_is_listed_with_the_truth():
    listed = measurement([row(error=1e20, value="1e+61"), row(**ZERO), row(**FINITE)])[1:]
    words = [line.partition(" wrong: ")[2] for line in listed]
    assert words == ["1.0e61 for 1.0", "0 for 0.092", "42 for 2.0e1016"]


def test_a_scored_file_has_its_wrong_values_counted_and_located():
    _, totals, *_, worst = measurement([*rows("a", *[14] * 40), row(**FINITE)], command="score")
    assert totals == "a 41 1 1 0 0 14 0 inf"
    assert worst == "a wrong: 42 for 2.0e1016 (n = 1, alpha = 0.0, x = 1.0 in the scored file)"


def test_a_search_lists_a_finite_number_for_an_overflow_first():
    errors = [row(error=50.0), row(n=2, **FINITE)]
    info = info_of(errors) | {"arguments": {"metric": "ulp_error"}}
    first = lines(terminal.witnesses_text(with_outcomes(table(errors)), info))[1]
    assert first.startswith("r wrong: 42 for 2.0e1016")

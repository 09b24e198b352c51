from by_hand import found, read, row, rows, stored

from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.reports.document import Table
from laguerre_lab.reports.sections import record


def test_a_gate_is_folded_away_only_if_all_of_it_passed(tmp_path):
    checks = [
        CheckRow("g", "a", True, "x"),
        CheckRow("h", "b", True, "y"),
        CheckRow("h", "c", False, "z"),
    ]
    [section] = record.checks(stored(tmp_path, [row()], checks=checks))
    gates = [(gate.title, gate.folded) for gate in section.blocks[1:]]
    assert gates == [("g: 1 of 1 as recorded", True), ("h: 1 of 2 as recorded", False)]
    assert read(found(Table, [section])[1]) == [
        ["b", "as recorded [good]", "y"],
        ["c", "FAILED [bad]", "z"],
    ]


def test_the_statuses_are_counted_and_explained(tmp_path):
    info = {"arguments": {"seed": 0, "x": None}}
    run = stored(tmp_path, rows("a", 15, "overflow", 14), info)
    facts, statuses, _ = map(read, found(Table, [record.provenance(run)]))
    assert facts[0] == ["Command", "study (seed = 0)"]
    assert statuses == [
        ["ok", "2", "measured"],
        ["overflow", "1", "it gave ±inf for a value that fits"],
    ]


def test_a_gates_passes_are_counted(tmp_path):
    [section] = record.checks(stored(tmp_path, [row()], checks=[CheckRow("g", "s", True)] * 3))
    assert section.blocks[1].title == "g: 3 of 3 as recorded"


def test_a_wrong_value_is_not_counted_under_its_stored_status_too(tmp_path):
    run = stored(tmp_path, rows("a", 15, 0.5, 0.2, "underflow"))
    ok, wrong = read(found(Table, [record.provenance(run)])[1])
    assert (ok[:2], wrong[:2]) == (["ok", "1"], ["wrong", "3"])
    assert wrong[2].endswith("ok (2) or underflow (1)")


def test_each_table_that_has_rows_is_linked(tmp_path):
    run = stored(tmp_path, rows("a", 15, 14), checks=[CheckRow("g", "s", True)], faults=[])
    [grid] = found(Table, [record.files(run)])
    assert [(cells[0].link, cells[2].text) for cells in grid.cells] == [
        ("errors.csv", "2"),
        ("checks.csv", "1"),
    ]

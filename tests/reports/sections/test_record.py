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
    gates = [(gate.title, gate.folded) for gate in section.blocks]
    assert gates == [("g: 1 of 1 passed", True), ("h: 1 of 2 passed", False)]
    assert read(found(Table, [section])[1]) == [
        ["b", "y", "passed [good]"],
        ["c", "z", "FAILED [bad]"],
    ]


def test_the_statuses_are_counted_and_explained(tmp_path):
    info = {"arguments": {"seed": 0, "x": None}, "regions": {"r": "here", "mine": ""}}
    run = stored(tmp_path, rows("a", 15, "overflow", 14), info)
    facts, statuses, _, regions = map(read, found(Table, [record.provenance(run)]))
    assert facts[0] == ["Command", "study (seed = 0)"]
    assert statuses == [
        ["ok", "2", "measured"],
        ["overflow", "1", "it gave ±inf for a value that fits"],
    ]
    assert regions == [["r", "here"]]


def test_a_gates_passes_are_counted(tmp_path):
    [section] = record.checks(stored(tmp_path, [row()], checks=[CheckRow("g", "s", True)] * 3))
    assert section.blocks[0].title == "g: 3 of 3 passed"


def test_a_wrong_value_is_not_counted_under_its_stored_status_too(tmp_path):
    run = stored(tmp_path, rows("a", 15, 0.5, 0.2, "underflow"))
    ok, wrong = read(found(Table, [record.provenance(run)])[1])
    assert (ok[:2], wrong[:2]) == (["ok", "1"], ["wrong", "3"])
    assert wrong[2].endswith("ok (2) or underflow (1)")

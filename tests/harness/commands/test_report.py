from by_hand import ZERO, row, stored

from laguerre_lab.harness.formats import tables
from laguerre_lab.reports.ranking import worst_rows


def test_a_large_run_keeps_the_values_that_are_shown_and_few_others(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_CHUNK", 500)
    content = [row(n=9, **ZERO)] * 2200 + [row(n=3, **ZERO | {"reference": "7.0"})] * 300
    errors = stored(tmp_path, content).errors
    assert worst_rows(errors, ["algorithm"])["reference"].tolist() == ["7.0"]
    assert (errors["reference"] != "").sum() == 1000 + 3  # one for each later piece

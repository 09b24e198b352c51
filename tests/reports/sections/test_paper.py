from by_hand import found, read, row, stored

from laguerre_lab.harness.formats.rows import ClaimRow, FigureRow
from laguerre_lab.reports.document import Picture, Table, Text
from laguerre_lab.reports.sections import paper

CLAIMS = [
    ClaimRow(
        claim="c",
        verdict=verdict,
        expected="confirmed",
        paper_says="says",
        measured="seen",
        section="2",
    )
    for verdict in ("confirmed", "corrected", "refuted", "not_run")
]


def test_a_verdict_that_was_not_expected_says_so(tmp_path):
    [grid] = found(Table, paper.claims(stored(tmp_path, [row()], claims=CLAIMS)))
    assert read(grid)[0] == ["c (§2)", "says", "seen", "confirmed [good]"]
    assert [cells[-1] for cells in read(grid)[1:]] == [
        "corrected (expected confirmed) [fair]",
        "refuted (expected confirmed) [bad]",
        "not run",
    ]


def test_each_figure_is_drawn_from_its_own_rows(tmp_path):
    points = [
        FigureRow(
            figure=number, panel=paper.FIGURES[number - 1].panels[0].key, series="s", x=4, y=y
        )
        for number, y in ((6, 0.5), (7, 0.25))
    ]
    sections = paper.figures(stored(tmp_path, [row()], claims=CLAIMS, paper_figures=points))
    drawn = {
        p.name: p.draw().axes[0].lines[0].get_xydata().tolist() for p in found(Picture, sections)
    }
    assert drawn == {"paper_6": [[4, 0.5]], "paper_7": [[4, 0.25]]}
    assert found(Text, sections) == []
    without = paper.figures(stored(tmp_path, [row()], claims=CLAIMS))
    assert found(Text, without) == [Text("They are left to the standard profile.")]

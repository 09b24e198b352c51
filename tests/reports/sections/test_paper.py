from by_hand import claim, found, read, row, stored, words

from laguerre_lab.harness.formats.rows import FigureRow
from laguerre_lab.reports.document import Picture, Table
from laguerre_lab.reports.figures.style import Style
from laguerre_lab.reports.sections import paper

VERDICTS = ("confirmed", "corrected", "refuted", "not_run")
CLAIMS = [claim("c", verdict, expected="confirmed") for verdict in VERDICTS]


def curve(number, y=0.5):
    panel = paper.FIGURES[number - 1].panels[0].key
    return FigureRow(figure=number, panel=panel, series="s", x=4, y=y)


def test_a_verdict_that_was_not_expected_says_so(tmp_path):
    sections = paper.claims(stored(tmp_path, [row()], claims=CLAIMS))
    amended, confirmed, left = map(read, found(Table, sections))
    assert confirmed == [["c (§2; c)", "true as printed [good]", "says", "seen", "claims.csv"]]
    assert [cells[1] for cells in amended + left] == [
        "false (but recorded as confirmed) [bad]",
        "true once corrected (but recorded as confirmed) [fair]",
        "not run in this profile",
    ]
    assert "1 false, 1 true once corrected, 1 true as printed, 1 not run" in words(sections)[0]


def test_a_correction_is_stated_and_the_evidence_is_linked_if_the_run_has_it(tmp_path):
    def cells(**tables):
        run = stored(tmp_path, [row()], claims=[claim("u2_error", "corrected")], **tables)
        return found(Table, paper.claims(run))[0].cells[0]

    *_, correction, evidence = cells(paper_figures=[curve(7)])
    assert "discrete L² norm" in correction.text
    assert (evidence.link, cells(paper_figures=[curve(6)])[-1].link) == ("#paper_7", "claims.csv")


def test_each_figure_is_drawn_from_its_own_rows(tmp_path):
    points = [curve(6), curve(7, 0.25)]
    sections = paper.figures(stored(tmp_path, [row()], claims=CLAIMS, paper_figures=points))
    drawn = {
        picture.name: picture.draw(Style()).axes[0].lines[0].get_xydata().tolist()
        for picture in found(Picture, sections)
    }
    assert drawn == {"paper_6": [[4, 0.5]], "paper_7": [[4, 0.25]]}
    assert words(sections) == []
    without = paper.figures(stored(tmp_path, [row()], claims=CLAIMS))
    assert words(without) == ["They are left to the standard profile."]

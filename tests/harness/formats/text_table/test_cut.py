from pathlib import Path

import pytest

from laguerre_lab.harness import study
from laguerre_lab.harness.formats.text_table.cut import looks_cut
from laguerre_lab.harness.formats.text_table.reader import read_table


@pytest.mark.parametrize(
    ("cells", "is_cut"),
    [
        ("0.12345678901234568 8.24", True),
        ("0.12345678901234568 8.24123456789012", False),
        ("1.2345670E+00 8.2412345E+0", True),
        ("1.2345670 8.241234", True),
        ("1.2345671 8.241234", False),
        ("0x1.3c0ca428c59fbp+0 0x1.07b8312345678", True),
        ("0.12345678901234568 8.24 0.22345678901234568 8.24", False),
        ("1e-3 1e-2 5", False),
        ("8.24", False),
    ],
)
def test_the_last_cell_is_held_against_those_above_it(here, cells, is_cut):
    text = "\n".join(["n,x", *(f"1,{cell}" for cell in cells.split())])
    for end, expected in (("", is_cut), ("\n", False), (" ", False), ("\n# end", False)):
        Path("points").write_text(text + end)
        assert looks_cut(read_table("points", required=["n", "x"]), chosen=True) is expected


def test_a_study_names_the_cut_line_of_its_points(here):
    Path("points").write_text("n,alpha,x\n1,0,0.12345678901234568\n1,0,8.24")
    [note] = study("modified", points="points").info["notes"]
    assert note.startswith("points, line 3 may have been cut short")

import re

import pytest

from laguerre_lab.harness.errors import InputError

ROWS = "10,0.5,0.25,-1.5\n2,0,3,1e-300\n"


@pytest.mark.parametrize(
    ("text", "regions"),
    [
        (ROWS, None),
        ("\ufeff" + ROWS.replace("\n", ",\r\n"), None),
        ("Results of 3 May\n\n# Created by Octave\n" + ROWS, None),
        ("sep=;\n" + ROWS.replace(",", ";").replace(".", ","), None),
        ("10.0\t0.5\t0.25\t-1.5\n2.0\t0.0\t3.0\t1.0e-300\n", None),
        ("   10  0.500   2.5E-001  -1.50  \n    2  0.000  3.000  1.0E-300\n", None),
        ("10,0.5,0.25,low,-1.5\n2,0,3,high,1e-300\n", ["low", "high"]),
        ("10,0.5,0.25,0,-1.5\n2,0,3,0,1e-300\n", ["", ""]),
        ("10 0.5 0.25 nan -1.5\n2 0 3 nan 1e-300\n", ["", ""]),
        ("10,0.5,0.25,1,-1.5\n2,0,3,2.0e0,1e-300\n", ["1", "2"]),
    ],
)
def test_every_row_is_read_by_position(read, text, regions):
    table = read(text)
    assert table.integers("n").tolist() == [10, 2]
    found = [table.floats(name).tolist() for name in ("alpha", "x", "value")]
    assert found == [[0.5, 0], [0.25, 3], [-1.5, 1e-300]]
    assert table.columns.get("region") == regions
    assert bool(table.notes) == (regions not in (None, ["low", "high"]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("l0,0.5,0.25,-1.5\n" + ROWS, "line 1: this could be a title, a header or a damaged row"),
        ("10,0.5\n" + ROWS, "line 1: this could be a title"),
        ("z,k,a,L\n" + ROWS, "line 1: this could be a title"),
        ("# x n a L\n" + ROWS, "line 1: the header has no alpha or value"),
        ("0,1,2,3\n" + ROWS, "line 1: this could be a row, or the columns' numbers"),
        ("#N/A,0.5,0.25,-1.5\n" + ROWS, "line 1, column n: '#N/A'"),
        ("10,0.25,-1.5\n", "3 columns and no header"),
        ("10,0.5,0.25,1,2,3\n", "6 columns and no header"),
        (ROWS.replace("\n", ",0.01\n"), "either of the last two could be the value"),
        (ROWS + "3,0,1\n", "line 3: 3 cells, but the first row has 4"),
        ("n,a,x,value\n" + ROWS, "the header has no alpha"),
        ("# alpha = 2\nn,x,value\n1,3,0\n", "the header has no alpha"),
    ],
)
def test_nothing_ambiguous_is_guessed(read, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text, optional=["x"]).integers("n")

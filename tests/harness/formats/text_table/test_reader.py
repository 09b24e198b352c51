import math
import pickle
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from text_tables import HEADER, NAMES

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.text_table import lines, reader
from laguerre_lab.harness.formats.text_table.reader import read_table

CLEAN = HEADER + "1000,0.5,0.001,-0.25\n2,-0.5,1.125,1e-300\n0,0,3,inf\n"
EXPECTED = [[1000, 2, 0], [0.5, -0.5, 0], [0.001, 1.125, 3], [-0.25, 1e-300, math.inf]]


def numbers(table):
    return [table.integers("n").tolist(), *(table.floats(name).tolist() for name in NAMES[1:])]


def each_line(change):
    return "".join(change(line.split(",")) + "\n" for line in CLEAN.splitlines())


SAVED = {
    "clean": CLEAN,
    "no last newline": CLEAN.rstrip(),
    **{
        f"delimiter {mark!r}": CLEAN.replace(",", mark) for mark in (";", "\t", "   ", ", ", "\t\t")
    },
    **{f"decimal commas {mark!r}": CLEAN.replace(",", mark).replace(".", ",") for mark in ";\t "},
    "quoted decimal commas": each_line(
        lambda cells: '"' + '","'.join(cells).replace(".", ",") + '"'
    ),
    "quotes and spaces": each_line(lambda cells: '  "' + '"  "'.join(cells) + '" '),
    "upper case": CLEAN.upper(),
    "greek": CLEAN.replace("alpha", "α"),
    "reversed": each_line(lambda cells: ",".join(cells[::-1])),
    "unknown columns": each_line(lambda cells: ",".join(["", *cells, '"a, ""b"""'])),
    "a note of two lines": each_line(
        lambda cells: ",".join([*cells, "note" if cells == NAMES else '"a,\n# b"'])
    ),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "trailing delimiters in rows": HEADER + CLEAN[len(HEADER) :].replace("\n", ",,\n"),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "latin-1": ("Résultats\x85\n" + CLEAN).encode("latin-1"),
    **{
        f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n \n")
    },
    "empty rows": CLEAN.replace("\n", "\n,,,\n"),
    "title": 'Table of n alpha x value\nRun 3, 5" disk\n\n' + CLEAN,
    "comments": "# n, alpha, x, value\n% by hand\n" + CLEAN + '# 1,2,3,4\n! "done\n',
    "header behind a mark": "# " + CLEAN,
    "savetxt": "# " + HEADER + CLEAN[len(HEADER) :].replace(",", " "),
    "sep": "sep=:\n" + CLEAN.replace(",", ":"),
    "ruled": each_line(lambda cells: f"| {' | '.join(cells)} |").replace("\n", "\n|---|---|\n", 1),
    "joined": CLEAN.replace("\n2,", "\n\ufeff" + HEADER + "2,"),
    "fortran": " N ALPHA X VALUE\n 1.0D3 .5 1.0D-3 -.25D0\n 2. -.5 1.125 1.0-300\n 0 0 3 +Inf\n",
    "hex": HEADER + "1e3,0x1p-1,0.001,-0x1p-2\n2.0,-0x.8p0,0x1.2p0,1e-300\n0,0x0p+0,0x3,Inf\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_however_it_is_saved_it_gives_the_same_numbers(read, name):
    assert numbers(read(SAVED[name])) == EXPECTED


@given(
    rows=st.lists(st.tuples(st.integers(0, 10**6), *[st.floats()] * 3), min_size=1, max_size=5),
    order=st.permutations(range(4)),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    spell=st.sampled_from([float.hex, "{:.16E}".format, "{:.20g}".format, format_float]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_tables_read_back(read, rows, order, marks, spell, end, encoding):
    rows = [(1, 0.1, 0.1, 0.1), *rows]  # which shows the decimal mark
    cells = [NAMES] + [
        [str(n), *(spell(v).replace(".", marks[1]) for v in rest)] for n, *rest in rows
    ]
    text = end.join(marks[0].join(row[i] for i in order) for row in cells)
    np.testing.assert_equal(
        numbers(read(text.encode(encoding))), list(map(list, zip(*rows, strict=True)))
    )


def test_rows_keep_their_lines_and_optional_columns_their_text(read):
    text = "title\n\nPart,n,alpha,x,value\nnode,1,0,1,0\n\n# gap\n log_weight ,2,0,1,-0.50\n"
    table = pickle.loads(pickle.dumps(read(text, optional=["part", "dtype"])))
    assert table.lines.tolist() == [4, 7]
    assert table.columns["part"] == ["node", "log_weight"]
    assert "part" in table
    assert "dtype" not in table
    last = table.take([False, True])
    assert (len(last), last.lines[0], last.columns["value"]) == (1, 7, ["-0.50"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "\n1,0,oops,2\n", "values.csv, line 6, column x: 'oops' is not a number"),
        (CLEAN + "1,0,1,*****\n", "line 5, column value: '*****' is Fortran's"),
        (CLEAN + "1,0,1,\n", "line 5, column value: the cell is empty"),
        (CLEAN + "#N/A,0,1,2\n", "line 5, column n: '#N/A'"),
        (CLEAN + "#REF!,#REF!,#REF!,#REF!\n", "line 5, column n: '#REF!'"),
        (CLEAN + "####,0,1,2\n", "line 5, column n: '####'"),
        (CLEAN + "2.5,0,1,2\n", "line 5, column n: '2.5' is not an integer"),
        (CLEAN + "-1,0,1,2\n", "line 5, column n"),
        (CLEAN + "1e999999999,0,1,2\n", "line 5, column n"),
        (CLEAN + "1,0,1," + "7" * 10**6, "line 5, column value: '7777"),
        (CLEAN + "1,0,1\n", "line 5: 3 cells, but the header has 4; it ends before column value"),
        (CLEAN + "1,0,1,2,5\n", "line 5: 5 cells"),
        (CLEAN + "the end\n", "line 5: 1 cell,"),
        (HEADER + "a,b,c,d\n" + CLEAN[len(HEADER) :], "line 2, column n"),
        (HEADER + "1,0,1\n" + CLEAN, "line 2"),
        (
            'n,alpha,x,value,note\n1,0,1,2,"a\n2,0,1,2,b"\n',
            "line 2: a quotation mark is not closed",
        ),
        ("label,n,alpha,x,value\n#1,1,0,1,2\n", "line 2: this could be a comment or a row"),
        ("1,0,1,2\n" + CLEAN, "line 1: a row stands above the header"),
        ("n,alpha,x,value,X\n1,0,1,2,3\n", "line 1: column x appears twice"),
        ("title\nn,alpha,x,result\n1,0,1,2\n", "line 2: the header has no value"),
        ("n;alpha;x;value\n1.000;0,5;1;2\n", "line 2, column n: '1.000' is ambiguous"),
        ("n\talpha\tx\tvalue\n1\t0.5\t1,250\t2\n", "line 2, column x: '1,250' is ambiguous"),
        ("n;alpha;x;value\n1.000;0,5;1;2.5e-8\n", "line 2, column n: '1.000' is ambiguous"),
        ("a,b,c,d\n", "no header"),
        (HEADER, "no rows"),
        ("\n", "is empty"),
        (b"PK\x03\x04", "workbook"),
        (bytes(range(256)), "not a text file"),
    ],
    ids=lambda item: repr(item[-24:]),
)
def test_a_fault_is_named_in_one_line(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        numbers(read(content))
    assert "\n" not in str(caught.value)
    assert len(str(caught.value)) < 400


def test_an_input_may_be_required_to_be_finite(read):
    with pytest.raises(InputError, match="line 2, column x: '1e5' is not a finite float16"):
        read(HEADER + "1,0,1e5,2\n").floats("x", np.float16, finite=True)


def test_a_missing_file_and_the_limits(read, tmp_path, monkeypatch):
    with pytest.raises(InputError, match="cannot read"):
        read_table(tmp_path / "absent.csv", required=NAMES)
    monkeypatch.setattr(reader, "MAX_ROWS", 3)
    assert len(read(CLEAN + "\n# three rows\n")) == 3
    with pytest.raises(InputError, match="4 rows; the limit is 3"):
        read(CLEAN + "1,0,1,2\n")
    monkeypatch.setattr(lines, "MAX_BYTES", 20)
    with pytest.raises(InputError, match="more than 20 bytes"):
        read(CLEAN)

"""A user's text stays text in everything that we write."""

import csv
import re
import subprocess
import sys
from html.parser import HTMLParser

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from texts import TEXTS

from laguerre_lab.harness import report, study
from laguerre_lab.reports import escapes

NAME = r"=<b>$\nope$|[a](b)"
DOCSTRING = "<script>alert(1)</script> **bold** %50"
MESSAGE = "@cmd \x1b[2J ``` <img src=x> \\input{secret}"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links |= {value[:5] for name, value in attributes if name in ("src", "href")}

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    def awkward(alpha, x):
        yield 1
        yield 1 + alpha - x
        yield ((3 + alpha - x) * (1 + alpha - x) - (1 + alpha)) / 2
        raise RuntimeError(MESSAGE)

    awkward.__name__, awkward.__doc__ = NAME, DOCSTRING
    points = {"n": [1, 2, 3] * 4, "alpha": 0, "x": [k / 20 + 0.01 for k in range(12)]}
    points["region"] = "+<i>here</i>"
    return study(awkward, points=points, out=tmp_path_factory.mktemp("awkward"))


def test_in_every_report_and_table(run):
    page = Page((run.folder / "index.html").read_text(encoding="utf-8"))
    assert not page.tags & {"script", "i"}
    assert not any(":" in link for link in page.links - {"data:"})  # it works offline
    assert "img" in page.tags  # so the name went through matplotlib, which would refuse \nope
    for text in (NAME, DOCSTRING, "+<i>here</i>", escapes.printable(MESSAGE)):
        assert text in page.text

    markdown = (run.folder / "summary.md").read_text(encoding="utf-8")
    prose = re.sub(r"\\.|(`+).*?\1", "", markdown, flags=re.DOTALL)
    assert not re.search(r"<(b|i|img|script)\b|\[a\]|\*\*bold|\$|\x1b", prose)
    assert "nope" in prose

    report(run.folder, "latex")
    latex = "".join(file.read_text(encoding="ascii") for file in run.folder.rglob("*.tex"))
    assert not re.search(r"\\nope|\\input(?!\{tables/)|[^\\]%50|\x1b", latex)
    assert r"\textbackslash{}nope" in latex

    for file in run.folder.glob("*.csv"):
        with file.open(newline="", encoding="utf-8") as stream:
            cells = {cell for row in csv.reader(stream) for cell in row}
        assert [cell for cell in cells if re.match(r"[=+@]|-\D", cell)] == []
    assert set(run.errors["algorithm"]) == {NAME}


def test_in_the_terminal_and_in_the_commands_that_we_print(cli, here):
    file = here / "it's $(here).py"
    file.write_text(f"def mine(n, alpha, x):\n    raise RuntimeError({MESSAGE!r})\n")
    out = cli(["study", f"{file.name}:mine", "--regions", "near_zero", "--n", "1,2,3"]).out
    assert "\x1b" not in out
    assert "RuntimeError: @cmd" in cli(re.search(r"laguerre-lab (study .*)", out)[1]).out


@given(word=TEXTS)
def test_a_shell_reads_a_quoted_word_back(word):
    done = subprocess.run(["bash", "-c", f"printf %s {escapes.shell(word)}"], capture_output=True)
    assert done.stdout.decode() == word


@given(text=TEXTS)
def test_latex_gets_ascii_with_no_live_special_character(text):
    written = escapes.latex(text)
    assert written.isascii()
    assert not re.search(r"[#$%&_~^]", re.sub(r"\\.", "", written))


@given(text=st.text("-=+_*#>`~|:.)1 a", min_size=1, max_size=6).map(str.strip).filter(bool))
@example(text="---")
@example(text="-- -")
@example(text="===")
@example(text="1)")
def test_markdown_reads_a_text_back_alone_or_below_a_line(text):
    for above in ("", "above\n"):
        page = Page(MarkdownIt().enable("table").render(above + escapes.markdown(text)))
        assert (page.tags, page.text.strip()) == ({"p"}, above + text)


@pytest.mark.parametrize(
    ("word", "for_cmd"),
    [
        (r"C:\code\mine.py:f", r"C:\code\mine.py:f"),
        ("mine.py:f(x, n)", '"mine.py:f(x, n)"'),
        ("it's & more", '"it\'s & more"'),
        ('a"b', '"a""b"'),
        ("a b\\", r'"a b\\"'),
        ("5 % 2.py:f", '"5 % 2.py:f"'),
    ],
)
def test_on_windows_a_word_is_quoted_for_cmd(monkeypatch, word, for_cmd):
    monkeypatch.setattr(sys, "platform", "win32")
    assert escapes.shell(word) == for_cmd
    assert escapes.with_variables("run", {"CFLAGS": "-O2 -g"}) == 'set "CFLAGS=-O2 -g" && run'

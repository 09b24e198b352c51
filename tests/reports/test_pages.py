"""Each kind of report, in a browser and in LaTeX. `verify`'s own is tried with `verify`."""

import re
import shutil
from xml.etree import ElementTree

import pytest
from readers import compiled, opened
from stored_files import STORED

from laguerre_lab.harness import report, score, search, study

AWKWARD = "$\\x_{" + "long" * 12 + "%#&~^ 名"


def of_study(out):
    grid = {"n": [10, 100, 1000], "alpha": 0, "x": [1e-6, 1e-3, 0.5, 40]}
    return study("standard", "modified", "scipy", **grid, out=out).folder


def of_score(out):
    # L_1 = 1 - x, exactly and with a blunder.
    rows = [
        f"{name},1,0,{x},{1 - x + off}"
        for name, off in (("good", 0), (AWKWARD, 0.125))
        for x in (2, 3, 5)
    ]
    file = out.with_suffix(".csv")
    file.write_text("\n".join(["algorithm,n,alpha,x,value", *rows, ""]), encoding="utf-8")
    return score(file, out=out).folder


def of_search(out):
    return search("standard", regions="near_zero", examples=60, max_degree=200, out=out).folder


def of_format_1(out):
    return report(shutil.copytree(STORED / "run_1", out)).parent


FIRST_WORDS = {
    of_study: r"Which is more accurate\? modified",
    of_score: r"Which is more accurate\? good leads by 1\d\.\d digits",
    of_search: r"What is the worst case\?.*Why\?.*2 \* k \+ alpha \+ 1 - x",
    of_format_1: r"arXiv:2212\.13255.*Does the thesis hold\?",
}


@pytest.fixture(scope="module", params=FIRST_WORDS)
def kind(request, tmp_path_factory):
    return request.param(tmp_path_factory.mktemp("kind") / "run"), FIRST_WORDS[request.param]


@pytest.fixture(scope="module")
def source(kind):
    return report(kind[0], "latex")


def test_it_reads_in_a_browser_and_answers_first(kind):
    folder, answer = kind
    for page in opened(folder):
        assert re.search(answer, page.locator("#overview").inner_text(), re.DOTALL)


def test_its_latex_compiles_and_each_table_does_with_booktabs_alone(source):
    folder = source.parent
    assert compiled(source).startswith(b"%PDF")
    text = source.read_text(encoding="ascii")
    floats = len(re.findall(r"\\begin\{(table|figure)\}", text))
    assert floats == len(re.findall(r"\\caption\{.+\}\\label\{", text)) > 3

    inputs = "".join(
        f"\\input{{tables/{file.name}}}\\newpage\n" for file in folder.glob("tables/*")
    )
    preamble = r"\documentclass{article}\usepackage{booktabs}\textwidth=17cm\textheight=24cm"
    mine = folder / "mine.tex"
    mine.write_text(
        rf"{preamble}\parindent=0pt\begin{{document}}\footnotesize{inputs}\end{{document}}"
    )
    assert compiled(mine).startswith(b"%PDF")


def test_each_figure_comes_at_a_columns_width_in_fonts_that_a_journal_takes(source):
    pictures = list(source.parent.glob("figures/*.png"))
    assert pictures
    for picture in pictures:
        assert ElementTree.parse(picture.with_suffix(".svg")).getroot().get("width") == "244.8pt"
        pdf = picture.with_suffix(".pdf").read_bytes()
        assert b"/MediaBox [ 0 0 244.8 " in pdf
        assert b"/Type3" not in pdf


def test_a_later_run_removes_the_journals_files_and_leaves_the_users_own(tmp_path):
    folder = of_study(tmp_path / "run")
    report(folder, "latex")
    own = [
        folder / "tables" / "mine.tex",
        folder / "figures" / "mine.pdf",
        tmp_path / "outside.tex",
    ]
    for file in own:
        file.write_text("mine")
    with (folder / ".report-files").open("a") as noted:
        noted.write("../outside.tex\ntables/../../outside.tex\n")
    study("modified", quantity="function", n=3, alpha=0, x=1, out=folder)
    left = [file for suffix in ("tex", "pdf", "svg") for file in tmp_path.rglob(f"*.{suffix}")]
    assert sorted(left) == sorted(own)
    assert not list(folder.glob("figures/*polynomial*"))

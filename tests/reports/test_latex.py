from laguerre_lab.reports.document import Cell, Table
from laguerre_lab.reports.latex import fragments


def test_a_small_table_is_a_bare_tabular_at_its_natural_width():
    [(name, text)] = fragments(Table(["a_b", "c"], [[Cell("1%", "x"), "[2]"]], "small", "Caption."))
    assert name == "small"
    assert text.splitlines() == [
        r"\begin{tabular}{ll}",
        r"\toprule",
        r"{a\_\allowbreak{}b} & {c} \tabularnewline",
        r"\midrule",
        r"{1\%} (x) & {{[}2{]}} \tabularnewline",
        r"\bottomrule",
        r"\end{tabular}",
    ]


def test_a_long_table_is_cut_into_pages_and_loses_no_row():
    pieces = fragments(Table(["n"], [[f"row{k}."] for k in range(100)], "long", "Caption."))
    assert [piece.name for piece in pieces] == ["long", "long_2", "long_3"]
    whole = "".join(piece.text for piece in pieces)
    assert [whole.count(f"row{k}.") for k in range(100)] == [1] * 100

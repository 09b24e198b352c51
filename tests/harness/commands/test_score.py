from pathlib import Path

import pandas as pd
import pytest
from scipy.special import eval_genlaguerre, roots_genlaguerre

from laguerre_lab.harness import InputError, grid, load_run, score, study

AXES = {"n": [0, 7, 150], "alpha": [0.1, 2.5], "x": [1e-7, 1 / 3, 41.7, 1e5]}


@pytest.fixture(scope="module")
def filled():
    points = grid(**AXES)[["n", "alpha", "x"]]
    return points.assign(value=eval_genlaguerre(points["n"], points["alpha"], points["x"]))


@pytest.fixture(scope="module")
def direct():
    return study("scipy", **AXES).errors.drop(columns="algorithm")


def saved(table, head="", separator=",", spell=repr, end="\n"):
    rows = [[str(n), *map(spell, map(float, rest))] for n, *rest in table.itertuples(index=False)]
    lines = [separator.join(row) + end for row in [table.columns, *rows]]
    Path("values.csv").write_bytes((head + "".join(lines)).encode())
    return "values.csv"


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"separator": ";", "spell": lambda v: repr(v).replace(".", ","), "end": "\r\n"},
        {"separator": "\t", "spell": float.hex, "head": "\ufeffMy results\n\n# from C\n"},
        {"separator": "   ", "spell": lambda v: f"{v:.16E}".replace("E", "D"), "end": "\n\n"},
    ],
)
def test_a_file_is_measured_like_the_function_that_wrote_it(here, filled, direct, style):
    run = score(saved(filled, **style))
    assert run.errors.drop(columns="algorithm").equals(direct)
    assert run.info["notes"] == []


def test_case_and_order_of_columns_do_not_matter(filled, direct):
    table = filled[["value", "x", "n", "alpha"]].rename(columns=str.upper)
    assert score(table).errors.drop(columns="algorithm").equals(direct)


def test_grid_and_score_from_the_command_line(cli):
    assert (
        cli("grid --n 1 --alpha 0 --x 0.25,3 --quantity polynomial_derivative --out g").status == 0
    )
    head, first, second = Path("g").read_text().splitlines()
    Path("mine.csv").write_text(f"{head},value\n{first},-1\n{second},NaN\n")
    assert cli("score mine.csv --out run").status == 0
    errors = load_run("run").errors
    assert errors[["algorithm", "status"]].to_numpy().tolist() == [
        ["mine", "ok"],
        ["mine", "not_a_number"],
    ]
    assert errors["rel_error"][0] == 0


def test_too_few_digits_are_not_blamed_on_the_algorithm(here, filled):
    table = filled[(filled["n"] > 0) & (filled["x"] < 100)].reset_index(drop=True)
    table.loc[3, "value"] *= 1.01
    table.assign(value=table["value"].map("{:g}".format)).to_csv("short.csv", index=False)
    run = score("short.csv")
    assert "Too few digits" in run.info["notes"][0]
    measured = run.errors[run.errors["status"] != "undecided"]
    assert measured["rel_error"].tolist() == pytest.approx([0.01], rel=1e-3)


def test_a_bad_cell_is_named_by_line_and_column(here):
    Path("bad.csv").write_text("n,alpha,x,value\n1,0,2,-1\n\n1,0,3,oops\n")
    with pytest.raises(InputError, match=r"line 4.*value.*oops"):
        score("bad.csv")


def test_a_rule_is_scored_part_by_part():
    points = grid(quantity="gauss", n=6, alpha=0.5)
    parts = pd.DataFrame(dict(zip(("node", "weight"), roots_genlaguerre(6, 0.5), strict=True)))
    values = [parts.loc[cell] for cell in zip(points["index"], points["part"], strict=True)]
    direct = study("scipy", quantity="gauss", n=6, alpha=0.5).errors.query("part in @parts.columns")
    assert (
        score(points.assign(value=values))
        .errors["ulp_error"]
        .equals(direct["ulp_error"].reset_index(drop=True))
    )


def test_a_spreadsheets_error_is_no_comment(here):
    Path("sheet.txt").write_text("value n alpha x\n-1 1 0 2\n#N/A 1 0 3\n")
    with pytest.raises(InputError, match=r"line 3.*#N/A"):
        score("sheet.txt")


def test_a_rule_is_not_scored_as_a_polynomial():
    table = pd.DataFrame({"n": [1], "alpha": 0, "x": 1, "index": 0, "part": "node", "value": 1})
    with pytest.raises(InputError, match="--quantity gauss"):
        score(table)

import re
from pathlib import Path

import numpy as np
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


@pytest.mark.parametrize(
    ("point", "value", "dtype", "status", "wrong"),
    [
        # L_2(x) is x^2 / 2 to all digits when x is this large.
        ("2,0,1e200", "5.0000000000000001e+399", "float64", "out_of_range", 0),
        ("2,0,3.1e200", "4.8e400", "float64", "out_of_range", 0),
        ("2,0,0x1p1000", "0x1p1999", "float64", "out_of_range", 0),
        ("2,0,1e200", "Inf", "float64", "out_of_range", 0),
        ("2,0,1e200", "5.0100000000000001e+399", "float64", "out_of_range_wrong", 0),
        ("2,0,1e200", "1.2345678901234567e+900", "float64", "out_of_range_wrong", 1),
        ("2,0,1e200", "-5.0000000000000001e+399", "float64", "out_of_range_wrong", 1),
        ("2,0,1e200", f"1e{10**30}", "float64", "out_of_range_wrong", 1),
        ("2,0,1e200", "1e-900", "float64", "out_of_range_wrong", 1),
        ("2,0,1e30", "5e59", "float32", "out_of_range", 0),
        ("2,0,1e30", "5e49", "float32", "out_of_range_wrong", 1),
        ("2,0,1e30", "5e5000", "longdouble", "ok", 1),
        ("2,0,3", "1e900", "float64", "ok", 1),
        ("2,0,3", "1e-900", "float64", "underflow", 1),
        # At alpha = -2 it is x^2 / 2 exactly.
        ("2,-2,1e-200", "5e-401", "float64", "out_of_range", 0),
        ("2,-2,1e-200", "0.0e-999", "float64", "out_of_range", 0),
        ("2,-2,1e-200", "5e-900", "float64", "out_of_range_wrong", 1),
        ("2,-2,0", "5e-900", "float64", "ok", 0),
    ],
)
def test_a_number_beyond_the_type_is_judged_as_written(here, point, value, dtype, status, wrong):
    Path("wide.csv").write_text(f"n,alpha,x,value\n{point},{value}\n")
    run = score("wide.csv", dtype=dtype)
    assert (run.errors["status"].item(), run.summary["wrong"].item()) == (status, wrong)


def test_a_wrong_number_beyond_the_type_is_shown_with_the_truth(cli):
    Path("wide.csv").write_text("n,alpha,x,value\n2,0,1e200,1.2345678901234567e+900\n")
    out = cli("score wide.csv").out
    assert " 1.2345678901234567e+900 " in out
    assert "wrong: 1.2e900 for 5.0e399" in out


# L_1(x) = 1 - x.
WHOLE = "n,alpha,x,value\n1,0,0.1,0.90000000000000002\n1,0,0.7,0.30000000000000004\n"


@pytest.mark.parametrize(
    ("last", "is_cut"),
    [
        ("1,0,9.2412345678901239,-8.24", True),
        ("1,0,9.2412345678901239,-8.", True),
        ("1,0,0.91234567,0.0", True),
        ("1,0,1.2345678901234567e+25,-1.2345678901234567", True),
        ("1,0,1.2345678901234567e+25,-1.2345678901234567e+2", True),
        ("1,0,9.2412345678901239,-8.24\n", False),
        ("1,0,9.2412345678901239,-8.2412345678901239", False),
        ("1,0,9.2412345678901239,-7.2412345678901239", False),
        ("1,0,9.2412345678901239,8.2412345678901239", False),
        ("1,0,0x1.17fa25b1c16bdp+90,-0x1.17fa25b1c16bdp+9", True),
        ("1,0,9.24,-8.24", False),
        ("1,0,1,0", False),
        ("1,0,3,NaN", False),
    ],
)
def test_a_last_line_that_was_cut_is_noted_and_not_blamed(here, last, is_cut):
    Path("cut.csv").write_text(WHOLE + last)
    run = score("cut.csv")
    assert ["line 4 may have been cut" in note for note in run.info["notes"]] == [True] * is_cut
    assert (run.errors["status"] == "undecided").tolist() == [False, False, is_cut]


def test_a_wrong_value_that_the_program_gave_before_is_not_taken_for_a_cut(here):
    Path("zeros.csv").write_text(WHOLE + "1,0,3,0.0\n1,0,4,0.0")
    run = score("zeros.csv")
    assert (run.info["notes"], run.summary["wrong"].item()) == ([], 2)


@pytest.mark.parametrize(("value", "is_cut"), [("-8.2412345678901239", True), ("-8.24", False)])
def test_a_cut_argument_is_told_from_a_short_one_by_the_value(here, value, is_cut):
    whole = "value,n,alpha,x\n0.87654321098765431,1,0,0.12345678901234568\n"
    Path("cut.csv").write_text(f"{whole}{value},1,0,9.24")
    assert (score("cut.csv").errors["status"] == "undecided").tolist() == [False, is_cut]


def test_a_cut_that_leaves_no_number_is_an_error_that_says_so(here):
    Path("cut.csv").write_text(WHOLE + "1,0,1e25,-1.0e+")
    with pytest.raises(InputError, match=r"line 4.*cut short"):
        score("cut.csv")


def two_programs(filled):
    table = filled[(filled["n"] == 7) & (filled["x"] < 100)]
    off = table.assign(value=table["value"] * np.where(table["x"] == 41.7, 1 + 1e-9, 1))
    return pd.concat([table.assign(algorithm="good"), off.assign(algorithm="off")])


def test_algorithms_are_kept_apart_and_each_has_its_worst_point(cli, filled):
    two_programs(filled).to_csv("both.csv", index=False)
    out = cli("score both.csv --out run").out
    worst = load_run("run").summary.set_index("algorithm")["worst_ulp_error"]
    assert worst["good"] < 1e3 < 1e6 < worst["off"]
    good, off = out[out.index("worst of") :].splitlines()[2:4]
    assert good.startswith("good ")
    assert re.match(r"off .*n = 7, alpha = \S+, x = 41.7", off)


def test_names_that_are_nearly_one_are_two_only_if_they_meet_at_a_point(filled):
    names = ["mine", "Mine.", "mine", "f", "F"]
    run = score(filled.iloc[[0, 1, 2, 3, 3]].assign(algorithm=names))
    assert run.errors["algorithm"].value_counts().to_dict() == {"mine": 3, "f": 1, "F": 1}


def test_each_algorithm_has_its_own_digits(here, filled):
    table = two_programs(filled)
    short = table["value"].map("{:.7g}".format).where(table["algorithm"] == "off", table["value"])
    table.assign(value=short).to_csv("both.csv", index=False)
    run = score("both.csv")
    assert [note[:19] for note in run.info["notes"]] == ["off: Too few digits"]
    statuses = run.errors.groupby("algorithm")["status"].agg(set)
    assert statuses.to_dict() == {"good": {"ok"}, "off": {"undecided"}}


def test_a_runs_own_errors_score_as_they_were_measured(here):
    def picky(n, alpha, x):
        if n > 100:
            raise ValueError("too high")
        return eval_genlaguerre(n, alpha, x)

    run = study("standard", picky, **AXES, dtype="float32,float64", out="run", bounds=False)
    with pytest.raises(InputError, match="float32, float64; choose one, as in --dtype float32"):
        score("run/errors.csv")
    key = ["algorithm", "n", "alpha", "x"]
    first = run.errors.query("dtype == 'float64'").sort_values(key, ignore_index=True)
    assert "error" in set(first["status"])
    for source in ("run/errors.csv", run.errors):
        again = score(source, dtype="float64").errors
        assert again.sort_values(key, ignore_index=True).equals(first)


def test_columns_of_the_users_own_are_ignored(filled, direct):
    table = filled.assign(beta=2.5, family="mine", status="error", algorithm="")
    assert score(table).errors.drop(columns="algorithm").equals(direct)


@pytest.mark.parametrize(
    "options",
    [{}, {"delimiter": ",", "fmt": "%.17g"}, {"delimiter": "\t", "header": "made by my program"}],
)
def test_a_file_without_a_header(here, filled, direct, options):
    np.savetxt("values.txt", filled.to_numpy(), **options)
    assert score("values.txt").errors.drop(columns="algorithm").equals(direct)
    np.savetxt("points.txt", filled.to_numpy()[:, :3], **options)
    assert study("scipy", points="points.txt").errors.drop(columns="algorithm").equals(direct)


def test_a_program_without_alpha_is_measured_at_zero(here):
    Path("plain.csv").write_text("n,x,value\n1,3,-2\n")
    for source in ("plain.csv", pd.read_csv("plain.csv")):
        run = score(source)
        assert run.errors[["alpha", "rel_error"]].to_numpy().tolist() == [[0, 0]]
        assert "alpha is 0" in run.info["notes"][0]
    with pytest.raises(InputError, match="no column alpha"):
        score(pd.read_csv("plain.csv").assign(a=1))


def test_a_status_needs_no_detail(here):
    Path("some.csv").write_text("n,alpha,x,value,status\n1,0,3,-2,ok\n1,0.5,3,,unsupported\n")
    assert sorted(score("some.csv").errors["status"]) == ["ok", "unsupported"]


def test_short_values_decide_a_bound_that_their_printing_keeps(here, filled):
    table = two_programs(filled)
    table.assign(value=table["value"].map("{:.12g}".format)).to_csv("both.csv", index=False)

    def verdicts(bound):
        tallies = score("both.csv", require=bound).info["requirement"]
        return {name: tally["verdict"] for name, tally in tallies.items()}

    assert verdicts("rel_error <= 1e-10") == {"good": "kept", "off": "broken"}
    assert verdicts("rel_error <= 1e-14") == {"good": "undecided", "off": "broken"}

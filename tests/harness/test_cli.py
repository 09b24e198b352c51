import csv
import io
import json
import os
from pathlib import Path

import mpmath
import pytest

from laguerre_lab.harness import InputError, load_run, study
from laguerre_lab.harness.running.folder import locked

POINT = "--n 2 --alpha 0 --x 3"


def axis(count):
    return ",".join(map(str, range(count)))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required"),
        ("study modfied", "did you mean modified"),
        ("study missing.py:mine", "cannot read"),
        ("study mine.py", "which function"),
        ("study adaptive,k3=1", "no option 'k3'"),
        ("study modified --n -1", "n must be an integer from 0"),
        ("study modified --n 2.5", "n must be an integer"),
        ("study modified --n 1000000000000", "to 1,000,000"),
        pytest.param(
            f"study modified --n {axis(1000)} --alpha {axis(1000)} --x {axis(10_000)}",
            "10,000,000,000 rows",
            id="too many points",
        ),
        ("study modified --x nan", "x must be finite"),
        ("study modified --x 1e9 --dtype float16", "x must be finite"),
        ("study modified --alpha a", "alpha must be a real number"),
        ("study modified --dtype int8", "dtype must be one of"),
        ("study modified --quantity gauss", "computes polynomial"),
        ("study modified --points missing.csv", "missing.csv"),
        ("study taylor --n 5 --alpha -1", "alpha > -1"),
        (f"study modified {POINT} --jobs 0", "jobs must be"),
        (f"study modified {POINT} --timeout -1", "timeout must be"),
        (f"study modified {POINT} --resume", "--out"),
        (f"study modified {POINT} --out {os.devnull}/run", "cannot write to"),
        ("verify --profile fast", "invalid choice"),
        ("check modified --baseline missing", "cannot read the baseline"),
        ("check modified --against standard --save b", "only one of"),
        ("check modified --factor 0.5", "factor must be"),
        ("search modified --max-degree 1000000000", "max_degree must be"),
        ("explain taylor --n 1 --alpha 0 --x 1", "is a rule"),
        ("score missing.csv", "missing.csv"),
        ("report .", "not a run folder"),
        ("rule 1000000000000", "POINTS must be"),
        ("rule 5 --alpha -2", "alpha"),
        ("rule 5 --method tailor", "did you mean taylor"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, here, line, cause):
    status, out, err = cli(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert list(here.iterdir()) == []


@pytest.mark.parametrize("name", ["thesis.tex", "run.json"])
def test_a_folder_that_is_not_ours_is_left_alone(cli, here, name):
    Path(name).write_text("{}")
    assert cli(f"study modified {POINT} --out .").status == 2
    assert {file.name: file.read_text() for file in here.iterdir()} == {name: "{}"}


def test_a_second_run_replaces_the_first_and_keeps_the_users_files(cli):
    assert cli(f"study modified {POINT} --out run").status == 0
    Path("run/notes.txt").write_text("mine")
    assert cli("study eigenvalue --n 2 --alpha 0 --out run").status == 0
    assert set(load_run("run").errors["algorithm"]) == {"eigenvalue"}
    assert not Path("run/points.csv").exists()
    assert Path("run/notes.txt").read_text() == "mine"


def test_study_takes_negative_numbers_and_writes_nothing_unasked(cli, here):
    status, out, _ = cli("study modified --n 1 --alpha -0.5,2 --x -1e-1")
    assert status == 0
    assert [line.split()[4] for line in out.splitlines()[2:]] == ["0.6", "3.1"]
    assert list(here.iterdir()) == []


def test_a_printed_command_reproduces_its_row(cli):
    out = cli("study standard --regions near_zero --dtype float32").out
    _, error, _, command = out.splitlines()[-1].split(maxsplit=3)
    assert cli(command).out.split()[-2:] == [error, "ok"]


def test_a_type_or_degree_that_is_not_supported_says_so(cli):
    out = cli("study scipy standard --n 2048,2049 --alpha 0 --x 1 --dtype float16").out
    assert [line.split()[-1] for line in out.splitlines()[2:6]].count("unsupported") == 3
    assert "it computes only in float64" in out
    assert "float16 cannot count past 2,048" in out


def test_explain_gives_json(cli):
    found = json.loads(cli("explain standard --n 1000 --alpha 0 --x 1e-3 --json").out)
    assert "2 * k + alpha + 1 - x" in found["lines"][0]["source"]
    assert all({"line", "source", "contribution", "bound"} <= set(row) for row in found["lines"])
    total = sum(line["contribution"] for line in found["lines"])
    assert total / found["error"] == pytest.approx(1, rel=0.01)
    assert abs(found["error"]) <= found["bound"]


def test_explain_does_not_blame_an_underflow_that_no_algorithm_could_avoid(cli):
    out = cli("explain adaptive --n 10 --alpha 0 --x 2000").out
    assert "about what the problem allows" in out


def test_explain_says_why_a_black_box_cannot_be_traced(cli):
    status, _, err = cli("explain scipy.special:eval_genlaguerre --n 5 --alpha 0 --x 1")
    assert status == 2
    assert "only arithmetic written in Python can be followed" in err


@pytest.mark.parametrize(("option", "digits"), [("", 16), ("--digits 50", 49)])
def test_rule_prints_the_two_point_rule(cli, option, digits):
    rows = list(csv.DictReader(io.StringIO(cli(f"rule 2 {option}").out)))
    with mpmath.workdps(60):
        for row, sign in zip(rows, (-1, 1), strict=True):
            x, w = 2 + sign * mpmath.sqrt(2), (2 - sign * mpmath.sqrt(2)) / 4
            true = {"node": x, "weight": w, "scaled_weight": w * mpmath.exp(x)}
            for name, value in (true | {"log_weight": mpmath.log(w)}).items():
                assert abs(mpmath.mpf(row[name]) / value - 1) < 2 * 10.0**-digits


def test_rule_saves_a_normalized_radau_rule(cli):
    assert cli("rule 2 --quantity radau --alpha 2 --normalized --out rule.csv").status == 0
    rows = list(csv.DictReader(Path("rule.csv").read_text().splitlines()))
    assert [(row["node"], row["weight"]) for row in rows] == [("0.0", "0.25"), ("4.0", "0.75")]


def test_list_names_the_algorithms_and_regions(cli):
    assert {"adaptive", "newton_modified", "beside_root"} <= set(cli("list").out.split())


def test_out_writes_through_a_link_and_refuses_a_folder(cli):
    Path("real.csv").touch()
    Path("link.csv").symlink_to("real.csv")
    assert cli("rule 1 --out link.csv").status == 0
    assert Path("real.csv").read_text().startswith("index,node")
    assert cli("rule 1 --out .")[::2] == (2, "laguerre-lab: .: Is a directory\n")


def test_report_respects_the_lock_and_a_replaced_run_says_so(cli, here):
    first = study("standard", n=3, alpha=0, x=1, out="run")
    with locked(here / "run"):
        assert "another run is writing" in cli("report run").err
    study("modified", n=4, alpha=0, x=1, out="run")
    with pytest.raises(InputError, match="a later run has replaced"):
        first.table("errors")

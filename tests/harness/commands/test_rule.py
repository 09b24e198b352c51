import csv
import io
from pathlib import Path

import mpmath
import pytest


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


def test_out_writes_through_a_link_and_refuses_a_folder(cli):
    Path("real.csv").touch()
    Path("link.csv").symlink_to("real.csv")
    assert cli("rule 1 --out link.csv").status == 0
    assert Path("real.csv").read_text().startswith("index,node")
    assert cli("rule 1 --out .")[::2] == (2, "laguerre-lab: .: Is a directory\n")


@pytest.mark.parametrize("options", ["", "--normalized", "--digits 17", "--digits 17 --normalized"])
def test_a_normalized_quantity_is_divided_once(cli, options):
    printed = cli(f"rule 2 --quantity radau_normalized --alpha 2 {options}").out
    assert [float(row["weight"]) for row in csv.DictReader(io.StringIO(printed))] == [0.25, 0.75]

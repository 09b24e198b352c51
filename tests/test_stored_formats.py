"""What users stored must open in every later release. Never rewrite a file in `tests/stored`."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from stored_files import STORED, VALUES

from laguerre_lab.algorithms import gauss
from laguerre_lab.harness import InputError, check, load_run, report, study
from laguerre_lab.harness.formats.baseline import load_baseline


@pytest.fixture
def stored(here):
    shutil.copytree(STORED, here, dirs_exist_ok=True)


@pytest.mark.usefixtures("stored")
def test_a_run_folder_of_format_1_opens_whole():
    run = load_run("run_1")
    assert run.passed is False  # a `verify` on four points, too few for its gates
    for file in run.info["files"]:
        plain = pd.read_csv(f"run_1/{file}", dtype=str)
        table = run.table(Path(file).stem)
        assert len(table) == len(plain)
        assert set(table.columns) >= set(plain.columns)
    [row] = run.errors.query("algorithm == 'standard' and quantity == 'polynomial' and n == 2").iloc
    assert (row["alpha"], row["x"], row["value"], float(row["reference"])) == (0, 3, -0.5, -0.5)
    for format in ("html", "markdown", "latex"):
        assert "zeta" in report("run_1", format).read_text(encoding="utf-8")


@pytest.mark.usefixtures("stored")
def test_a_baseline_of_format_1_still_judges():
    assert len(load_baseline(Path("baseline_1.txt")).sites(VALUES)) == 6
    assert check("modified", baseline="baseline_1.txt")
    assert not check("standard", baseline="baseline_1.txt")


@pytest.mark.usefixtures("stored")
def test_baselines_of_format_2_still_judge():
    values = load_baseline(Path("baseline_2.txt"))
    assert (len(values.sites(VALUES)), len(values.casts)) == (20, 2)
    assert check("modified", baseline="baseline_2.txt").coverage.screened.count > 4000
    assert not check("standard", baseline="baseline_2.txt")
    assert check("taylor", baseline="baseline_2_rule.txt").coverage.screened.count == 16
    assert not check(lambda n, alpha: gauss(n, alpha + 1e-9), baseline="baseline_2_rule.txt")


@pytest.mark.usefixtures("stored")
def test_hard_cases_of_format_1_still_replay():
    errors = study("adaptive", points="hard_cases_1.csv").errors
    assert errors[["quantity", "n", "alpha", "x", "status"]].to_numpy().tolist() == [
        ["function", 1000, 331, 10, "not_a_number"],
        ["function", 64, 0, 1972, "ok"],
    ]


@pytest.mark.usefixtures("stored")
def test_the_formats_that_name_a_family_still_open():
    row = load_run("run_2").errors.iloc[0]
    point = row[["family", "n", "alpha", "beta", "x", "value"]].tolist()
    assert point == ["jacobi", 1, 1, 2, 0.5, 0.75]
    assert "Jacobi" in report("run_2", "markdown").read_text(encoding="utf-8")
    assert check("modified", baseline="baseline_3.txt")
    assert not check("standard", baseline="baseline_3.txt")
    [row] = study("standard", points="hard_cases_2.csv").errors.iloc
    assert (row["family"], row["n"], row["beta"]) == ("jacobi", 20, 3.820000000000403)


@pytest.mark.usefixtures("stored")
def test_a_run_of_format_1_is_of_laguerres_family():
    errors = load_run("run_1").errors
    assert (set(errors["family"]), errors["beta"].isna().all()) == ({"laguerre"}, True)


@pytest.mark.usefixtures("stored")
@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("run_1/run.json", "report run_1"),
        ("run_1/run.json", "study modified --n 1 --alpha 0 --x 1 --out run_1"),
        ("baseline_1.txt", "check modified --baseline baseline_1.txt"),
        ("baseline_1.txt", "check modified --save baseline_1.txt"),
        ("hard_cases_1.csv", "study adaptive --points hard_cases_1.csv"),
    ],
)
def test_a_newer_format_is_refused_and_kept(cli, file, line):
    newer = Path(file).read_text("utf-8").replace("format 1", "format 99")
    newer = newer.replace('"format_version": 1', '"format_version": 99')
    Path(file).write_text(newer, "utf-8")
    status, _, err = cli(line)
    assert (status, "newer format 99" in err) == (2, True)
    assert Path(file).read_text("utf-8") == newer


@pytest.mark.usefixtures("stored")
def test_a_run_with_a_table_cut_short_or_a_damaged_record_is_refused():
    Path("run_1/errors.csv").write_bytes(Path("run_1/errors.csv").read_bytes()[:-200])
    with pytest.raises(InputError, match=r"errors\.csv is damaged"):
        load_run("run_1")
    info = json.loads(Path("run_1/run.json").read_bytes())
    Path("run_1/run.json").write_text(json.dumps(info | {"files": None}))
    with pytest.raises(InputError, match=r"run\.json is damaged"):
        load_run("run_1")


@pytest.mark.usefixtures("stored")
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("errors.csv", ",3.0,", ",abc,"),
        ("errors.csv", "float64", "float65"),
        ("errors.csv", ",ok,", ",okay,"),
        ("run.json", '"algorithm"', '"name"'),
        ("run.json", '"errors.csv"', '"other.csv"'),
    ],
)
def test_an_edit_that_spoils_a_run_is_named(cli, file, old, new):
    path = Path("run_1", file)
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))
    status, _, err = cli("report run_1")
    assert (status, file in err) == (2, True)

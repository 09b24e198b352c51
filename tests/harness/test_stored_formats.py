"""What users stored must open in every later release. Never rewrite a file in `tests/stored`."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from laguerre_lab.harness import InputError, check, load_run, report, study
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.grids.point_files import PointFile, hard_case_text
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.workbench.baselines import load_baseline, save_baseline

STORED = Path(__file__).parents[1] / "stored"
TEXTS = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=12)
NAMES = st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1, max_size=8)


@st.composite
def sites(draw, dtypes=("float16", "float32", "float64", "longdouble")):
    dtype = draw(st.sampled_from(dtypes))
    width = min(8 * np.dtype(dtype).itemsize, 64)
    kind, floats = (
        np.dtype(dtype).type,
        st.floats(width=width, allow_nan=False, allow_infinity=False),
    )
    numbers = floats.map(lambda number: kind(number) / kind(3))  # fills a long double's last bits
    one = st.builds(Site, NAMES, st.just(dtype), st.integers(0, 10**6), numbers, numbers)
    return draw(st.lists(one, min_size=1, max_size=5, unique=True))


@pytest.fixture
def stored(here):
    shutil.copytree(STORED, here, dirs_exist_ok=True)


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("formats") / "file"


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
    assert len(load_baseline(Path("baseline_1.txt")).sites()) == 6
    assert check("modified", baseline="baseline_1.txt")
    assert not check("standard", baseline="baseline_1.txt")


@pytest.mark.usefixtures("stored")
def test_hard_cases_of_format_1_still_replay():
    errors = study("adaptive", points="hard_cases_1.csv").errors
    assert errors[["quantity", "n", "alpha", "x", "status"]].to_numpy().tolist() == [
        ["function", 1000, 331, 10, "not_a_number"],
        ["function", 64, 0, 1972, "ok"],
    ]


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


@given(data=st.data())
def test_a_damaged_baseline_never_loads(scratch, data):
    whole = (STORED / "baseline_1.txt").read_bytes().rstrip()
    start = data.draw(st.integers(0, len(whole) - 1))
    scratch.write_bytes(whole[:start] + data.draw(st.sampled_from([b"", b"?" + whole[start:]])))
    with pytest.raises(InputError):
        load_baseline(scratch)


def test_a_baseline_survives_a_checkout_on_windows(scratch):
    original = STORED / "baseline_1.txt"
    scratch.write_bytes(b"\xef\xbb\xbf" + original.read_bytes().replace(b"\n", b"\r\n"))
    assert load_baseline(scratch).errors.equals(load_baseline(original).errors)


@given(written=sites())
def test_hard_cases_read_back_bit_for_bit(scratch, written):
    scratch.write_text(hard_case_text(written, "function"), encoding="utf-8")
    file = PointFile.of(scratch)
    assert (file.quantity, file.sites(False, None, 1)) == ("function", written)


@given(written=sites(), error=st.floats(0, 1e300))
def test_a_baseline_reads_back_its_points_bit_for_bit(scratch, written, error):
    rows = [(s.region, s.dtype, s.n, format_float(s.alpha), format_float(s.at)) for s in written]
    table = pd.DataFrame(rows, columns=["region", "dtype", "n", "alpha", "x"])
    rest = {"quantity": "function", "index": None, "part": "", "status": "ok"}
    save_baseline(scratch, table.assign(scaled_error=error, **rest))
    found = load_baseline(scratch)
    assert found.sites() == written
    assert found.errors["scaled_error"][0] == pytest.approx(error, rel=0.005)


@given(written=sites(), text=TEXTS, error=st.floats(min_value=0))
def test_a_runs_table_reads_back_bit_for_bit(scratch, written, text, error):
    rows = [
        (
            text,
            "function",
            s.dtype,
            s.region,
            s.n,
            *map(format_float, (s.alpha, s.at)),
            None,
            None,
            format_float(s.at),
            "1e+5000",
            error,
            error,
            None,
            "ok",
            0,
            text,
        )
        for s in written
    ]
    scratch.write_bytes((tables.header("errors") + tables.to_text("errors", rows)).encode())
    found = tables.with_numbers(tables.read_text(scratch, "errors"))
    places = zip(*(found[name].to_numpy() for name in tables.COLUMNS["points"]), strict=True)
    assert list(places) == written
    assert found["value"].equals(found["x"])
    assert set(found["algorithm"]) == set(found["detail"]) == {text}
    assert (set(found["ulp_error"]), set(found["reference"])) == ({error}, {"1e+5000"})

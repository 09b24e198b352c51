import shutil

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from stored_files import STORED, sites

from laguerre_lab.harness import InputError, load_run, report, study
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.status import Status

TEXTS = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=12)


@given(written=sites(), text=TEXTS, error=st.floats(min_value=0))
def test_a_runs_table_reads_back_bit_for_bit(scratch, written, text, error):
    rows = [
        ErrorRow(
            algorithm=text,
            quantity="function",
            dtype=s.dtype,
            region=s.region,
            n=s.n,
            alpha=format_float(s.alpha),
            x=format_float(s.at),
            index=None,
            part=None,
            value=format_float(s.at),
            reference="1e+5000",
            rel_error=error,
            ulp_error=error,
            scaled_error=None,
            status=Status.OK,
            detail=text,
        )
        for s in written
    ]
    scratch.write_bytes((tables.header("errors") + tables.to_text("errors", rows)).encode())
    found = tables.with_numbers(tables.read_text(scratch, "errors"), "errors")
    places = zip(
        *(found[name].to_numpy() for name in ("region", "dtype", "n", "alpha", "x")), strict=True
    )
    assert list(places) == [site[:5] for site in written]
    assert found["value"].equals(found["x"])
    assert set(found["algorithm"]) == set(found["detail"]) == {text}
    assert (set(found["ulp_error"]), set(found["reference"])) == ({error}, {"1e+5000"})


def drop_columns(file, *names):
    table = pd.read_csv(file, dtype=str, keep_default_na=False)
    table.drop(columns=list(names)).to_csv(file, index=False, lineterminator="\r\n")


def test_the_columns_that_a_folder_lacks_are_derived_again(here):
    # L_1 is -x at alpha = -1. The function is subnormal at 1,450, and out of range beyond 1,500.
    xs = [0, 2.0**-1021, 2.0**-1023, 5e-324, 0.1, 1450, 1500, 1600, 1e300]
    points = [(1, -1, x) for x in xs]
    options = {"quantity": "function", "points": points, "out": "run"}
    whole = study("compensated", "modified", "funaro", **options)
    errors, summary = whole.errors, whole.summary
    assert errors["subnormal"].tolist()[: len(xs)] == [0, 0, 1, 1, 0, 1, 1, 0, 0]
    drop_columns("run/errors.csv", "subnormal", "rel_error", "ulp_error", "detail", "abs_error")
    reopened = load_run("run")
    # The reference has 40 digits, and 124 bits of them are used: 2^-71 of an ulp.
    close = {"rtol": 1e-12, "atol": 2.0**-70}
    pd.testing.assert_frame_equal(reopened.errors, errors, **close)
    pd.testing.assert_frame_equal(reopened.summary, summary, **close)


def test_a_folder_without_abs_error_and_digits_gets_those_of_a_new_run(here):
    def spoilt(n, alpha, x):
        return {1: 0.0, 2: float("nan"), 1500: 1e-300, 1600: 5e-324}.get(float(x), 42.0)

    points = [(1, -1, x) for x in (0, 0.1, 1, 2, 1450, 1500, 1600, 1e300)]
    errors = study(spoilt, "modified", quantity="function", points=points, out="run").errors
    assert errors["digits"][:8].tolist() == pytest.approx([0] * 6 + [15.65, 0], abs=0.01)
    drop_columns("run/errors.csv", "abs_error", "digits")
    # Each way of finding them rounds three times at most.
    pd.testing.assert_frame_equal(load_run("run").errors, errors, rtol=6 * 2.0**-53, atol=0)


def test_a_wrong_subnormal_is_derived_to_have_no_digit(here):
    # L_1 is -x at alpha = -1.
    study(lambda n, alpha, x: -x - 1e-315, n=1, alpha=-1, x=[1e-320, 1e-310], out="run")
    drop_columns("run/errors.csv", "digits")
    assert (load_run("run").errors["digits"] < 1).tolist() == [True, False]


def test_the_least_normal_float_is_not_derived_to_be_subnormal(here):
    study("modified", points=[(1, -1, 2.0**-1022), (1, -1, 2.0**-1022 - 5e-324)], out="run")
    drop_columns("run/errors.csv", "subnormal")
    assert load_run("run").errors["subnormal"].tolist() == [0, 1]


def test_a_stored_folder_without_its_later_columns_opens_and_is_reported(here):
    shutil.copytree(STORED / "run_1", "run")
    whole = load_run(STORED / "run_1")
    drop_columns("run/errors.csv", "subnormal")
    drop_columns("run/bounds.csv", "ratio", "branch", "eta_rule", "e1", "zeta_max")
    drop_columns("run/faults.csv", "traceback")
    run = load_run("run")
    assert run.errors.equals(whole.errors)
    assert run.bounds.dtypes.equals(whole.bounds.dtypes)
    pd.testing.assert_series_equal(run.bounds["ratio"], whole.bounds["ratio"], rtol=1e-15, atol=0)
    assert run.bounds[["branch", "e1"]].isna().all(axis=None)
    assert set(run.bounds["eta_rule"]) == {""}
    assert "zeta" in report("run", "markdown").read_text(encoding="utf-8")


@pytest.mark.parametrize("column", ["status", "scaled_error", "reference", "x"])
def test_a_column_that_cannot_be_made_up_is_named(here, column):
    shutil.copytree(STORED / "run_1", "run")
    drop_columns("run/errors.csv", column)
    with pytest.raises(InputError, match=f"errors.csv cannot be read: it has no column {column}"):
        load_run("run").table("errors")


def test_a_column_of_a_later_release_is_passed_over():
    text = "gate,subject,passed,detail,later\r\ng,s,1,d,7\r\n"
    assert tables.read_text(text, "checks").to_numpy().tolist() == [["g", "s", 1, "d"]]

import hashlib

import pandas as pd
import pytest
from by_hand import FINITE, checked, row
from hypothesis import given
from hypothesis import strategies as st
from stored_files import STORED, VALUES, sites

from laguerre_lab.harness import InputError
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.formats.baseline import load_baseline, save_baseline
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.measure.standing import Gap, Standing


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


@given(written=sites(), error=st.floats(0, 1e300))
def test_a_baseline_reads_back_its_points_bit_for_bit(scratch, written, error):
    rows = [(s.region, s.dtype, s.n, format_float(s.alpha), format_float(s.at)) for s in written]
    table = pd.DataFrame(rows, columns=["region", "dtype", "n", "alpha", "x"])
    rest = {"quantity": "function", "index": None, "part": "", "status": "ok", "wrong": False}
    save_baseline(scratch, table.assign(scaled_error=error, beta="", **rest))
    found = load_baseline(scratch)
    assert set(found.sites(VALUES)) == set(written)
    assert found.errors["scaled_error"][0] == pytest.approx(error, rel=0.005, abs=0.005)


def test_every_status_and_every_wrong_value_reads_back(scratch):
    answers = [{"error": e} for e in (0.5, 0.5, 1e18, "overflow", "overflow", "out_of_range_wrong")]
    rows = checked(
        row(n=n, x=f"{x}.5", **answer)
        for x in range(40)
        for n, answer in enumerate([*answers, FINITE] * 6)
    )
    save_baseline(scratch, rows)
    found = pair_up(load_baseline(scratch).errors, rows)
    assert found.unpaired.empty
    assert found.rows["status_before"].tolist() == rows["status"].tolist()
    assert (
        found.rows["wrong_before"].tolist() == [False, False, True, False, False, False, True] * 240
    )


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_the_casts_read_back_bit_for_bit(scratch, dtype):
    standing = Standing(12.5, {1: Gap(0, 9, True), 2: Gap(0, 9, True), 4: Gap(3, 3, False)})
    casts = [(cast, standing) for cast in value_shape(LAGUERRE).net(dtype, 0)[:3]]
    save_baseline(scratch, checked([row(dtype=dtype)]), casts)
    assert load_baseline(scratch).casts == casts


@pytest.mark.parametrize(("error", "was_finite"), [(1.0, False), (1e18, True)])
def test_format_1_is_taken_to_have_had_finite_overflows_only_beside_other_wrong_values(
    scratch, error, was_finite
):
    body = (
        "# quantity: polynomial\n# dtype: float64\n"
        "region,n,alpha,x,index,part,scaled_error,status\n"
        "r,9,0.0,1e+99,,,,out_of_range_wrong\n"
        f"r,1,0.0,2.0,,,{error},ok\nr,2,0.0,2.0,,,inf,overflow"
    )
    checksum = hashlib.sha256(body.encode()).hexdigest()
    scratch.write_text(f"# laguerre-lab baseline, format 1\n# sha256: {checksum}\n{body}\n")
    assert load_baseline(scratch).errors["wrong"].tolist() == [was_finite, was_finite, False]

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from stored_files import STORED, VALUES, sites

from laguerre_lab.harness import InputError
from laguerre_lab.harness.formats.baseline import load_baseline, save_baseline
from laguerre_lab.harness.formats.float_text import format_float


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
    rest = {"quantity": "function", "index": None, "part": "", "status": "ok"}
    save_baseline(scratch, table.assign(scaled_error=error, **rest))
    found = load_baseline(scratch)
    assert found.sites(VALUES) == written
    assert found.errors["scaled_error"][0] == pytest.approx(error, rel=0.005)

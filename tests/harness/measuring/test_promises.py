import pandas as pd
import pytest

from laguerre_lab.algorithms.registry import Accuracy
from laguerre_lab.harness.measuring.promises import audit

LAST_BIT = Accuracy("0.51", "n <= 100", "ulp_error", right_out_of_range=True)
GOOD = {"dtype": "float64", "n": 5, "alpha": "0.0", "x": "1.0", "subnormal": 0, "status": "ok"}


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ({"ulp_error": 0.51}, True),
        ({"ulp_error": 0.52}, False),
        ({"ulp_error": 9.0, "n": 101}, True),
        ({"status": "out_of_range"}, True),
        ({"status": "out_of_range_wrong"}, False),
        ({"status": "not_a_number"}, False),
        ({"status": "undecided"}, False),
    ],
)
def test_one_row_can_break_a_promise(change, kept):
    errors = pd.DataFrame([GOOD | {"ulp_error": 0.3}, GOOD | change])
    assert audit(LAST_BIT, errors)[0] is kept


def test_a_promise_that_no_row_tests_is_not_kept():
    assert not audit(LAST_BIT, pd.DataFrame([GOOD | {"ulp_error": 0.3, "n": 101}]))[0]

import pytest

from laguerre_lab.reports.wording import wrong_text


@pytest.mark.parametrize(
    ("value", "reference", "words"),
    [
        ("1e+61", "-1.1204e-254", "1.0e61 for −1.1e-254"),
        ("-0.0", "9.21600e-2", "0 for 0.092"),
        ("42.0", "1.95321e+1016", "42 for 2.0e1016"),
        ("0.00999", "0", "0.010 for 0"),
        ("-1234.5", "5.0e+0", "−1.2e3 for 5.0"),
        ("1.2341", "1.23449e+0", "1.2341 for 1.2345"),
        ("1.0", f"-3.26e-{10**30}", f"1.0 for −3.3e-{10**30}"),
        ("-inf", "1.0e+400", "−inf for 1.0e400"),
    ],
)
def test_the_value_stands_beside_the_truth(value, reference, words):
    assert wrong_text(value, reference) == f"wrong: {words}"

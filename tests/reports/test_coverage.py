import pytest

from laguerre_lab.harness.commands.check.coverage import Coverage, Extent
from laguerre_lab.reports.coverage import coverage_text


def test_counts_are_kept_apart_and_ranges_are_joined():
    measured, screened = Extent(1234, (0, 5), (0, 0), (1, 2)), Extent(7, (2, 1000), (0, 0), (0, 1))
    coverage = Coverage(
        measured, screened, Extent(1, (9, 9), (-0.5, -0.5)), Extent(2, (1, 3)), 0.1, ("a", "b")
    )
    assert coverage_text(coverage) == (
        "1,234 values, and 7 screened for gross faults: 0 ≤ n ≤ 1,000, α = 0, 0 ≤ x ≤ 2. "
        "Unsupported: 1 value, within n = 9, α = −0.5. Missing or wrong: 2 values, "
        "within 1 ≤ n ≤ 3. Not tried: a; b."
    )


@pytest.mark.parametrize(
    ("ends", "text"),
    [
        ((-1 + 1e-16, 999.99), "−1 < α < 1,000"),
        ((0.12349, 1000.01), "0.1235 ≤ α ≤ 1,000"),
        ((1e-12, 3e25), "1e−12 ≤ α ≤ 3e25"),
    ],
)
def test_a_rounded_end_is_never_claimed_if_it_was_not_reached(ends, text):
    assert f": {text}. " in coverage_text(Coverage(Extent(2, alpha=ends)))

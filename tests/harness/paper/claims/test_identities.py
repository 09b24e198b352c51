from laguerre_lab.harness.paper.claims.at_nodes import PRECISE
from laguerre_lab.harness.paper.claims.identities import largest_residual, series, series_slope


def test_a_misprinted_identity_leaves_a_residual():
    def derivative(shift):
        x = PRECISE.mpf(2)
        return lambda n, alpha: [(series_slope(n, alpha, x), -series(n - 1, alpha + shift, x))]

    assert largest_residual(derivative(1)) < 2.0**-128
    assert largest_residual(derivative(0)) > 0.1

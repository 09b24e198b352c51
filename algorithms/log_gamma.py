"""log Gamma in each float type, which NumPy lacks, and SciPy has only up to doubles."""

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number

_BITS, _DIGITS = 128, 40  # beyond the widest long double


def log_gamma(z: Number) -> Number:
    """Return log Gamma(z) for one z > 0, in its type."""
    from mpmath import libmp
    from scipy.special import gammaln

    if isinstance(z, np.longdouble) and np.isfinite(z):
        exact = libmp.from_rational(*z.as_integer_ratio(), _BITS)
        return np.longdouble(libmp.to_str(libmp.mpf_loggamma(exact, _BITS), _DIGITS))
    return gammaln(z.astype(np.float64)).astype(z.dtype)

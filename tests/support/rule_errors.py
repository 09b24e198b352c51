"""Errors of a computed rule against the reference rule, formed in high precision."""

import mpmath
import numpy as np
from value_errors import ulps

PARTS = ("nodes", "weights", "scaled_weights", "log_weights")

precise = mpmath.MPContext()
precise.prec = 400


def true_parts(truth, alpha=None):
    """Return the reference's columns by name, normalized if `alpha` is given."""
    parts = {part: [precise.mpf(r) for r in getattr(truth, part)] for part in PARTS}
    if alpha is not None:
        gamma = precise.gamma(precise.mpf(alpha) + 1)
        for part in ("weights", "scaled_weights"):
            parts[part] = [r / gamma for r in parts[part]]
        parts["log_weights"] = [r - precise.ln(gamma) for r in parts["log_weights"]]
    return parts


def worst_ulps(rule, truth, alpha=None):
    """Return the largest error in any part. Subnormals are rounded twice, so get 0.25 more."""
    tiny = np.finfo(float).tiny
    return max(
        ulps(value, r) - (0.25 if 0 < abs(r) < tiny else 0)
        for part, column in true_parts(truth, alpha).items()
        for value, r in zip(getattr(rule, part)[list(truth.indices)], column, strict=True)
    )


def relative_errors(values, truths):
    exact = (precise.mpf(top) / bottom for top, bottom in (v.as_integer_ratio() for v in values))
    return np.array([float(abs(v - r) / abs(r or 1)) for v, r in zip(exact, truths, strict=True)])

"""The linear theorem exactly as docs/theorem.md prints it, in 400 digits."""

import mpmath
from rationals import exactly


def _mpf(number):
    ratio = exactly(number)
    return mpmath.mpf(ratio.numerator) / ratio.denominator


def printed_bound(n, alpha, x, u):
    with mpmath.workdps(400):
        alpha, x, u = _mpf(alpha), _mpf(x), _mpf(u)
        h, sigma = (alpha - x) / 2, (alpha + x) / 2
        bounds = []
        for tau in (h**2, x / 2, abs(h) ** (mpmath.mpf(4) / 3)):
            deltas = [k * x - h**2 for k in range(1, n + 1)]
            mus = [max(abs(delta), tau, mpmath.mpf(2) ** -600) for delta in deltas]
            envelope = mpmath.sqrt((mus[0] + h**2) / min(mus))
            total = mpmath.sqrt(1 + alpha) * mpmath.sqrt(1 + sigma**2 / mus[0])
            for k, (delta, mu) in enumerate(zip(deltas, mus, strict=True), start=1):
                e = (mu - delta) / (2 * mpmath.sqrt(mu))
                envelope *= (e + mpmath.sqrt(e**2 + k * (k + alpha))) / k
                total += 5 * mpmath.sqrt(1 + sigma**2 / mu) + 3 * x / mpmath.sqrt(mu)
            if u * total < 1e6:
                bounds.append(mpmath.expm1(u * total) * envelope)
        return min(bounds, default=mpmath.inf)


def excess(found, n, alpha, x, u):
    """Return by what share a float is above the printed bound."""
    with mpmath.workdps(400):
        return float(_mpf(found) / printed_bound(n, alpha, x, u) - 1)

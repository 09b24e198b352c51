"""The linear bound (exp(u S_n) - 1) M_n of docs/theorem.md, as a logarithm that is never too small.

Any tau gives a true bound, so only the evaluation needs care. The one cancellation is in
Delta_k = k x - h^2, which errs by a few eps (k x + h^2). Against mu_k that is a few eps rho_k, with
rho_k = (k x + h^2) / mu_k. As sqrt(mu_k) <= 2 nu_k, it moves nu_k and K_k by no larger a share.
Adding n terms in order loses at most n eps of their sizes. The `slack` covers both.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]

# Arguments are scaled down to this, and tau is at least that. Then sigma^2 / mu_k fits a double.
_LARGEST, _LEAST_TAU = 2.0**200, 2.0**-600
_ROUNDINGS = 32  # in one term, with room to spare
_MOST_SLACK = 0.01  # beyond this, a first-order account of the roundings is not to be trusted
_AT_ONCE = 2**15  # terms for each tau, which then stay in the processor's cache


class LogBound(NamedTuple):
    """Natural logarithms, for each point."""

    error: Floats  # of the bound on the error
    envelope: Floats  # of M_n, which bounds |L_n|


class _Sums(NamedTuple):
    """What the steps 1 to k add up to. The first axis of each is tau."""

    log_product: Floats  # of nu_k / k
    allowance: Floats  # 5 K_k + 3 x / sqrt(mu_k)
    log_sizes: Floats  # of the terms of `log_product`
    cancellation: Floats  # 1 + rho_k
    least_mu: Floats


class _Pairs(NamedTuple):
    """Distinct (alpha, x), as columns. What has a size is divided by `scale`, or its square."""

    alpha: Floats  # as given
    scale: Floats
    x: Floats
    h: Floats
    sigma: Floats

    @classmethod
    def of(cls, alpha: Floats, x: Floats) -> "_Pairs":
        size = np.maximum(np.maximum(abs(alpha), x) / _LARGEST, 1)
        scale = np.ldexp(np.ones_like(x), np.frexp(size)[1] - 1)
        small_alpha, small_x = alpha / scale, x / scale
        fields = alpha, scale, small_x, (small_alpha - small_x) / 2, (small_alpha + small_x) / 2
        return cls(*(field[:, None] for field in fields))

    def at(self, chosen: Any) -> "_Pairs":
        return _Pairs(*(field[chosen] for field in self))

    def delta_and_mu(self, k: Any) -> tuple[Floats, Floats]:
        h, scale = abs(self.h), self.scale
        taus = np.stack([h**2, self.x / scale / 2, h * np.cbrt(h / scale / scale)])
        delta = k * self.x / scale - h**2
        return delta, np.maximum(abs(delta), np.maximum(taus, _LEAST_TAU))


def log_bound(n: NDArray[np.int64], alpha: Floats, x: Floats, dtype: str) -> LogBound:
    """Return the bound at points with n >= 1, alpha > -1 and x >= 0, given as flat arrays."""
    working = np.promote_types(dtype, np.float64)
    arguments = np.stack([alpha, x], axis=1).astype(working)
    distinct, pair_of = np.unique(arguments, axis=0, return_inverse=True)
    unit_roundoff = working.type(np.finfo(dtype).eps) / 2
    with np.errstate(under="ignore", over="ignore"):
        pair_of, pairs = pair_of.reshape(-1), _Pairs.of(distinct[:, 0], distinct[:, 1])
        return _finished(n, pairs.at(pair_of), _swept(n, pair_of, pairs), unit_roundoff)


def _swept(n: NDArray[np.int64], pair_of: NDArray[np.intp], pairs: _Pairs) -> _Sums:
    """Return the sums at each point's degree. One sweep of a pair serves all its degrees."""
    highest = np.zeros(len(pairs.x), np.int64)
    np.maximum.at(highest, pair_of, n)
    by_degree = np.argsort(n)
    degrees = n[by_degree]
    found = np.empty((len(_Sums._fields), 3, len(n)), pairs.x.dtype)
    carried = np.zeros((len(_Sums._fields), 3, len(highest), 1), pairs.x.dtype)
    _Sums(*carried).least_mu[:] = np.inf
    active, done = np.arange(len(highest)), 0
    while len(active):
        end = min(done + max(_AT_ONCE // len(active), 1), int(highest[active].max()))
        k = np.arange(done + 1, end + 1, dtype=pairs.x.dtype)
        sums = np.stack(_continued(_Sums(*carried), pairs.at(active), k))
        rows = by_degree[slice(*np.searchsorted(degrees, [done, end], side="right"))]
        found[..., rows] = sums[..., np.searchsorted(active, pair_of[rows]), n[rows] - done - 1]
        going_on = highest[active] > end
        active, carried, done = active[going_on], sums[:, :, going_on, -1:], end
    return _Sums(*found)


def _continued(before: _Sums, pairs: _Pairs, k: Floats) -> _Sums:
    """Return the sums up to each of the next steps k."""
    alpha, scale, x, h, sigma = pairs
    delta, mu = pairs.delta_and_mu(k)
    root = np.sqrt(mu)
    e = (mu - delta) / (2 * root)
    nu = e + np.sqrt(e**2 + k * ((k + alpha) / scale) / scale)
    log_factor = np.log(nu / k) + np.log(scale)
    allowance = 5 * np.sqrt(1 + sigma**2 / mu) + 3 * x / root
    return _Sums(
        before.log_product + log_factor.cumsum(axis=-1),
        before.allowance + allowance.cumsum(axis=-1),
        before.log_sizes + (abs(log_factor) + np.log(scale)).cumsum(axis=-1),
        before.cancellation + (1 + (k * x / scale + h**2) / mu).cumsum(axis=-1),
        np.minimum(before.least_mu, np.minimum.accumulate(mu, axis=-1)),
    )


def _finished(n: NDArray[np.int64], pairs: _Pairs, sums: _Sums, unit_roundoff: Any) -> LogBound:
    """Put the sums together, round upward, and take the best tau."""
    alpha, h, sigma = pairs.alpha[:, 0], pairs.h[:, 0], pairs.sigma[:, 0]
    first_mu = pairs.delta_and_mu(1)[1][..., 0]
    eps = np.finfo(alpha.dtype).eps
    slack = eps * (_ROUNDINGS * sums.cancellation + n * (1 + sums.log_sizes))
    log_root = np.log((first_mu + h**2) / sums.least_mu) / 2
    start = np.sqrt(1 + alpha) * np.sqrt(1 + sigma**2 / first_mu)
    exponent = unit_roundoff * (start + sums.allowance) * (1 + slack)
    log_growth = exponent + np.log(-np.expm1(-exponent))
    # The last logarithms and sums, and the caller's exponential, err in proportion to their sizes.
    envelope = log_root + sums.log_product + slack + 8 * eps * (log_root + sums.log_sizes)
    error = envelope + log_growth + 8 * eps * (1 + abs(log_growth))
    trusted = slack <= _MOST_SLACK
    return LogBound(*(np.where(trusted, logs, np.inf).min(axis=0) for logs in (error, envelope)))

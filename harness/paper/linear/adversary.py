"""The modified recurrence with every rounding at its limit, and of the worst sign.

A step is d' = A d - B L and L' = L + d', where A = (k + alpha)/(k + 1) and B = x/(k + 1). The two
orderings differ only in how many roundings fall on A d, on B L and on their difference. The signs
come from the adjoint, and so are the worst to first order. The error is then carried by a
recurrence of its own, which holds to all orders and keeps its digits however small u is.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import BoundRow
from laguerre_lab.harness.paper.linear.bound import Floats, log_bound
from laguerre_lab.harness.paper.linear.rows import CHECK

# Each is exact in all four types.
_DEGREES = (1, 2, 3, 10, 100, 1000)
_ALPHAS = (-1 + 2.0**-10, -0.5, 0, 0.25, 1.25, 5, 30, 200)
_XS = (0, 2.0**-14, 2.0**-9, 0.125, 1, 3, 20, 150, 1000)


class Roundings(NamedTuple):
    """How many fall on each part of d'."""

    on_step: int  # A d
    on_value: int  # B L
    on_both: int


ROUNDINGS = {"modified": Roundings(2, 1, 2), "modified_termwise": Roundings(3, 2, 1)}


def worst_error(n: int, alpha: Floats, x: Floats, u: Any, roundings: Roundings) -> Floats:
    """Return the error in L_n that the adversary makes. The arguments but n broadcast."""

    def log_factor(effect: Floats) -> Floats:
        return np.log1p(np.where(effect < 0, -u, u))

    by_value, by_step = _adjoints(n, alpha, x)
    value, step = 1 + alpha - x, alpha - x
    value_error = (1 + alpha) * np.expm1(log_factor(by_value[1]))
    value_error += (value + value_error) * np.expm1(log_factor(by_value[1] * value))
    step_error = step * np.expm1(log_factor(by_step[1] * step))
    for k in range(1, n):
        a, b = (k + alpha) / (k + 1), x / (k + 1)
        by_both, next_step = by_step[k + 1] + by_value[k + 1], a * step - b * value
        shared = roundings.on_both * log_factor(by_both * next_step)
        on_step = np.expm1(shared + roundings.on_step * log_factor(by_both * step))
        on_value = np.expm1(shared + roundings.on_value * log_factor(-by_both * value))
        step_error = a * (step_error + on_step * (step + step_error))
        step_error -= b * (value_error + on_value * (value + value_error))
        step, value, value_error = next_step, value + next_step, value_error + step_error
        value_error += (value + value_error) * np.expm1(log_factor(by_value[k + 1] * value))
    return value_error


def _adjoints(n: int, alpha: Floats, x: Floats) -> tuple[dict[int, Floats], dict[int, Floats]]:
    """Return, for each k, how L_n depends on L_k and on d_k with the other held fixed."""
    by_value, by_step = {n: np.ones_like(alpha + x)}, {n: np.zeros_like(alpha + x)}
    for k in range(n - 1, 0, -1):
        by_both = by_step[k + 1] + by_value[k + 1]
        by_value[k] = by_value[k + 1] - x / (k + 1) * by_both
        by_step[k] = (k + alpha) / (k + 1) * by_both
    return by_value, by_step


def adversarial_rows() -> Iterator[BoundRow]:
    """Yield rows of `bounds.csv` for both orderings, with the u of each float type."""
    alpha, x = np.array(list(product(_ALPHAS, _XS))).T
    u = np.array([[float(np.finfo(dtype).eps) / 2] for dtype in FLOAT_TYPES])
    for n, (name, roundings) in product(_DEGREES, ROUNDINGS.items()):
        with np.errstate(all="ignore"):
            errors = abs(worst_error(n, alpha, x, u, roundings))
        for dtype, observed in zip(FLOAT_TYPES, errors, strict=True):
            yield from _rows(name, dtype, n, np.stack([alpha, x]), observed)


def _rows(name: str, dtype: str, n: int, points: Floats, errors: Floats) -> Iterator[BoundRow]:
    alphas, xs = points.astype(dtype)
    with np.errstate(over="ignore"):
        bounds, envelopes = np.exp(log_bound(np.full(len(xs), n), alphas, xs, dtype)).astype(float)
    largest = min(np.finfo(dtype).max, np.finfo(float).max)
    for alpha, x, error, bound, envelope in zip(alphas, xs, errors, bounds, envelopes, strict=True):
        point = {"n": n, "alpha": format_float(alpha), "x": format_float(x)}
        row = BoundRow.blank(CHECK, "adversarial", "outside", algorithm=name, dtype=dtype, **point)
        if envelope + bound < largest:
            row.observed, row.bound = float(error), float(bound)
            row.ratio = row.observed / row.bound
            row.verdict = "held" if error <= bound else "violated"
        yield row

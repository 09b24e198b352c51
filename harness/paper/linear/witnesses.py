"""The two inputs at which a recurrence's result is known exactly, as proved in docs/theorem.md."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.harness.paper.linear.rows import ORDERINGS
from laguerre_lab.references import true_value
from laguerre_lab.references.exact import exact

GATE = "linear theorem"
_HIGHEST = 4096  # the proofs go further in the wider types than is worth running


def witnesses() -> Iterator[CheckRow]:
    for dtype in FLOAT_TYPES:
        bits = int(np.finfo(dtype).nmant) + 1
        yield quadratic_witness(standard, dtype, bits)
        for recurrence in ORDERINGS.values():
            yield linear_witness(recurrence, dtype, bits)


def quadratic_witness(recurrence: Callable[..., Any], dtype: str, bits: int) -> CheckRow:
    """With u/4 <= x^2 <= u/2 and n <= x/(2u) it gives 1 - n x, and errs by n(n - 1)u/17 or more."""
    power = bits // 2 + 1
    u, x = Fraction(1, 2**bits), Fraction(1, 2**power)
    n = min(int(x / (2 * u)), _HIGHEST)
    values = _run(recurrence, n, x, dtype)
    as_proved = values == [1 - k * x for k in range(n + 1)]
    error = abs(values[n] - _true(n, x)) / u
    return CheckRow(
        GATE,
        f"{recurrence.__name__} reaches n²u in {dtype}",
        as_proved and error >= Fraction(n * (n - 1), 17),
        f"at α = 0, x = 2^-{power} it {'returns' if as_proved else 'does not return'} exactly "
        f"1 − nx up to n = {n:,}, and errs there by {float(error / (n * (n - 1))):.4f} n(n − 1)u; "
        "at least 1/17 is proved",
    )


def linear_witness(recurrence: Callable[..., Any], dtype: str, bits: int) -> CheckRow:
    """With x = u/4 and n u <= 1/8 it gives 1, and errs by more than n u/5."""
    u = Fraction(1, 2**bits)
    n = min(int(1 / (8 * u)), _HIGHEST)
    values = _run(recurrence, n, u / 4, dtype)
    as_proved = set(values) == {1}
    error = abs(values[n] - _true(n, u / 4)) / u
    return CheckRow(
        GATE,
        f"{recurrence.__name__} reaches nu in {dtype}",
        as_proved and error > Fraction(n, 5),
        f"at α = 0, x = u/4 it {'returns' if as_proved else 'does not return'} exactly 1 up to "
        f"n = {n:,}, and errs there by {float(error / n):.4f} nu; more than 1/5 is proved",
    )


def _run(recurrence: Callable[..., Any], n: int, x: Fraction, dtype: str) -> list[Fraction]:
    alpha, point = np.array([0, float(x)], dtype)
    return [exact(value, "value") for value in islice(recurrence(alpha, point), n + 1)]


def _true(n: int, x: Fraction) -> Fraction:
    return exact(true_value(n, 0, x, bits=256), "truth")

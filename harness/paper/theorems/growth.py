"""How the error grows with the degree, beside the powers that the paper predicts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from laguerre_lab.algorithms.recurrences.modified import modified
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness.formats.rows import GrowthRow
from laguerre_lab.harness.paper.theorems.worst_case import responses
from laguerre_lab.references import true_value
from laguerre_lab.references.exact import exact

DEGREES = (64, 128, 256, 512, 1024, 2048)
_FIRST_NODE = 1.45  # the first root of L_n is near 1.45 / n
_SAMPLES = 48  # enough that the fitted power varies by about 0.04


def _worst(point: Callable[[int], float], n: int) -> float:
    return sum(map(abs, responses(n, 0.0, point(n), 1, 0)))


def _root_mean_square(recurrence: Callable[..., Any], n: int) -> float:
    xs = _FIRST_NODE / n * np.linspace(0.8, 1.2, _SAMPLES)
    values = next(islice(recurrence(np.float64(0), xs), n, None))
    errors = []
    for x, value in zip(xs.tolist(), values.tolist(), strict=True):
        errors.append(float(Fraction(value) - exact(true_value(n, 0, x, bits=128), "truth")))
    return float(np.sqrt(np.mean(np.square(errors))) / np.finfo(float).eps)


@dataclass(frozen=True)
class Series:
    name: str
    error: Callable[[int], float]  # in units of epsilon
    predicted: float
    attained: bool  # the power should be reached, and not merely respected


SERIES = (
    Series("worst case, x = 0.1", partial(_worst, lambda n: 0.1), 1.5, attained=True),
    Series("worst case, x = 1.45/n", partial(_worst, lambda n: _FIRST_NODE / n), 2, attained=True),
    Series("standard, x ≈ 1.45/n", partial(_root_mean_square, standard), 2, attained=False),
    Series("modified, x ≈ 1.45/n", partial(_root_mean_square, modified), 2, attained=False),
)


def growth_rows() -> Iterator[GrowthRow]:
    """Yield the rows of `growth.csv`, at alpha = 0 in float64."""
    for series in SERIES:
        errors = [series.error(n) for n in DEGREES]
        fitted = float(np.polyfit(np.log(DEGREES), np.log(errors), 1)[0])
        for n, error in zip(DEGREES, errors, strict=True):
            yield GrowthRow(
                series=series.name,
                n=n,
                error=error,
                fitted_power=fitted,
                predicted_power=series.predicted,
                attained=series.attained,
            )

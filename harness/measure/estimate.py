"""A quick estimate of many true values. It can point at a gross error, but not prove one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.targets.pair import holds_pairs, rounded

#: A value may be this far below the degrees, or the products, that lead to it.
PEAK = 100

_LARGEST_ERROR = 1e300  # of a finite value, so that inf stands for no value


@dataclass(frozen=True)
class Estimate:
    """`value` and `amplitude` are to be multiplied by 2**exponent. NaN means not known."""

    value: NDArray[Any]
    amplitude: NDArray[Any]
    exponent: NDArray[Any]
    #: Where regrouping a product may decide whether a plain algorithm overflows.
    crowded: NDArray[np.bool_]
    #: The same for a type with no subnormals, in which (mantissa, exponent) is judged.
    unbounded: "Estimate | None" = None

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, value: Any, amplitude: Any, exponent: Any, crowded: Any, dtype: str) -> "Estimate":
        """Rescale to an amplitude near 1. As in the scaled error, it is never subnormal."""
        unbounded = cls(value, amplitude, exponent, crowded)
        lowest = np.finfo(dtype).minexp + 1
        fraction, power = np.frexp(amplitude)
        power = np.where(fraction == 0, lowest - 1, power + exponent).astype(np.int32)
        fraction, power = np.where(power < lowest, 0.5, fraction), np.maximum(power, lowest)
        rescaled = np.ldexp(value, (exponent - power).astype(np.int32))
        return cls(rescaled, fraction, power, crowded, unbounded)

    @np.errstate(all="ignore")
    def errors(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """Return the scaled errors. One is inf for no value, and NaN where it cannot be judged."""
        if holds_pairs(values):
            of_pairs = (self.unbounded or self)._errors_of_pairs(values)
            return np.where(values["paired"], of_pairs, self.errors(rounded(values)))
        wide = values.astype(np.result_type(values, self.value))
        gaps = abs(np.ldexp(wide, -self.exponent) - self.value) / self.amplitude
        errors = np.minimum(gaps / float(np.finfo(values.dtype).eps), _LARGEST_ERROR)
        unanswered = np.where(self.crowded | np.isnan(self.value), np.nan, np.inf)
        return np.where(np.isfinite(values), errors, unanswered).astype(np.float64)

    def _errors_of_pairs(self, pairs: NDArray[Any]) -> NDArray[np.float64]:
        """Nothing is too large for a pair, so nothing excuses one that is not finite."""
        mantissas = pairs["mantissa"]
        wide = rounded(pairs, -self.exponent, np.result_type(mantissas, self.value))
        gaps = np.where(wide == self.value, 0, abs(wide - self.value) / self.amplitude)
        errors = np.minimum(gaps / float(np.finfo(mantissas.dtype).eps), _LARGEST_ERROR)
        unanswered = np.where(np.isnan(self.value), np.nan, np.inf)
        return np.where(np.isfinite(mantissas), errors, unanswered).astype(np.float64)

"""The documented accuracy of the uncompensated recurrences.

Each limit has the shape of the error's cause, and a constant at least 4 times the largest seen
in all four float types. It holds for alpha > -1, where nothing overflows on the way, and while
errors stay small enough to be of first order.
"""

from laguerre_lab.algorithms.accuracy import Accuracy

_LINEAR = "alpha > -1 and roomy and (n + 1) * eps < 0.01"
_QUADRATIC = "alpha > -1 and roomy and (n + 1)**2 * eps < 0.01"

# The rounding of 2k + alpha + 1 - x has one sign throughout a binade of k, and is summed twice.
THREE_TERM = (Accuracy("4 * ((n + 1)**2 + alpha + 2)", _QUADRATIC),)

# The rounding of k + alpha is as regular, but is summed once.
DIFFERENCES = (Accuracy("8 * (n + alpha + 2)", _LINEAR),)

# At the turning point a slope is small beside the terms that make it up.
THREE_TERM_SLOPE = (Accuracy("8 * ((n + 1)**2 + alpha + 2 + x)", _QUADRATIC),)
DIFFERENCES_SLOPE = (Accuracy("16 * (n + alpha + 2 + x)", _LINEAR),)

# Algorithm 1 rounds what is left of x/2. In return it reaches the turning point at any degree.
# Those roundings add up like x^1.5, and outgrow a limit that is linear in x near degree 10^6.
_OSCILLATING = "-1 < alpha <= 5 and 0 <= x <= 4 * n and (n + 1) * eps < 0.001 and 0 < n <= 100000"
_IN_REACH = f"({_LINEAR}) or ({_OSCILLATING})"
RESCALED = (Accuracy("16 * (n + alpha + 2 + x)", _IN_REACH),)
RESCALED_SLOPE = (Accuracy("32 * (n + alpha + 2 + x)", _IN_REACH),)  # that, and DIFFERENCES_SLOPE

# A three-term recurrence, and then the exponential of a rounded sum of logarithms. The first
# logarithm alone reaches 40 in size as alpha nears -1.
_THROUGH_LOGARITHMS = "16 * ((n + 1) * (n + alpha + 2) + x + 10)"
LOGARITHMIC = (Accuracy(_THROUGH_LOGARITHMS, _QUADRATIC),)
FUNARO_SCALED = (Accuracy(_THROUGH_LOGARITHMS, f"{_QUADRATIC} and n <= 1000 and alpha <= 10"),)

# SciPy multiplies by a binomial coefficient, for which it rounds n + alpha.
SCIPY_DIFFERENCES = (Accuracy("64 * (n + alpha + 2) * (1 + 1 / (1 + alpha))", _LINEAR),)

# A normalized recurrence starts from the exponential of half a sum of logarithms. Each of them is
# off by up to 4 eps of its size, counting its own error and the roundings that it goes through.
_LOG_GAMMA = "(alpha + 2) * abs(log1p(alpha))"  # at least |log Gamma(alpha + 1)|
_LOG_POWER = "alpha * log(max(x, 5e-324))"
_ROOM = "2 * (log_max + log(eps))"  # a start 1/eps above the subnormals has digits to spare
_START, _START_FITS = f"2 * (x + {_LOG_GAMMA})", f"roomy and x + {_LOG_GAMMA} < {_ROOM}"
_START_WITH_POWER = f"2 * (x + {_LOG_GAMMA} + abs({_LOG_POWER}))"
_START_WITH_POWER_FITS = f"x + {_LOG_GAMMA} - {_LOG_POWER} < {_ROOM}"


def _normalized(steps: str, first_order: str) -> tuple[tuple[Accuracy], tuple[Accuracy]]:
    """Return the limit without the factor x^(alpha/2), and the limit with it."""
    where = f"alpha > -1 and {first_order} * eps < 0.01"
    return (
        (Accuracy(f"{steps} + {_START}", f"{where} and {_START_FITS}"),),
        (Accuracy(f"{steps} + {_START_WITH_POWER}", f"{where} and {_START_WITH_POWER_FITS}"),),
    )


# Rounding the two square roots moves a step as far again as rounding 2k + alpha + 1 - x does.
THREE_TERM_NORMALIZED, THREE_TERM_ORTHONORMAL = _normalized(
    "8 * ((n + 1)**2 + alpha + 2)", "(n + 1)**2"
)

# The ratio of the norms, and the products with it, add at most 2 eps a step to DIFFERENCES.
DIFFERENCES_NORMALIZED, DIFFERENCES_ORTHONORMAL = _normalized("10 * (n + alpha + 2)", "(n + 1)")

"""What each operation means without rounding, and its partial derivatives.

The precise numbers are decimals of 60 digits: `decimal` is compiled, is many times faster than
mpmath on the four basic operations, and has no practical limit on exponents. Everything here
must run inside `localcontext(PRECISE)`. Operations are named as NumPy's ufuncs are.
"""

import decimal
import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import mpmath
import numpy as np

PRECISE = decimal.Context(prec=60, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN, traps=[])
ZERO, ONE, TWO, NAN = Decimal(0), Decimal(1), Decimal(2), Decimal("nan")

_MP = mpmath.MPContext()  # private, so that the user's precision is left alone
_MP.dps = PRECISE.prec + 5


def to_decimal(number: Any) -> Decimal:
    """Return an integer or a float exactly, or a fraction or a long double to 60 digits."""
    if isinstance(number, float | int | Decimal):
        return Decimal(number)
    if isinstance(number, Fraction) or (isinstance(number, np.longdouble) and np.isfinite(number)):
        numerator, denominator = number.as_integer_ratio()
        return Decimal(numerator) / denominator
    return Decimal(float(number) if isinstance(number, np.floating) else int(number))


def from_raw(raw: tuple[int, int, int, int]) -> Decimal:
    """Return a finite number in mpmath's raw form as a decimal."""
    sign, mantissa, exponent, _ = raw
    return int(-mantissa if sign else mantissa) * TWO ** int(exponent)


def _from_mpmath(function: Callable[..., Any]) -> Callable[..., Decimal]:
    @lru_cache(maxsize=4096)  # the same factorials come up at every point
    def evaluate(*arguments: Decimal) -> Decimal:
        if not all(map(math.isfinite, arguments)):
            return NAN
        try:
            result = function(*[_MP.mpf(str(argument)) for argument in arguments])
        except ValueError:  # a pole
            return NAN
        return from_raw(result._mpf_) if _MP.isfinite(result) and not result.imag else NAN

    return evaluate


_log1p, _expm1, _sin, _cos, _gamma, _digamma = map(
    _from_mpmath, (_MP.log1p, _MP.expm1, _MP.sin, _MP.cos, _MP.gamma, _MP.digamma)
)
_rgamma, _binom, _poch, _beta = map(_from_mpmath, (_MP.rgamma, _MP.binomial, _MP.rf, _MP.beta))
_log_gamma = _from_mpmath(lambda a: _MP.loggamma(a).real)
_STEP = Decimal("1e-30")
_LN2, _LN10 = TWO.ln(PRECISE), Decimal(10).ln(PRECISE)


def _sign(a: Decimal) -> Decimal:
    return a.compare(ZERO)


def _floor(a: Decimal) -> Decimal:
    return a.to_integral_value(decimal.ROUND_FLOOR)


def _power_slopes(result: Decimal, a: Decimal, b: Decimal) -> tuple[Decimal, Decimal]:
    by_base = ZERO if not b else ONE if b == 1 else b * a ** (b - 1)
    return by_base, result * a.ln() if a > 0 else ZERO


def _chosen(result: Decimal, *candidates: Decimal) -> list[int]:
    first = next((i for i, candidate in enumerate(candidates) if +candidate == +result), 0)
    return [int(i == first) for i in range(len(candidates))]


def _binary_exponent(a: Decimal) -> int:
    if not a or not a.is_finite():
        return 0
    estimate = int(a.adjusted() * math.log2(10))
    return estimate + math.frexp(a / TWO**estimate)[1]


class Operation(NamedTuple):
    """`slopes` takes the result, then the operands. `roundings` bounds the error in ε/2."""

    exact: Callable[..., Decimal]
    slopes: Callable[..., Any]
    roundings: int = 2  # a good library function is within one ulp


def _by_differences(exact: Callable[..., Decimal]) -> Operation:
    """Take the slopes from a small step, which also works where two poles of Γ cancel."""

    def slopes(result: Decimal, *operands: Decimal) -> list[Decimal]:
        places = range(len(operands))
        moved = [[a + _STEP * (i == j) for j, a in enumerate(operands)] for i in places]
        return [(exact(*point) - exact(*operands)) / _STEP for point in moved]

    return Operation(exact, slopes)


def _counting(smooth: Operation) -> Operation:
    """Return a way to choose k of n things. SciPy gives 0 unless 0 <= k <= n."""
    return Operation(
        lambda n, k: smooth.exact(n, k) if 0 <= k <= n else ZERO,
        lambda r, n, k: smooth.slopes(r, n, k) if r else (0, 0),
    )


OPERATIONS = {
    "add": Operation(operator.add, lambda r, a, b: (1, 1), 1),
    "subtract": Operation(operator.sub, lambda r, a, b: (1, -1), 1),
    "multiply": Operation(operator.mul, lambda r, a, b: (b, a), 1),
    "divide": Operation(operator.truediv, lambda r, a, b: (1 / b, -r / b), 1),
    "fma": Operation(Decimal.fma, lambda r, a, b, c: (b, a, 1), 1),
    "square": Operation(lambda a: a * a, lambda r, a: (2 * a,), 1),
    "reciprocal": Operation(lambda a: 1 / a, lambda r, a: (-r * r,), 1),
    "sqrt": Operation(Decimal.sqrt, lambda r, a: (1 / (2 * r),), 1),
    "cast": Operation(operator.pos, lambda r, a: (1,), 1),
    "positive": Operation(operator.pos, lambda r, a: (1,), 0),
    "negative": Operation(operator.neg, lambda r, a: (-1,), 0),
    "absolute": Operation(abs, lambda r, a: (ONE.copy_sign(a),), 0),
    "copysign": Operation(lambda a, b: +a.copy_sign(b), lambda r, a, b: (_sign(r * a), 0), 0),
    "maximum": Operation(lambda *terms: +max(terms), _chosen, 0),
    "minimum": Operation(lambda *terms: +min(terms), _chosen, 0),
    "ldexp": Operation(lambda a, b: a * TWO**b, lambda r, a, b: (TWO**b, 0), 0),
    "remainder": Operation(lambda a, b: a - b * _floor(a / b), lambda r, a, b: (1, (r - a) / b), 1),
    "sum": Operation(lambda *terms: sum(terms, ZERO), lambda r, *terms: [1] * len(terms)),
    "power": Operation(lambda a, b: a**b if b else ONE, _power_slopes),
    "hypot": Operation(lambda a, b: (a * a + b * b).sqrt(), lambda r, a, b: (a / r, b / r)),
    "exp": Operation(Decimal.exp, lambda r, a: (r,)),
    "exp2": Operation(lambda a: TWO**a, lambda r, a: (r * _LN2,)),
    "expm1": Operation(_expm1, lambda r, a: (r + 1,)),
    "log": Operation(Decimal.ln, lambda r, a: (1 / a,)),
    "log2": Operation(lambda a: a.ln() / _LN2, lambda r, a: (1 / (a * _LN2),)),
    "log10": Operation(Decimal.log10, lambda r, a: (1 / (a * _LN10),)),
    "log1p": Operation(_log1p, lambda r, a: (1 / (1 + a),)),
    "sin": Operation(_sin, lambda r, a: (_cos(a),)),
    "cos": Operation(_cos, lambda r, a: (-_sin(a),)),
    "gamma": Operation(_gamma, lambda r, a: (r * _digamma(a),)),
    "gammaln": Operation(_log_gamma, lambda r, a: (_digamma(a),)),
    "rgamma": _by_differences(_rgamma),
    "factorial": _by_differences(lambda a: ZERO if a < 0 else _gamma(a + 1)),
    "binom": _by_differences(_binom),
    "poch": _by_differences(_poch),
    "comb": _counting(_by_differences(_binom)),
    "perm": _counting(_by_differences(lambda n, k: _poch(n - k + 1, k))),
    "beta": _by_differences(_beta),
    "betaln": _by_differences(lambda a, b: abs(_beta(a, b)).ln()),
    "logarithm": _by_differences(lambda a, base: a.ln() / base.ln()),
    "xlogy": Operation(lambda a, b: a and a * b.ln(), lambda r, a, b: (b.ln(), a and a / b)),
}

#: Functions that are constant between jumps. They choose a path and carry no error along it.
DECISIONS: dict[str, Callable[..., Any]] = {
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
    "isfinite": Decimal.is_finite,
    "isinf": Decimal.is_infinite,
    "isnan": Decimal.is_nan,
    "signbit": Decimal.is_signed,
    "sign": _sign,
    "gammasgn": lambda a: _sign(_gamma(a)) if a < 0 else ONE,
    "floor": _floor,
    "ceil": lambda a: -_floor(-a),
    "trunc": lambda a: a.to_integral_value(decimal.ROUND_DOWN),
    "rint": lambda a: a.to_integral_value(decimal.ROUND_HALF_EVEN),
    "floor_divide": lambda a, b: _floor(a / b),
    "exponent": _binary_exponent,
}

#: Other names that NumPy and `math` have for the same things.
SYNONYMS = {"fabs": "absolute", "pow": "power", "float_power": "power", "lgamma": "gammaln"}
SYNONYMS |= {"loggamma": "gammaln"}

"""The formulas of the paper's section 2, checked on the power series of L_n in 192 bits.

The series shares nothing with any recurrence, so no identity holds here by construction.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from typing import Any, TypeAlias

from laguerre_lab.harness.paper.claims.at_nodes import PRECISE
from laguerre_lab.harness.paper.claims.claim import Claim, Finding, verdict_from
from laguerre_lab.references import true_rule

#: For a degree n >= 1 and an alpha, it yields pairs of numbers that should be equal.
Identity: TypeAlias = Callable[[int, Any], Iterator[tuple[Any, Any]]]

_DEGREES = (1, 2, 6)
_ALPHAS = (-0.5, 0, 1, 2.25)
_POINTS = tuple(map(PRECISE.mpf, (0.375, 7.25)))
_TOLERANCE = 2.0**-128  # leaves 64 of the 192 bits to cancellation in the series
_gamma, _factorial = PRECISE.gamma, PRECISE.factorial


@cache
def _coefficients(n: int, alpha: Any) -> list[Any]:
    return [(-1) ** k * PRECISE.binomial(n + alpha, n - k) / _factorial(k) for k in range(n + 1)]


def series(n: int, alpha: Any, x: Any) -> Any:
    """Return L_n^(alpha)(x), summed term by term."""
    return sum(c * x**k for k, c in enumerate(_coefficients(n, alpha)))


def series_slope(n: int, alpha: Any, x: Any) -> Any:
    """Return the derivative of `series`, term by term."""
    return sum(k * c * x ** (k - 1) for k, c in enumerate(_coefficients(n, alpha)) if k)


def _function(n: int, alpha: Any, x: Any) -> Any:
    return PRECISE.exp(-x / 2) * series(n, alpha, x)


def _function_slope(n: int, alpha: Any, x: Any) -> Any:
    return PRECISE.exp(-x / 2) * (series_slope(n, alpha, x) - series(n, alpha, x) / 2)


def _norm(n: int, alpha: Any) -> Any:
    return _gamma(n + alpha + 1) / _factorial(n)


def _orthogonality(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    for m in range(n + 1):
        terms = product(enumerate(_coefficients(n, alpha)), enumerate(_coefficients(m, alpha)))
        integral = sum(a * b * _gamma(i + j + alpha + 1) for (i, a), (j, b) in terms)
        yield integral, _norm(n, alpha) * (m == n)


def _recurrences(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    for x in _POINTS:
        for f, weight in ((series, 1), (_function, PRECISE.exp(-x / 2))):
            yield f(0, alpha, x), weight
            yield f(1, alpha, x), (alpha + 1 - x) * weight
            before, value, after = (f(k, alpha, x) for k in (n - 1, n, n + 1))
            yield (n + 1) * after, (2 * n + alpha + 1 - x) * value - (n + alpha) * before
            yield after - value, (n + alpha) / (n + 1) * (value - before) - x / (n + 1) * value


def _value_at_zero(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    yield series(n, alpha, PRECISE.zero), _norm(n, alpha) / _gamma(alpha + 1)


def _derivatives(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    for x in _POINTS:
        slope = series_slope(n, alpha, x)
        yield slope, -series(n - 1, alpha + 1, x)
        yield slope, -sum(series(k, alpha, x) for k in range(n))
        yield series_slope(n + 1, alpha, x), slope - series(n, alpha, x)
        yield _function_slope(0, alpha, x), -PRECISE.exp(-x / 2) / 2
        yield _function_slope(1, alpha, x), -(alpha + 3 - x) / 2 * PRECISE.exp(-x / 2)
        mean = (_function(n, alpha, x) + _function(n + 1, alpha, x)) / 2
        yield _function_slope(n + 1, alpha, x), _function_slope(n, alpha, x) - mean


def _nodes(n: int, alpha: Any, quantity: str) -> list[Any]:
    return [PRECISE.mpf(x) for x in true_rule(n + 1, alpha, quantity=quantity).nodes]


def _moments(
    nodes: list[Any], weights: list[Any], alpha: Any, degree: int
) -> Iterator[tuple[Any, Any]]:
    for k in range(degree + 1):
        yield PRECISE.fdot(weights, [x**k for x in nodes]), _gamma(k + alpha + 1)


def _gauss(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    nodes = _nodes(n, alpha, "gauss")
    constant = _gamma(n + alpha + 1) / ((n + alpha + 1) * _factorial(n + 1))
    weights = [constant * x / series(n, alpha, x) ** 2 for x in nodes]
    yield from ((series(n + 1, alpha, x), 0) for x in nodes)
    yield from _moments(nodes, weights, alpha, 2 * n + 1)


def _radau(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    nodes = _nodes(n, alpha, "radau")
    first = (alpha + 1) * _gamma(alpha + 1) ** 2 * _factorial(n) / _gamma(n + alpha + 2)
    constant = _gamma(n + alpha + 1) / (_factorial(n) * (n + alpha + 1))
    weights = [first] + [constant / series(n, alpha, x) ** 2 for x in nodes[1:]]
    yield from ((series_slope(n + 1, alpha, x), 0) for x in nodes[1:])
    yield from _moments(nodes, weights, alpha, 2 * n)


def _jacobi_matrix(n: int, alpha: Any) -> Iterator[tuple[Any, Any]]:
    matrix = PRECISE.diag([2 * j + alpha + 1 for j in range(n + 1)])
    for j in range(1, n + 1):
        matrix[j, j - 1] = matrix[j - 1, j] = -PRECISE.sqrt(j * (j + alpha))
    eigenvalues = sorted(PRECISE.eigsy(matrix, eigvals_only=True))
    yield from zip(eigenvalues, _nodes(n, alpha, "gauss"), strict=True)


_IDENTITIES: dict[str, Identity] = {
    "orthogonality": _orthogonality,
    "recurrences": _recurrences,
    "value at 0": _value_at_zero,
    "derivatives": _derivatives,
    "Gauss weights and exactness": _gauss,
    "Radau weights and exactness": _radau,
    "Jacobi matrix": _jacobi_matrix,
}


def largest_residual(identity: Identity) -> float:
    """Return the largest |left - right| / max(1, |right|) over the degrees and alphas."""
    cases = product(_DEGREES, map(PRECISE.mpf, _ALPHAS))
    pairs = (pair for n, alpha in cases for pair in identity(n, alpha))
    return float(max(abs(left - right) / max(1, abs(right)) for left, right in pairs))


def _measure() -> dict[str, float]:
    return {name: largest_residual(identity) for name, identity in _IDENTITIES.items()}


def _judge(residuals: dict[str, float]) -> Finding:
    failed = [name for name, residual in residuals.items() if not residual <= _TOLERANCE]
    return Finding(
        verdict_from(as_printed=not failed),
        f"In {PRECISE.prec} bits, for n in {_DEGREES} and α in {_ALPHAS}, the largest residual is "
        f"{max(residuals.values()):.0e}." + (f" Failed: {', '.join(failed)}." if failed else ""),
    )


IDENTITIES = Claim(
    "identities",
    "2.1 to 2.3",
    "The recurrences, the value at 0, the derivative formulas, orthogonality, the Gauss and Radau "
    "weights with their degrees of exactness, and the Jacobi matrix are as stated.",
    "confirmed",
    _measure,
    _judge,
    title="The classical identities and quadrature formulas hold",
)

"""Our rule methods again, as built-ins for the rules whose weights sum to 1.

Each divides by Gamma(alpha + 1) inside a constant that it rounds only once. So it has the
accuracy that it has for the plain rule, and nothing overflows at a large alpha.
"""

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.quantities import normalized_form
from laguerre_lab.algorithms.registry import Algorithm, algorithm, declarations
from laguerre_lab.algorithms.rules import classical, taylor
from laguerre_lab.algorithms.rules.rule import Rule

_METHODS = (
    taylor.gauss_taylor,
    taylor.radau_taylor,
    classical.gauss_eigenvalue,
    classical.radau_eigenvalue,
    classical.gauss_newton_standard,
    classical.radau_newton_standard,
    classical.gauss_newton_modified,
    classical.radau_newton_modified,
)


def _register(plain: Algorithm) -> None:
    def normalized(points: int, alpha: Number) -> Rule:
        return plain.function(points, alpha, normalized=True)

    normalized.__doc__ = plain.summary
    algorithm(
        normalized,
        quantity=normalized_form(plain.quantity.name),
        name=plain.name,
        source=plain.source,
        dtypes=plain.dtypes,
        accuracy=plain.accuracy,
    )


for _method in _METHODS:
    _register(*declarations(_method))

"""The reference Gauss rule of any recurrence, whole or a few nodes at a time.

A node x is a certified root of p[n] whose index is proved. By Christoffel and Darboux, its share
of the weight's integral is

    a_0 c_1 ... c_{n-1} / (p[n]'(x) p[n-1](x)).
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from mpmath import libmp

from laguerre_lab.references.bracket import RootFinder
from laguerre_lab.references.closed_form import ClosedForm
from laguerre_lab.references.exact import Undecided, described, exact
from laguerre_lab.references.jacobi_matrix import jacobi_matrix
from laguerre_lab.references.recurrence import Parameters, Recurrence, Row
from laguerre_lab.references.rules import Node, own_context

# Results are found to 12 bits more than were asked for and rounded to 4 more, so that one with
# few bits, such as a weight of 1, comes out exactly.
_FOUND, _KEPT = 12, 4
_GUARD = 64  # for the n roundings of a product, and the bits of a logarithm before the point


@dataclass(frozen=True)
class Gauss:
    """The formula of a rule: (points, *parameters, indices, bits) to the node at each index."""

    family: str
    recurrence: Recurrence
    #: (*parameters) to the weight's integral. Without it the weights sum to 1.
    mass: Callable[..., ClosedForm | None] | None = None
    #: x to the logarithm of what a scaled weight is multiplied by. Its slope must be below
    #: 2**40 / max |x|, which leaves it as exact as the weight: see `JacobiMatrix.gap`.
    log_scaling: Callable[[Any], Any] | None = None
    refusal: Callable[[str], Exception] = ValueError

    def __call__(self, points: int, *arguments: Any) -> list[Node]:
        *given, indices, bits = arguments
        parameters, bits, context = tuple(given), max(bits, 53), own_context()
        shares = self._shares(context, points, parameters, indices, bits + _FOUND)
        context.prec = bits + _GUARD
        form = self.mass(*parameters) if self.mass else None
        mass = context.one if form is None else context.make_mpf(form.raised(1, context.prec))
        return [self._node(context, x, share * mass, bits + _KEPT) for x, share in shares]

    def _node(self, context: Any, x: Any, weight: Any, bits: int) -> Node:
        scaled = weight * context.exp(self.log_scaling(x)) if self.log_scaling else weight
        x, weight, scaled = (context.fadd(each, 0, prec=bits) for each in (x, weight, scaled))
        return Node(x, weight, scaled, context.ln(weight))

    def _shares(
        self, context: Any, n: int, parameters: Parameters, indices: Sequence[int], bits: int
    ) -> list[tuple[Any, Any]]:
        """Return each node with its share of the weight's integral."""
        self._require_a_weight(n, parameters)
        context.prec = bits + _GUARD
        a, b, _ = self.recurrence.coefficients(0, parameters)
        centre = -b / a
        if n == 1:
            return [(context.mpf(centre.numerator) / centre.denominator, 1)] * len(indices)
        symmetric = not any(b for _, b, _, _ in self._rows(n, parameters))
        sources = [min(j, n - 1 - j) if symmetric else j for j in indices]
        found = self._found(context, n, parameters, centre, sorted(set(sources)), bits)
        return [
            (found[source][0] if source == j else -found[source][0], found[source][1])
            for j, source in zip(indices, sources, strict=True)
        ]

    def _found(
        self,
        context: Any,
        n: int,
        parameters: Parameters,
        centre: Fraction,
        indices: list[int],
        bits: int,
    ) -> dict[int, tuple[Any, Any]]:
        matrix = jacobi_matrix(centre, self._rows(n, parameters))
        constant = context.make_mpf(_constant(self._rows(n, parameters), bits + _GUARD))
        finder = RootFinder(context, self.recurrence, n, parameters, matrix.gap, bits)
        roots = [finder.root_near(guess) for guess in matrix.guesses(indices)]
        proved = matrix.proves_indices([exact(root.x, "x") for root in roots], indices)
        if not all(proved):
            index = indices[proved.index(False)]
            raise Undecided(f"cannot prove the index of root {index} of degree {n}")
        return {
            index: (root.x, constant / root.slope_times_previous)
            for index, root in zip(indices, roots, strict=True)
        }

    def _rows(self, n: int, parameters: Parameters) -> Iterator[Row]:
        return islice(self.recurrence.integer_rows(parameters), n)

    def _require_a_weight(self, n: int, parameters: Parameters) -> None:
        """Refuse coefficients that no positive weight has, by Favard's theorem."""
        a_before = 0
        for k, (a, _, c, _) in enumerate(self._rows(n, parameters)):
            if not a or (k and c * a * a_before <= 0):
                fault = "c[k] / (a[k] a[k-1]) is not positive" if a else "a is 0"
                given = f" for ({', '.join(map(described, parameters))})" if parameters else ""
                raise self.refusal(
                    f"the family {self.family} has no Gauss rule of {n} points{given}: "
                    f"at k = {k}, {fault}"
                )
            a_before = a


def _constant(rows: Iterator[Row], precision: int) -> Any:
    """Return a_0 c_1 ... c_{n-1} as a raw number, with two roundings a factor."""
    a, _, _, divisor = next(rows)
    top, bottom = libmp.from_int(a), libmp.from_int(divisor)
    for _, _, c, divisor in rows:
        top = libmp.mpf_mul_int(top, c, precision)
        bottom = libmp.mpf_mul_int(bottom, divisor, precision)
    return libmp.mpf_div(top, bottom, precision)

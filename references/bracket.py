"""One root of any family's p[n], held between two sweeps of opposite sign, and its weight.

Write p for p[n] and a for a_{n-1}. The weight at the root x* is a constant over p'(x*) p[n-1](x*).
Let p change sign on [l, r], of width h, and let all other roots x_j be at least g from there,
which the caller must prove. Neither factor is known at x*, but both are known nearby.

The slope. Put p = (x - x*) q, so that p'(x*) = q(x*). The secant's slope s is a convex combination
of q(l) and q(r). Since q'/q is the sum of 1 / (x - x_j), log |q| varies by less than n h / g on
[l, r]. So s, q(l) and p'(x*) are all within a factor exp(n h / g) of one another.

The other factor. The roots of p[n-1] lie between those of p, so a p[n-1] / p is the sum of
rho_j / (x - x_j) over all roots, with every rho_j > 0 and their sum 1. Multiplied by l - x*,

    a p[n-1](l) / q(l) = rho* + (less than h / g),    where rho* = a p[n-1](x*) / p'(x*).

So with rho = a p[n-1](l) / s, suppose that h <= eps g min(1 / n, rho), and that the sweeps give
p(l), p(r) and p[n-1](l) to a relative eps. There is no cancellation in s. Then s p[n-1](l) is
p'(x*) p[n-1](x*) to a relative 5 eps and terms in eps^2. The node is relatively right to eps too
if h <= eps |x*|. A root that is exactly 0 has to be shown so by parity or by exact arithmetic.

How l and r are found, by inverse interpolation at rising precision, needs no proof.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from laguerre_lab.references.exact import Undecided, described, exact
from laguerre_lab.references.recurrence import Parameters, Recurrence
from laguerre_lab.references.sweep import WORK_LIMIT, State, exact_state, sweep

_ATTEMPTS = 40  # each multiplies the bits that are known by about 1.5
_SAMPLES_INTERPOLATED = 4
_BITS_OF_A_GAP = 48  # a gap is about this far below the span of the roots
_GUARD = 64


class Root(NamedTuple):
    """A root x and p[n]'(x) p[n-1](x), as numbers of the caller's context."""

    x: Any
    slope_times_previous: Any


class _Sample(NamedTuple):
    x: Any
    value: Any
    previous: Any


@dataclass
class RootFinder:
    """Finds roots of one polynomial, with eps = 2**-bits. It sets the context's precision."""

    context: Any
    recurrence: Recurrence
    n: int
    parameters: Parameters
    gap: float
    bits: int
    _loss: int = 0  # the bits that a sweep is expected to lose near the present root

    def root_near(self, guess: Fraction) -> Root:
        """Return the root, which is right if no other is within `gap` of its bracket."""
        self._loss = 2 * self.n.bit_length() + 24
        # How many bits the root has above the gap.
        lead = int(abs(guess) / Fraction(self.gap)).bit_length()
        self.context.prec = lead + self.bits + 2 * _GUARD
        start = self.context.mpf(guess.numerator) / guess.denominator
        samples = [self._approach(start + side * self.gap, 4) for side in (-1, 1)]
        for _ in range(_ATTEMPTS):
            if len({sample.value for sample in samples}) < len(samples):
                break
            x, error = _interpolated(samples)
            if abs(x) < self.gap and self._vanishes_at_zero:
                x, error = self.context.zero, 0
            # The widths that are needed, and that are known, as bits below the gap.
            needed = self._depth(self._widest(x, *samples[-2:])) + 4
            known = min(self._depth(error), needed) if error else needed
            self.context.prec = max(self.context.prec, lead + needed + self.bits + 2 * _GUARD)
            if known < needed:
                samples.append(self._approach(x, min(known + known // 4 + 48, needed + 8)))
            else:
                x, left, right = self._bracket(x, needed)
                if self._is_tight(x, left, right):
                    return Root(x, _slope(left, right) * left.previous)
                samples = [left, right]
            del samples[:-_SAMPLES_INTERPOLATED]
        raise Undecided(f"cannot certify the root of degree {self.n} near {described(guess)}")

    def _widest(self, x: Any, first: _Sample, second: _Sample) -> Any:
        """Return the largest h that will do, if these samples are its ends."""
        rho = abs(self._last_a * first.previous / _slope(first, second))
        # A rho or an x of 0 is left out here, and `_is_tight` asks for more of it.
        sizes = self.context.mpf(self.gap) / self.n, self.gap * rho, abs(x)
        return self.context.ldexp(min(size for size in sizes if size), -self.bits)

    def _is_tight(self, x: Any, left: _Sample, right: _Sample) -> bool:
        changes_sign = left.value * right.value < 0
        if not changes_sign or not left.previous or not (x or self._vanishes_at_zero):
            return False
        return right.x - left.x <= self._widest(x, left, right)

    def _bracket(self, x: Any, depth: int) -> tuple[Any, _Sample, _Sample]:
        """Return x rounded, and a sample on each side of it at that many bits below the gap."""
        x, step = self._rounded(x, depth + 4), self._step(depth)
        ends = [self.context.fadd(x, side * step, exact=True) for side in (-1, 1)]
        left, right = (self._sample(end, self.bits, depth, both=True) for end in ends)
        return x, left, right

    def _approach(self, x: Any, depth: int) -> _Sample:
        """Return a sample near x that is good enough to find about half as many bits again."""
        return self._sample(self._rounded(x, depth), depth // 2 + 2 * _GUARD, depth, both=False)

    def _sample(self, x: Any, bits: int, depth: int, *, both: bool) -> _Sample:
        """Return p[n] to `bits`, and p[n-1] too if `both`, at a point that deep beside a root."""
        state = self._state(exact(x, "x"), bits, depth + _BITS_OF_A_GAP, both=both)
        value, previous = (
            self.context.ldexp(self.context.mpf(number) / state.divisor, state.exponent)
            for number in (state.value, state.second)
        )
        return _Sample(x, value, previous)

    def _state(self, x: Fraction, bits: int, cancelled: int, *, both: bool) -> State:
        while self.n * (precision := bits + cancelled + self._loss) <= WORK_LIMIT:
            (state,) = sweep(self.recurrence, [self.n], self.parameters, x, precision)
            second_will_do = not both or state.second_doubt << bits <= abs(state.second)
            if state.value_doubt << bits <= abs(state.value) and second_will_do:
                return state
            if found := exact_state(self.recurrence, self.n, self.parameters, x, 4 * precision):
                return found
            self._loss += max(self._loss, precision // 4)
        raise Undecided(f"cannot certify the root of degree {self.n} near {described(x)}")

    @cached_property
    def _vanishes_at_zero(self) -> bool:
        return not self._state(Fraction(0), 1, _GUARD, both=False).value

    @cached_property
    def _last_a(self) -> Any:
        a, _, _, divisor = self.recurrence.row(self.n - 1, self.parameters)
        return self.context.mpf(a) / divisor

    def _depth(self, width: Any) -> int:
        """Return about how many bits the width lies below the gap."""
        return max(0, self.context.mag(self.gap) - self.context.mag(width))

    def _step(self, depth: int) -> Any:
        return self.context.ldexp(1, self.context.mag(self.gap) - depth)

    def _rounded(self, x: Any, depth: int) -> Any:
        """Return x without the bits below that depth, which would only slow a sweep down."""
        step = self._step(depth)
        return self.context.nint(x / step) * step


def _slope(first: _Sample, second: _Sample) -> Any:
    return (second.value - first.value) / (second.x - first.x)


def _interpolated(samples: Sequence[_Sample]) -> tuple[Any, Any]:
    """Return x at p = 0 by Neville's scheme, and how much the oldest sample moved it."""
    values, xs = [sample.value for sample in samples], [sample.x for sample in samples]
    for order in range(1, len(samples)):
        without_oldest = xs[-1]
        xs = [
            xs[j + 1] + (xs[j + 1] - xs[j]) * values[j + order] / (values[j] - values[j + order])
            for j in range(len(xs) - 1)
        ]
    return xs[0], abs(xs[0] - without_oldest)

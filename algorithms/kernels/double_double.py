"""Error-free transformations, and arithmetic on pairs (high, low) that carry 106 bits.

With u = 2**-53, each operation on pairs has a relative error of a few u**2, barring overflow
and underflow. A double d enters as (d, 0.0). All are free of branches and library calls, so they
also work on vectors.
"""

import math
from fractions import Fraction
from typing import Any, TypeAlias

from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from laguerre_lab.algorithms.kernels.jit import inline

Real: TypeAlias = Any  # a double, or a vector of doubles
Pair: TypeAlias = tuple[Real, Real]

LN2 = (0.6931471805599453, 2.3190468138462996e-17, 5.707708438416212e-34)


def pair_of(number: Fraction) -> Pair:
    """Return the pair nearest to a fraction. For constants: kernels cannot call it."""
    return float(number), float(number - Fraction(float(number)))


@intrinsic
def fma(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """Return a * b + c, rounded once. On a CPU without the instruction, libm does it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [
            context.cast(builder, value, given, signature.return_type)
            for value, given in zip(arguments, signature.args, strict=True)
        ]
        kind = values[0].type
        name = f"llvm.fma.v{kind.count}f64" if isinstance(kind, ir.VectorType) else "llvm.fma.f64"
        prototype = ir.FunctionType(kind, [kind] * 3)
        return builder.call(cgutils.get_or_insert_function(builder.module, prototype, name), values)

    return typing.unify_types(a, b, c)(a, b, c), generate


@inline
def two_sum(a: Real, b: Real) -> Pair:
    """Return a + b rounded, and exactly what the rounding lost."""
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


@inline
def fast_two_sum(a: Real, b: Real) -> Pair:
    """Return the same as `two_sum`, given that |a| >= |b| or a = 0."""
    total = a + b
    return total, b - (total - a)


@inline
def two_product(a: Real, b: Real) -> Pair:
    """Return a * b rounded, and exactly what the rounding lost."""
    product = a * b
    return product, fma(a, b, -product)


@inline
def add(a: Pair, b: Pair) -> Pair:
    """Return a + b, with a small relative error even when they cancel."""
    high, error = two_sum(a[0], b[0])
    low, rest = two_sum(a[1], b[1])
    high, error = fast_two_sum(high, error + low)
    return fast_two_sum(high, error + rest)


@inline
def plus(a: Pair, b: Pair) -> Pair:
    """Return a + b at half the cost of `add`, with an error of at most 4 u**2 (|a| + |b|)."""
    high, error = two_sum(a[0], b[0])
    return fast_two_sum(high, error + (a[1] + b[1]))


@inline
def subtract(a: Pair, b: Pair) -> Pair:
    return add(a, (-b[0], -b[1]))


@inline
def multiply(a: Pair, b: Pair) -> Pair:
    high, error = two_product(a[0], b[0])
    return fast_two_sum(high, error + fma(a[1], b[0], a[0] * b[1]))


@inline
def divide(a: Pair, b: Pair) -> Pair:
    quotient = a[0] / b[0]
    remainder = fma(-quotient, b[0], a[0]) + fma(-quotient, b[1], a[1])
    return fast_two_sum(quotient, remainder / b[0])


@inline
def sqrt(a: Pair) -> Pair:
    """Return the square root of a > 0."""
    root = math.sqrt(a[0])
    return fast_two_sum(root, (fma(-root, root, a[0]) + a[1]) / (2 * root))

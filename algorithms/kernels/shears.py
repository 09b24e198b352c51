"""The step y <- a y + b z in two or three doubles, with a proven bound on its error.

Both forms of the recurrence in `recurrence.py` are chains of this step, a shear of the state
(y, z). Below, u = 2**-53.

Rounding in one shear
---------------------
Let B >= |b|, and M = |a| size(y) + B size(z). A shear commits an error |r| <= unit * M.

- A pair (v0, v1) need not be normalised, and has size**2 = v0**2 + (v1 / u)**2. The low parts
  of a and b are at most 2 u |a| and 5 u B, and are rounded. The leading products and their sum
  are split exactly. What remains is at most 12 u M and takes 7 roundings; dropped terms and the
  coefficients' own errors add 10 u**2 M. That is 94 u**2 M, and we take unit = 128 u**2.
- A triple is normalised, its size is |v0|, and the coefficients are exact. The terms of size
  u M are summed exactly too. What remains is at most 32 u**2 M and takes 11 roundings, and a
  term of 2 u**3 M is dropped. That is 354 u**3 M, and we take unit = 512 u**3.

How the errors travel
---------------------
The recurrence is linear, so after s shears the error of the state is exactly sum_i r_i g_i,
where g_i is the direction of error i, carried through the later shears. Bounding each component
step by step would lose about a bit a step. But the 2 by 2 matrix

    S = sum_i w_i g_i g_i^T,   w_i = (a size(y))**2 + (B size(z))**2 >= r_i**2 / (2 unit**2),

obeys a recurrence that loses nothing: a shear with matrix A sends it to A S A^T + diag(w, 0).
By the Cauchy-Schwarz inequality,

    (error of y)**2 <= 2 s unit**2 S_yy.

Nothing here assumes anything of alpha or x: where the recurrence is unstable, S says so.

Rounding in the bound
---------------------
S is computed in doubles, from the high parts of a and b. With m = |a| sqrt(S_yy) + B sqrt(S_zz),
a shear is then off by at most 16 u m**2 in S_yy and 8 u m sqrt(S_zz) in S_yz. As a quadratic
form that is below diag(48 u (a**2 S_yy + B**2 S_zz), 9 u S_zz). So each variable v is given the
slack size(v)**2 + 64 u S_vv + FLOOR, which pays for w and for these roundings, and the computed
S stays above the true one. FLOOR pays for underflow, which costs at most 2**-1074 an operation.
Overflow leaves inf or NaN in S for good, and such a bound certifies nothing.
"""

from typing import TypeAlias

from laguerre_lab.algorithms.kernels.double_double import Pair, Real, fma, two_product, two_sum
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import Lanes

Triple: TypeAlias = tuple[Lanes, Lanes, Lanes]

PAIR_UNIT = 2.0**-99
TRIPLE_UNIT = 2.0**-150
FLOOR = 2.0**-600
_INFLATION = 2.0**-47


@inline
def shear_pairs(a: Pair, y: Pair, b: Pair, z: Pair) -> Pair:
    """Return a y + b z, not normalised."""
    first = a[0] * y[0]
    total = first + b[0] * z[0]
    # As in a two-sum, these parts add up to the total exactly. Each fma then recovers the
    # errors of a product and of the sum at once.
    second_part = total - first
    first_part = total - second_part
    from_y = fma(a[0], y[1], fma(a[1], y[0], fma(a[0], y[0], -first_part)))
    from_z = fma(b[1], z[0], fma(b[0], z[0], -second_part))
    return total, fma(b[0], z[1], from_y + from_z)


@inline
def shear_triples(a: Pair, y: Triple, b: Lanes, z: Triple) -> Triple:
    """Return a y + b z."""
    first, first_error = two_product(a[0], y[0])
    second, second_error = two_product(b, z[0])
    high, middle = two_sum(first, second)
    low = fma(a[0], y[2], fma(a[1], y[1], b * z[2]))
    for term in (first_error, second_error):
        middle, error = two_sum(middle, term)
        low = low + error
    for term, rest in (two_product(a[0], y[1]), two_product(a[1], y[0]), two_product(b, z[1])):
        middle, error = two_sum(middle, term)
        low = low + (error + rest)
    # After cancellation any of the three may be the largest. Two passes leave them in order,
    # but for parts below u**3 M, whose later roundings the slack covers many times over.
    for _ in range(2):
        high, middle = two_sum(high, middle)
        middle, low = two_sum(middle, low)
    return high, middle, low


@inline
def shear_bound(a: Real, b: Real, b_squared: Real, z_squared: Lanes, bound: Triple) -> Triple:
    """Return S = (S_yy, S_yz, S_zz) after a shear, given B**2 and size(z)**2 + FLOOR.

    The two variables swap roles in the next shear, so the result is in reverse order. S_zz
    gains its slack here, and so S_yy comes with its own.
    """
    yy, yz, zz = bound
    slack = fma(_INFLATION, zz, z_squared)
    carried = a * yz
    cross = fma(b, zz, carried)
    return zz + slack, cross, fma(b, cross + carried, fma(b_squared, slack, a * a * yy))

"""Where the Taylor march stops: how far one step may go, and how to land on the next root.

The march follows v = x^((alpha + 1)/2) exp(-x/2) L_n(x), which has the roots of L_n and solves

    x^2 v'' + q v = 0,        q = (1 - alpha^2)/4 + nu x - x^2/4,        nu = n + (alpha + 1)/2.

It changes the sign of v at each root, so that v is positive until the next. If q <= (omega x)^2
along a step, then by Sturm's comparison theorem the phase of v moves by at most omega times its
length. A step from a root moves it by at most 3.3 radians, and any other by at most 1.23. So the
march never passes a root by a quarter turn, and the signs of v and v' say where it is.

All of this is in doubles, for a stretch in each lane. `tilt` is q'.
"""

import math

from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import Lanes, if_less, least

REACH = 1 / 16  # of the distance to 0, where the series of v is singular
_ANGLE = 3.3  # from a root, the next is usually just past pi
# The late terms of a series feel q far beyond the step. Bounding q over so many steps makes them
# fall as fast at a turning point as where q is constant.
_HORIZON = 8.0


@inline
def step_limits(x: Lanes, q: Lanes, tilt: Lanes) -> tuple[Lanes, Lanes]:
    """Return the longest step from x, and an omega that holds along it."""
    trial = least(REACH * x, _ANGLE * x / math.sqrt(abs(q)))
    far = _HORIZON * trial
    omega = math.sqrt(abs(q) + far * (abs(tilt) + 0.25 * far)) / x
    return least(trial, _ANGLE / omega), omega


@inline
def root_to_root(x: Lanes, q: Lanes, tilt: Lanes, longest: Lanes) -> Lanes:
    """Return half a wavelength, taken halfway along it.

    At k roots from the nearer end of the rule, it misses the next root by about 1/k^2 radians.
    """
    half = 0.5 * least(longest, math.pi * x / math.sqrt(abs(q)))
    return math.pi * (x + half) / math.sqrt(abs(q + half * (tilt - 0.25 * half)))


@inline
def towards_root(value: Lanes, slope: Lanes, omega: Lanes) -> Lanes:
    """Return Newton's step, which may be backwards, damped to at most sqrt(3/2) radians.

    For a falling sine, the step to the root is atan(-omega v/v') / omega. This agrees with it to
    third order. While v rises, the root is a quarter turn away or more.
    """
    damped = value / math.sqrt(slope * slope + (2 / 3) * (omega * value) * (omega * value))
    return if_less(slope, 0.0, damped, math.sqrt(3 / 2) / omega)

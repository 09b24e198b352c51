"""The L2 norm of a function over the whole half line, by adaptive quadrature.

SciPy's `quad` asks for one point at a time and gives up on a thousand oscillations. Here all
the open panels are evaluated in one call, which is what makes a long series cheap to measure.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import NDArray

Floats = NDArray[np.float64]

TOLERANCE = 1e-5  # of the squared norm
OCTAVES = 64  # of panels beyond each end of the given ones: a factor of 1.8e19
MAX_PANELS = 2**17
JITTER = 1e-12  # changes every rounding in g, yet g itself by far less than the tolerance
NODES, WEIGHTS = leggauss(12)


def half_line_norm(g: Callable[[Floats], Floats], edges: Floats) -> float:
    """Return the square root of the integral of g^2 from 0 to infinity.

    `edges` are positive and increasing, with a few waves of g at most between neighbours. The
    result is good to about five digits, or to the level of the rounding errors in g.
    """
    octaves = 2.0 ** np.arange(1, OCTAVES + 1)
    edges = np.concatenate([[0.0], edges[0] / octaves[::-1], edges, edges[-1] * octaves])
    left, width = edges[:-1], np.diff(edges)
    x = _nodes(left, width)
    values = g(x)
    unit = float(np.abs(values).max()) or 1.0  # keeps the squares in range

    def integrals(values: Floats, width: Floats) -> Floats:
        return (values / unit) ** 2 @ WEIGHTS * width / 2

    whole = integrals(values, width)
    # The last eight octaves stand for everything beyond them.
    if not whole[-8:].sum() <= TOLERANCE * whole.sum():
        raise ValueError("the function decays too slowly for its L2 norm to be found")
    # No refinement resolves rounding noise, so its size is measured and allowed for.
    noise = np.sqrt(integrals(g(x * (1 + JITTER)) - values, width).sum())
    settled = spent = 0.0
    while left.size <= MAX_PANELS:
        left, width = np.concatenate([left, left + width / 2]), np.tile(width / 2, 2)
        halves = integrals(g(_nodes(left, width)), width)
        doubts = np.abs(halves.reshape(2, -1).sum(axis=0) - whole)
        total = settled + halves.sum()
        budget = TOLERANCE * total + 2 * noise * np.sqrt(total) - spent
        if doubts.sum() <= budget:
            return unit * float(np.sqrt(total))
        # Close the best panels on a quarter of the budget, and halve the others again.
        order = np.argsort(doubts)
        closed = np.empty(doubts.size, dtype=bool)
        closed[order] = np.cumsum(doubts[order]) <= budget / 4
        spent += doubts[closed].sum()
        still_open = ~np.tile(closed, 2)
        settled += halves[~still_open].sum()
        left, width, whole = left[still_open], width[still_open], halves[still_open]
    raise ValueError(f"the function's L2 norm has not settled on {MAX_PANELS:,} panels")


def _nodes(left: Floats, width: Floats) -> Floats:
    return left[:, None] + width[:, None] * (1 + NODES) / 2

"""What every built-in rule checks, since the harness and users may call one directly."""

from laguerre_lab.algorithms.arithmetic import Number

MAX_QUADRATIC_POINTS = 20_000  # about 15 seconds for the O(n^2) methods
MAX_ALPHA = 100_000  # keeps log Gamma(alpha) among the whole numbers of a float32


def check_limits(points: int, alpha: Number, most_points: int = MAX_QUADRATIC_POINTS) -> None:
    """Raise ValueError if there is no such rule, and NotImplementedError past a method's limit."""
    if points < 1:
        raise ValueError(f"points must be at least 1, not {points}")
    if not alpha > -1:
        raise ValueError(f"alpha must be greater than -1, not {alpha}")
    if points > most_points:
        raise NotImplementedError(f"points is {points:,}, and the limit is {most_points:,}")
    if alpha > MAX_ALPHA:
        raise NotImplementedError(f"alpha is {alpha}, and the limit is {MAX_ALPHA:,}")

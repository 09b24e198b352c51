"""How an algorithm documents its accuracy."""

from dataclasses import dataclass

from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.algorithms.terms import METRICS


@dataclass(frozen=True)
class Accuracy:
    """A promise of how accurate an algorithm is, for the `accuracy` of `algorithm`.

    Wherever `where` holds, the algorithm gives a value whose `metric` is at most `limit`. `check`
    holds your algorithm to it, and `verify` the built-in ones.

    Arguments:
        limit: A number, or an expression such as "8 * (n + 1)". Expressions are written as in
            Python, with n, alpha, x, eps and the other names in docs/reference.md.
        where: A condition, such as "alpha >= 0 and x < 100".
        metric: "scaled_error", "ulp_error" or "rel_error", which `study` defines.
        right_out_of_range: Also promise ±inf or 0 for a true value that does not fit the type.

    Limits:
        It is tested only at the points that are tried, and only with the algorithm's default
        options. A misspelt name in an expression is a ValueError at once.

    Example:
        >>> from laguerre_lab.algorithms import Accuracy
        >>> print(Accuracy("8 * (n + 1)", where="alpha >= 0 and x < 100"))
        scaled_error ≤ 8 * (n + 1) where alpha >= 0 and x < 100
    """

    limit: str | float
    where: str = "n >= 0"
    metric: str = "scaled_error"
    right_out_of_range: bool = False

    def __post_init__(self) -> None:
        if self.metric not in METRICS:
            raise ValueError(f"metric must be one of {', '.join(METRICS)}, not {self.metric!r}")
        Expression(str(self.limit))
        Condition(str(self.where))

    def __str__(self) -> str:
        return f"{self.metric} ≤ {self.limit} where {self.where}"

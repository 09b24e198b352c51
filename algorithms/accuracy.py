"""How an algorithm documents its accuracy."""

from dataclasses import dataclass

from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.algorithms.terms import METRICS


@dataclass(frozen=True)
class Accuracy:
    """A promise: wherever `where` holds, the algorithm gives a value with `metric` ≤ `limit`.

    Pass it as `accuracy=` of `algorithm`. `check` holds your algorithm to it, and `verify` the
    built-in ones. `limit` and `where` are expressions in n, alpha, x, eps and a few more names, so
    the text that is printed is the text that is checked. A misspelt name is a ValueError here.

    `metric` is "scaled_error", "ulp_error" or "rel_error". `right_out_of_range` also promises
    ±inf or 0 for a true value that does not fit the type.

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

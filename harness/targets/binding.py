"""Which of n, alpha and x a target takes, and in which order."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from laguerre_lab.algorithms.registry import Kind

#: The arguments with which the harness calls each kind. For a rule, n counts the points.
ARGUMENTS = {
    Kind.RECURRENCE: ("alpha", "x"),
    Kind.BLACK_BOX: ("n", "alpha", "x"),
    Kind.RULE: ("n", "alpha"),
}
NO_ALPHA = "it takes no α"
_WHOLE_ALPHA = "it takes α only as an integer; keep to those with --where 'alpha % 1 == 0'"
_LARGEST_WHOLE = 60_000  # such code takes factorials of α


class Binding(NamedTuple):
    """The harness's arguments that a Python function gets, by position and by keyword."""

    kind: Kind
    positional: tuple[str, ...]
    keywords: tuple[tuple[str, str], ...] = ()  # the function's name for it, and ours

    @property
    def domain(self) -> str | None:
        given = [*self.positional, *(ours for _, ours in self.keywords)]
        return None if "alpha" in given else "alpha == 0"

    def adapt(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function as one of the kind's own arguments."""
        if self.positional != ARGUMENTS[self.kind]:
            function = partial(_rearranged, function, self)  # tracing sees through a partial
        if self.kind is Kind.RECURRENCE:
            return function
        return partial(_minding_whole_alpha, function)


def _rearranged(function: Callable[..., Any], binding: Binding, *arguments: Any) -> Any:
    given = dict(zip(ARGUMENTS[binding.kind], arguments, strict=True))
    if binding.domain and given["alpha"] != 0:
        raise NotImplementedError(NO_ALPHA)
    keywords = {theirs: given[ours] for theirs, ours in binding.keywords}
    return function(*[given[name] for name in binding.positional], **keywords)


def _minding_whole_alpha(function: Callable[..., Any], n: int, alpha: Any, *x: Any) -> Any:
    """Give α as an int to code that cannot use a float, as in `math.comb(n + alpha, k)`."""
    try:
        return function(n, alpha, *x)
    except (TypeError, IndexError) as error:
        if "integer" not in str(error) or not abs(alpha) < _LARGEST_WHOLE:
            raise
    result = function(n, int(alpha), *x)  # if it raises again, α was not the cause
    if alpha != int(alpha):
        raise NotImplementedError(_WHOLE_ALPHA)
    return result

"""Which of the family's arguments a target takes, and in which order."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.names import SYMBOLS

NO_ALPHA = "it takes no α"
_LARGEST_WHOLE = 60_000  # such code takes factorials of its parameters


class Binding(NamedTuple):
    """The harness's arguments that a Python function gets, by position and by keyword."""

    kind: Kind
    called_with: tuple[str, ...]  # by the harness
    positional: tuple[str, ...]
    keywords: tuple[tuple[str, str], ...] = ()  # the function's name for it, and ours

    @property
    def domain(self) -> str | None:
        given = [*self.positional, *(ours for _, ours in self.keywords)]
        return "alpha == 0" if "alpha" in self.called_with and "alpha" not in given else None

    def adapt(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function as one of the kind's own arguments."""
        if self.positional != self.called_with:
            function = partial(_rearranged, function, self)  # tracing sees through a partial
        if self.kind is Kind.RECURRENCE:
            return function
        return partial(_minding_integers, function, [n for n in self.called_with if n in SYMBOLS])


def _rearranged(function: Callable[..., Any], binding: Binding, *arguments: Any) -> Any:
    given = dict(zip(binding.called_with, arguments, strict=True))
    if binding.domain and given["alpha"] != 0:
        raise NotImplementedError(NO_ALPHA)
    keywords = {theirs: given[ours] for theirs, ours in binding.keywords}
    return function(*[given[name] for name in binding.positional], **keywords)


def _minding_integers(function: Callable[..., Any], names: list[str], n: int, *rest: Any) -> Any:
    """Give parameters as int to code that cannot use floats, as in `math.comb(n + alpha, k)`."""
    parameters, x = rest[: len(names)], rest[len(names) :]
    try:
        return function(n, *rest)
    except (TypeError, IndexError) as error:
        small = all(abs(number) < _LARGEST_WHOLE for number in parameters)
        if "integer" not in str(error) or not (parameters and small):
            raise
    result = function(n, *map(int, parameters), *x)  # if it raises again, they were not the cause
    if any(number != int(number) for number in parameters):
        raise NotImplementedError(
            f"it takes {' and '.join(SYMBOLS[name] for name in names)} only as an integer; keep to "
            f"those with --where {quoted(' and '.join(f'{name} % 1 == 0' for name in names))}"
        )
    return result

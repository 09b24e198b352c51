"""`explain`: which line loses the digits?"""

from collections.abc import Callable
from typing import Any

from laguerre_lab.algorithms.registry import RULE_QUANTITIES
from laguerre_lab.harness import limits
from laguerre_lab.harness.blame.attribution import attribute
from laguerre_lab.harness.blame.explanation import Explanation
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.grids.axes import Axes
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Answer
from laguerre_lab.harness.targets.resolving import Given, resolve


def explain(
    target: Given,
    n: Any,
    alpha: Any,
    x: Any,
    *,
    quantity: str | None = None,
    kind: str | None = None,
    dtype: Any = None,
    timeout: float | None = None,
) -> Explanation:
    """Trace the target at one point, and share out its error among its own source lines.

    >>> explain("standard", 1000, 0, 1e-3).lines["operation"].iloc[0]
    '2 * k + alpha + 1 - x'
    """
    limits.check_timeout(timeout)
    axes = Axes.of(n=n, alpha=alpha, x=x, dtype=dtype)
    if any(len(axis or ()) != 1 for axis in (axes.n, axes.alpha, axes.x, axes.dtypes)):
        raise InputError("explain takes one value each of n, alpha, x and dtype")
    [site] = axes.sites(False, 1)
    [chosen] = resolve([target], quantity, kind)
    if chosen.quantity in RULE_QUANTITIES:
        raise InputError(f"{chosen.label} is a rule; explain traces polynomials and functions")
    options = {"quantity": chosen.quantity, "kind": chosen.kind, "dtype": site.dtype}
    with Caller(chosen, timeout) as caller:
        explanation, fault = caller.run(_call, (site.n, site.alpha, site.at), options)
    if fault:
        raise InputError(f"{chosen.label} cannot be traced here: {fault.detail}")
    return explanation


def _call(
    function: Callable[..., Any], point: tuple[int, Any, Any], options: dict[str, Any]
) -> Answer:
    return Answer(attribute(function, *point, **options), None)

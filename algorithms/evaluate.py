"""The public evaluation functions."""

from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms import named_methods
from laguerre_lab.algorithms.arguments import count, counts, float_type, real_array, result_shape
from laguerre_lab.algorithms.compensated import method as compensated
from laguerre_lab.algorithms.compensated.request import ORTHONORMAL, Request
from laguerre_lab.algorithms.containers import destination, like_a_ufunc

_Options: TypeAlias = dict[str, Any]

_DEFAULT = ("auto", compensated.NAME)


def laguerre(
    n: ArrayLike,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    method: str = "auto",
    out: NDArray[Any] | None = None,
    **options: Any,
) -> Any:
    """Return the Laguerre polynomial L_n^(α)(x), or a derivative of it in x.

    L_0 = 1, L_1 = 1 + α − x, and (k + 1)·L_{k+1} = (2k + α + 1 − x)·L_k − (k + α)·L_{k−1}.

    Arguments:
        n, alpha, x: The degree, the parameter and the point, in SciPy's order. Arrays broadcast,
            and keep their masks or xarray's labels.
        derivative: The order of the derivative.
        method: "auto", or a name from `laguerre-lab list`, such as the paper's "standard" and
            "modified" recurrences.
        out: A float array of the result's shape, to write it to.
        options: Keywords for the method, if it has any.

    Returns:
        A number or an array, in the float type of `alpha` and `x`. The default method rounds a
        double correctly, and gives ±inf or 0 for a value out of range.

    Limits:
        0 ≤ n ≤ 10⁷, with real α and x. Methods other than the default can lose digits or overflow
        with no warning, and have at most a first derivative.

    Example:
        >>> from laguerre_lab.algorithms import laguerre
        >>> laguerre(2, 0, [0.0, 3.0]).tolist()  # 1 - 2x + x²/2
        [1.0, -0.5]
        >>> float(laguerre(2, 0, 3.0, derivative=1, method="modified"))
        1.0
    """
    if out is None and _is_default(method, options):
        values = compensated.for_small_calls()(n, alpha, x, derivative, None, None, False)
        if values is not None:
            return values
    request = Request(count(derivative, "derivative"))
    return _evaluate(n, alpha, x, request, method, out, options)


def laguerre_function(
    n: ArrayLike,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    normalized: bool = False,
    orthonormal: bool | None = None,
    method: str = "auto",
    out: NDArray[Any] | None = None,
    **options: Any,
) -> Any:
    """Return the Laguerre function exp(−x/2)·L_n^(α)(x), or a derivative of it in x.

    With h = Γ(n + α + 1) / n!, the normalized function is that over √h. The orthonormal one is
    x^(α/2)·exp(−x/2)·L_n^(α)(x) / √h, whose square has integral 1 over x > 0.

    Arguments:
        n, alpha, x: The degree, the parameter and the point, which broadcast as in `laguerre`.
        derivative: The order of the derivative.
        normalized, orthonormal: Return that form of the function.
        method: "auto", or a name from `laguerre-lab list`, such as "adaptive" for the paper's
            Algorithm 1.
        out: A float array of the result's shape, to write it to.
        options: Keywords for the method, such as `k1` and `k2`, the K₁ and K₂ of "adaptive".

    Returns:
        A number or an array, in the float type of `alpha` and `x`. The default method rounds a
        double correctly, even where the factors are each out of range.

    Limits:
        Those of `laguerre`. Both other forms need α > −1. The orthonormal one also needs x ≥ 0,
        and has no derivative.

    Example:
        >>> from laguerre_lab.algorithms import laguerre_function
        >>> round(float(laguerre_function(1, 0, 2.0)), 12)  # -1/e
        -0.367879441171
        >>> round(float(laguerre_function(0, 2, 2.0, orthonormal=True)), 12)  # √2/e
        0.520260095023
    """
    if out is None and _is_default(method, options) and not (orthonormal and derivative):
        flags = True, True if normalized or orthonormal else None, bool(orthonormal)
        values = compensated.for_small_calls()(n, alpha, x, derivative, *flags)
        if values is not None:
            return values
    request, options = _function_request(derivative, normalized, orthonormal, method, options)
    return _evaluate(n, alpha, x, request, method, out, options)


def laguerre_basis(
    n: int,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    normalized: bool = False,
    orthonormal: bool | None = None,
    method: str = "auto",
    out: NDArray[Any] | None = None,
    **options: Any,
) -> Any:
    """Return the Laguerre functions of all the degrees from 0 to n.

    Entry k of the last axis is exp(−x/2)·L_k^(α)(x), as `laguerre_function` gives it.

    Arguments:
        n: The highest degree, a single integer.
        alpha, x: The parameter and the point, which broadcast as in `laguerre`.
        derivative: The order of the derivative in x.
        normalized, orthonormal: Return that form, which `laguerre_function` defines.
        method: "auto", or another method of `laguerre_function`.
        out: A float array of the result's shape, to write it to.
        options: Keywords for the method, if it has any.

    Returns:
        An array with the shape of `alpha` and `x`, and a last axis of length n + 1. In xarray that
        axis is called "degree".

    Limits:
        Those of `laguerre_function`. The result may hold at most 2³¹ numbers.

    Example:
        >>> from laguerre_lab.algorithms import laguerre_basis
        >>> laguerre_basis(3, 1, 0.0).tolist()  # L_k^(1)(0) = k + 1
        [1.0, 2.0, 3.0, 4.0]
    """
    n = count(n, "n")
    request, options = _function_request(derivative, normalized, orthonormal, method, options)
    out, options = _unless_an_option("out", out, request, method, options)
    basis = partial(_Call(request, method, options).basis, n)
    return like_a_ufunc(basis, (alpha, x), out, new_axis="degree")


def _function_request(
    derivative: int, normalized: bool, orthonormal: bool | None, method: str, options: _Options
) -> tuple[Request, _Options]:
    """Return what is wanted, and the method's options."""
    request = Request(count(derivative, "derivative"), True, bool(normalized))
    if orthonormal is None:
        return request, options
    orthonormal, options = _unless_an_option("orthonormal", orthonormal, request, method, options)
    if orthonormal and request.order:
        raise ValueError(f"orthonormal functions have no derivative={request.order}, only 0")
    return ORTHONORMAL if orthonormal else request, options


def _unless_an_option(
    name: str, value: Any, request: Request, method: str, options: _Options
) -> tuple[Any, _Options]:
    """Return the keyword's value, or None if it goes to an option of a user's method instead."""
    if value is None or _is_default(method, options):
        return value, options
    if named_methods.has_option(request, method, name):
        return None, options | {name: value}
    return value, options


def _is_default(method: str, options: _Options) -> bool:
    default = isinstance(method, str) and method in _DEFAULT
    if default and options:
        raise TypeError(f"method {method!r} has no option {next(iter(options))!r}")
    return default


def _evaluate(
    n: Any, alpha: Any, x: Any, request: Request, method: str, out: Any, options: _Options
) -> Any:
    out, options = _unless_an_option("out", out, request, method, options)
    return like_a_ufunc(_Call(request, method, options).values, (n, alpha, x), out)


class _Call(NamedTuple):
    """What is wanted of which method, for arguments that are plain but not yet checked."""

    request: Request
    method: str
    options: _Options

    def values(self, n: Any, alpha: Any, x: Any, out: Any) -> NDArray[Any]:
        degrees, alphas, points = counts(n, "n"), real_array(alpha, "alpha"), real_array(x, "x")
        shape = result_shape(n=degrees, alpha=alphas, x=points)
        return self._filled(degrees, alphas, points, shape, float_type(alpha, x), out)

    def basis(self, n: int, alpha: Any, x: Any, out: Any) -> NDArray[Any]:
        alphas, points = real_array(alpha, "alpha"), real_array(x, "x")
        shape = *result_shape(n + 1, alpha=alphas, x=points), n + 1
        arguments = np.arange(n + 1), alphas[..., None], points[..., None]
        return self._filled(*arguments, shape, float_type(alpha, x), out)

    def _filled(
        self,
        n: NDArray[Any],
        alpha: NDArray[Any],
        x: NDArray[Any],
        shape: Any,
        dtype: Any,
        out: Any,
    ) -> NDArray[Any]:
        values = destination(out, shape, dtype)
        if not _is_default(self.method, self.options):
            # These compute in the result's type, so that is what their arguments must be.
            found = self._named(n, alpha.astype(dtype, copy=False), x.astype(dtype, copy=False))
            with np.errstate(over="ignore", under="ignore"):
                values[...] = found
            return values
        _check_defined(alpha, x, self.request)
        if out is not None:
            alpha, x = (a.copy() if np.may_share_memory(a, out) else a for a in (alpha, x))
        compensated.for_arrays()(n, alpha, x, self.request, values)
        return values

    def _named(self, n: NDArray[Any], alpha: NDArray[Any], x: NDArray[Any]) -> NDArray[Any]:
        _check_defined(alpha, x, self.request)
        entry = named_methods.choose(self.request, self.method)
        values = named_methods.evaluate(entry, n, alpha, x, self.options)
        has_its_norm = self.request.with_power or entry.quantity.normalizes
        if self.request.normalized and not has_its_norm:
            return named_methods.divide_by_norm(values, n, alpha)
        return values


def _check_defined(alpha: NDArray[Any], x: NDArray[Any], request: Request) -> None:
    if request.normalized and (alpha <= -1).any():
        kind = "orthonormal" if request.with_power else "normalized"
        raise ValueError(f"{kind} functions need alpha > -1")
    if request.with_power and x.size and np.fmin.reduce(x, axis=None) < 0:
        raise ValueError("orthonormal functions need x >= 0")

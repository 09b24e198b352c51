"""True values, correctly rounded to a float type.

The oracle gives a value to a relative error of 2^-bits. If both ends of that interval round to
the same float, so does the truth. If not, it is near the midpoint of two floats, and more bits are
asked for. No number of bits settles an exact tie, such as L_1(-2^-53) = 1 + 2^-53. So a value is
taken for one if it still agrees with the midpoint after four times as many more bits as the
arguments take to write as fractions, where even the fourth power of a tiny x would have shown.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
from mpmath.libmp import mpf_pos
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.float_text import parse_float
from laguerre_lab.harness.measure.metrics import oracle_bits
from laguerre_lab.harness.points.site import Block, exact_parameters, parameters_of
from laguerre_lab.references.exact import Undecided, exact
from laguerre_lab.references.oracle import Raw

_KEPT_BITS = 128  # more than any type has, with a midpoint's one more


def expected_values(family: Family, quantity: Quantity, block: Block) -> NDArray[Any]:
    """Return the value at each of the block's sites, or NaN where there is none."""
    pairs, parameters = list(zip(block.n.tolist(), block.at, strict=True)), exact_parameters(block)
    degrees: dict[Any, list[int]] = defaultdict(list)
    for n, x in pairs:
        degrees[x].append(n)

    @cache
    def sweep(x: Any, bits: int) -> dict[Any, Any]:
        return family.oracle.truths(degrees[x], parameters, exact(x, "x"), [quantity.name], bits)

    def truth(n: int, x: Any, bits: int) -> Raw | None:
        found = sweep(x, bits).get((n, quantity.name))
        return found.value if found else None

    values = [_rounded(partial(truth, n, x), block.dtype, [*parameters, x]) for n, x in pairs]
    return np.array(values, block.dtype)


def expected_nodes(
    family: Family, quantity: Quantity, block: Block, parts: Sequence[str]
) -> NDArray[Any]:
    """Return a row for each of the block's indices, with a column for each part."""
    points, indices, parameters = int(block.n[0]), block.at.tolist(), parameters_of(block)

    @cache
    def rule(bits: int) -> Any:
        try:
            return family.rule_oracle.rule(quantity.name, points, parameters, indices, bits)
        except Undecided:
            return None

    def truth(position: int, part: str, bits: int) -> Raw | None:
        found = rule(bits)
        return getattr(found, RULE_PARTS[part])[position]._mpf_ if found else None

    rows = [
        [_rounded(partial(truth, position, part), block.dtype, parameters) for part in parts]
        for position in range(len(indices))
    ]
    return np.array(rows, block.dtype)


def _rounded(truth: Callable[[int], Raw | None], dtype: str, arguments: Sequence[Any]) -> Any:
    """Return the nearest float, with ties to even, given the value to any number of bits."""
    bits = oracle_bits(dtype)
    length = sum(whole.bit_length() for number in arguments for whole in number.as_integer_ratio())
    most = bits + 4 * length
    while (value := truth(bits)) is not None:
        negative, mantissa, exponent, _ = value
        ends = ((int(mantissa) << bits) + side * 2 * int(mantissa) for side in (-1, 1))
        low, high = (_nearest(negative, end, int(exponent) - bits, dtype) for end in ends)
        if low == high:
            return low
        if bits >= most:
            negative, midpoint, exponent, _ = mpf_pos(value, _KEPT_BITS, "n")
            return _nearest(negative, int(midpoint), int(exponent), dtype)
        bits = min(4 * bits, most)
    return np.dtype(dtype).type("nan")


def _nearest(negative: int, mantissa: int, exponent: int, dtype: str) -> Any:
    """Dropped bits leave a 1 in the last place, so that dropping them makes no tie."""
    shift = max(mantissa.bit_length() - _KEPT_BITS, 0)
    kept = (mantissa >> shift) | bool(mantissa % (1 << shift))
    return parse_float(f"{'-' if negative else ''}{kept:#x}p{exponent + shift}", dtype)


def hex_text(value: Any) -> str:
    """Write a float of any type as C's %a writes a normal double.

    >>> hex_text(np.float32(-0.75)), hex_text(5e-324)
    ('-0x1.8p-1', '0x1p-1074')
    """
    if not np.isfinite(value):
        return str(float(value))
    sign = "-" if np.signbit(value) else ""
    if value == 0:
        return f"{sign}0x0p+0"
    numerator, denominator = abs(value).as_integer_ratio()
    places = numerator.bit_length() - 1
    digits = f"{numerator << -places % 4:x}"[1:].rstrip("0")
    return f"{sign}0x1{'.' if digits else ''}{digits}p{places - denominator.bit_length() + 1:+d}"

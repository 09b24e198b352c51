"""What the report's own words mean. Each is printed where it is first used."""

from collections.abc import Mapping
from typing import Any

DIGITS = (
    "Correct digits are −log₁₀ of the error over the true curve's local amplitude, which does not "
    "vanish at a root (for a node or weight, over its size). A failure (inf, NaN, an exception, or "
    "no right digit) counts as 0."
)
SCALED_ERROR = (
    "the error over the true curve's local amplitude (or a node's or weight's size), in units of "
    "ε, the gap between 1 and the next float (2.2e-16 in float64). "
    "Correct rounding gives at most 0.5"
)
ULP = "the gap between floats at the true value. Beside a root it is tiny, and ulps mislead"

QUANTITIES = {
    "polynomial": "the Laguerre polynomial L of degree n",
    "function": "the Laguerre function exp(−x/2)·L",
    "polynomial_derivative": "the derivative of L",
    "function_derivative": "the derivative of exp(−x/2)·L",
    "polynomial_normalized": "L divided by its norm",
    "function_normalized": "exp(−x/2)·L divided by the norm of L",
    "orthonormal": "x^(α/2)·exp(−x/2)·L divided by the norm of L",
    "gauss": "the nodes and weights of the Gauss rule",
    "radau": "the nodes and weights of the Radau rule",
    "gauss_normalized": "the Gauss rule, with weights that sum to 1",
    "radau_normalized": "the Radau rule, with weights that sum to 1",
}
_UNDESCRIBED = {
    "given": "the points that were given",
    "elsewhere": "reached by a climb that left its region",
}
_SHORT = " (short)"


def quantity_meaning(name: str, info: Mapping[str, Any]) -> str:
    """A run of another family than Laguerre's brings its own words."""
    meanings = info["family"]["quantities"] if "family" in info else QUANTITIES
    return meanings.get(name, f"the {name.replace('_', ' ')}")


def region_meaning(name: str, info: Mapping[str, Any]) -> str:
    """Return where a region is; nothing for one that the user named."""
    if info.get("command") == "search" and name.endswith(_SHORT):
        return "a simpler point nearby, with the same failure or at least half the error"
    return info["regions"].get(name) or _UNDESCRIBED.get(name, "")

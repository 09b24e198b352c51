"""The words for what a check tried."""

from typing import Any

from laguerre_lab.reports.wording import values_text


def coverage_text(coverage: Any) -> str:
    """Return the end of a sentence and those after it, from the harness's `Coverage`."""
    text = values_text(coverage.measured.count)
    if coverage.screened.count:
        text += f", and {coverage.screened.count:,} screened for gross faults"
    text += f": {_ranges(coverage.whole)}."
    missing = {"Unsupported": coverage.unsupported, "Missing or wrong": coverage.failed}
    for words, extent in missing.items():
        if extent.count:
            text += f" {words}: {values_text(extent.count)}, within {_ranges(extent)}."
    return f"{text} Not tried: {'; '.join(coverage.not_tried)}."


def _ranges(extent: Any) -> str:
    named = {"n": extent.n, "α": extent.alpha, "β": extent.beta, "x": extent.x}
    return ", ".join(_range(name, *ends) for name, ends in named.items() if ends)


def _range(name: str, low: float, high: float) -> str:
    """Round the ends, and make the sign strict where an end then lies outside."""
    if low == high:
        return f"{name} = {_number(low)}"
    least, most = (end if name == "n" else float(f"{end:.4g}") for end in (low, high))
    if least == most:
        return f"{name} ≈ {_number(least)}"
    above, below = "<" if least < low else "≤", "<" if most > high else "≤"
    return f"{_number(least)} {above} {name} {below} {_number(most)}"


def _number(number: float) -> str:
    return f"{number:,.7g}".replace("-", "−").replace("e+", "e")

"""The classes of points that `check` tells apart, and those beyond the ordinary arguments."""

from collections.abc import Mapping

from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.algorithms.terms import POINT_TERMS
from laguerre_lab.harness.families.derived.line import Line, number_text
from laguerre_lab.harness.families.derived.span import LARGE, NEAR, Span
from laguerre_lab.harness.targets.names import SYMBOLS


def slices_of(line: Line, spans: Mapping[str, Span]) -> dict[str, Condition]:
    texts = {"x < 0": "x < 0", "x > 0": "x > 0"} if line.around_zero else {}
    for name, span in spans.items():
        symbol = SYMBOLS[name]
        texts[f"{symbol} < 0"] = f"{name} < 0"
        texts[f"0 < {symbol} ≤ {LARGE}"] = f"0 < {name} <= {LARGE}"
        texts[f"{symbol} > {LARGE}"] = f"{name} > {LARGE}"
        # A multiple of 1/1024 adds to k exactly, and small faults show best there.
        texts[f"{symbol} a round number"] = f"{name} * 1024 % 1 == 0"
        if span.limit is not None:
            texts[f"{symbol} < {number_text(span.limit + NEAR)}"] = f"{name} < {span.limit + NEAR}"
        if span.shuns_zero:
            texts[f"|{symbol}| < {NEAR}"] = f"abs({name}) < {NEAR}"
    if len(spans) == 2:
        texts |= {"α < β": "alpha < beta", "α > β": "alpha > beta"}
    return _conditions(texts)


def distances_of(line: Line, exact_at_zero: bool) -> dict[str, Expression]:
    texts = {} if line.ends else {"|x|": "abs(x)"}
    if line.around_zero:
        # Near 0 an odd polynomial is far below its amplitude, so only the even ones show a loss.
        # Above degree 500, half the columns would only let chance do more.
        low_and_even = "(1 - n % 2) * max(0, min(501 - n, 1))"
        texts = {"|x|": "abs(x)", "|x| (even n to 500)": f"abs(x) * {low_and_even}"}
        if exact_at_zero:  # then at a tiny x only the higher degrees have an error to multiply
            texts["|x| (even n)"] = "abs(x) * (1 - n % 2) * (1 - min(abs(x) // 0.001, 1))"
    for end in line.ends:
        if end.side < 0:
            texts[f"{number_text(end.at)} − x"] = f"{end.at!r} - x"
        else:
            label = f"x {'+' if end.at < 0 else '−'} {abs(end.at):g}" if end.at else "x"
            texts[label] = f"x - ({end.at!r})"
    return {label: Expression(text) for label, text in texts.items()}


def outskirts_of(line: Line, spans: Mapping[str, Span]) -> dict[str, Condition]:
    texts = {}
    for end in line.ends:
        sign = "<" if end.side > 0 else ">"
        texts[f"x {sign} {number_text(end.at)}"] = f"x {sign} {end.at!r}"
    for name, span in spans.items():
        sign, symbol = ("<", "<") if span.limit is None else ("<=", "≤")
        least = span.whole.low
        texts[f"{SYMBOLS[name]} {symbol} {number_text(least)}"] = f"{name} {sign} {least!r}"
        if span.largest is None:  # a user's family, which may well go on
            texts[f"{SYMBOLS[name]} > {number_text(span.high)}"] = f"{name} > {span.high!r}"
    return _conditions(texts)


def _conditions(texts: dict[str, str]) -> dict[str, Condition]:
    return {name: Condition(text, POINT_TERMS) for name, text in texts.items()}

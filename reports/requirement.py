"""The words for what became of a required bound. A `tally` has the fields of the harness's."""

from collections.abc import Mapping
from typing import Any

from laguerre_lab.reports.wording import point_text, status_text, values_text


def requirement_text(name: str, tally: Any) -> str:
    """Say whether an algorithm keeps the bound, with the largest ratio and where it is."""
    judged = values_text(tally.judged)
    if tally.broken:
        sentences = [f"{name} breaks {tally.bound} at {tally.broken:,} of {judged}."]
    elif tally.judged:
        sentences = [f"{name} keeps {tally.bound} at {judged}."]
    else:
        sentences = [f"No value of {name} tested {tally.bound}."]
    sentences += _witnesses(tally)
    if tally.undecided:
        sentences.append(f"It could not be decided at {values_text(tally.undecided)}.")
    if tally.off_range:
        sentences.append(
            f"Not counted: {values_text(tally.off_range)} beyond the type's range, "
            "where it did not give the right ±inf or 0."
        )
    return " ".join(sentences)


def counterexample_text(name: str, tally: Any) -> str:
    """Say the same of a search."""
    found = f"For {name}, the search found {'a' if tally.broken else 'no'} counterexample"
    untested = [] if tally.judged else ["No point that was tried tested it."]
    return " ".join([f"{found} to {tally.bound}.", *_witnesses(tally), *untested])


def _witnesses(tally: Any) -> list[str]:
    sentences = []
    if tally.failure:
        sentences.append(f"It fails outright at {_place(tally.failure, tally)}.")
    if tally.worst and tally.errors:
        start = "Elsewhere the" if tally.failure else "The"
        ratio = f"{start} largest ratio to the bound is {_ratio(tally.ratio)}"
        sentences.append(f"{ratio}, at {_place(tally.worst, tally)}.")
    return sentences


def _place(row: Mapping[str, Any], tally: Any) -> str:
    if row["status"] == "ok" and not row["wrong"] and tally.errors:
        outcome = ", ".join(f"{name} = {row[name]:.4g}" for name in tally.errors)
    else:
        outcome = status_text(row)
    dtype = "" if row["dtype"] == "float64" else f" in {row['dtype']}"
    return f"{point_text(row)}{dtype} ({outcome})"


def _ratio(ratio: float) -> str:
    """Give three digits, or as many as it takes to show which side of 1 it is on."""
    texts = (f"{ratio:.{digits}g}" for digits in range(3, 18))
    return next(text for text in texts if (float(text) == 1) == (ratio == 1))

"""Which algorithm is best, and which rows are worst."""

from collections.abc import Sequence

import pandas as pd


def ranked(summary: pd.DataFrame) -> pd.DataFrame:
    """Return the rows best first, by mean digits. A point that was not run counts as 0 digits."""
    counted = summary["measured"] + summary["failed"]
    score = summary["mean_digits"] * counted / (counted + summary["not_measured"])
    scored = summary.assign(score=score.round(6)).dropna(subset="score")
    return scored.sort_values(["score", "worst_ulp_error"], ascending=[False, True], kind="stable")


def worst_rows(errors: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Return each group's largest measured error, and its lowest-degree failure of each kind."""
    measured = errors[errors["measured"]]
    failed = errors[errors["failed"]]
    largest = measured.groupby(list(by), sort=False)["scaled_error"].idxmax()
    first = failed.groupby([*by, "status"], sort=False)["n"].idxmin()
    return errors.loc[[*largest, *first]].sort_values(list(by), kind="stable")


def first_wrong(errors: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Return each group's wrong value of the lowest degree. It is among the worst rows."""
    wrong = errors[errors["wrong"]]
    return errors.loc[wrong.groupby(list(by), sort=False)["n"].idxmin()]

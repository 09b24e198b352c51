"""Holding an algorithm to its documented accuracy.

A promise's expressions may use the columns of `errors.csv`, and these:

- `eps`, the type's spacing at 1, and `log_max`, the logarithm of its largest float.
- `normal`: the true value is not subnormal.
- `roomy`: by the bound |L_k| <= 2 C(n + |alpha|, n) exp(x/2), nothing in a plain recurrence
  overflows, and exp(-x/2) keeps all its digits with as many again to spare.
"""

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.registry import Accuracy


def with_terms(errors: pd.DataFrame) -> pd.DataFrame:
    """Return rows whose alpha and x are text as numbers, with the names that promises use."""
    from scipy.special import gammaln

    infos = {dtype: np.finfo(dtype) for dtype in errors["dtype"].unique()}
    eps = errors["dtype"].map({t: float(info.eps) for t, info in infos.items()}).astype(float)
    logs = {t: float(np.log(np.longdouble(info.max))) for t, info in infos.items()}
    log_max = errors["dtype"].map(logs).astype(float)
    n = errors["n"].astype(float)
    alpha, x = (errors[name].replace("", "nan").astype(float) for name in ("alpha", "x"))
    # In long double, alpha + 1 can be too small to survive being read as a double.
    alpha = alpha.mask((alpha == -1) & (errors["alpha"] != "-1.0"), np.nextafter(-1, 0))
    binomial = gammaln(n + alpha.abs() + 1) - gammaln(n + 1) - gammaln(alpha.abs() + 1)
    largest = binomial + x / 2 + np.log(4 * (2 * n + alpha.abs() + x.abs() + 1))
    roomy = (x >= 0) & (largest < log_max) & (x / 2 < log_max + np.log(eps))
    return errors.assign(
        n=n,
        alpha=alpha,
        x=x,
        eps=eps,
        log_max=log_max,
        normal=errors["subnormal"] == 0,
        roomy=roomy,
    )


def audit(promise: Accuracy, errors: pd.DataFrame) -> tuple[bool, str]:
    """Return whether one algorithm's rows keep the promise, and the evidence."""
    table = with_terms(errors[errors["status"] != "unsupported"])
    with np.errstate(all="ignore"):
        table = table[table.eval(promise.where, engine="python")]
        share = table[promise.metric] / table.eval(promise.limit, engine="python")
    if table.empty:
        return False, "no point of this run lies where it applies"
    excused = ["out_of_range"] + ["out_of_range_wrong"] * (not promise.right_out_of_range)
    share = share.where(table["status"].isin(["ok", "underflow"]), np.inf).fillna(np.inf)
    share = share.mask(table["status"].isin(excused), 0)
    worst = errors.loc[share.idxmax()]
    found = f"{worst[promise.metric]:.3g}" if worst["status"] == "ok" else worst["status"]
    broken = int((share > 1).sum())
    return not broken, (
        f"{f'{broken:,} broken of ' if broken else ''}{len(table):,} rows; the worst is {found}, "
        f"{share.max():.3g} of the limit, in {worst['dtype']} at "
        f"n = {worst['n']}, α = {worst['alpha']}, x = {worst['x']}"
    )

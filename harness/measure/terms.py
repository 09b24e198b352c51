"""Rows of errors as the terms of the expression language."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.terms import ROW_TERMS, Type, derived_terms
from laguerre_lab.harness.families.family import Family


def terms_of(errors: pd.DataFrame, family: Family) -> dict[str, NDArray[Any]]:
    """Return an array for each name, from rows whose alpha and x are text."""
    terms = {
        term.name: _texts(errors[term.name])
        if term.type is Type.TEXT
        else _numbers(errors[term.name])
        for term in ROW_TERMS
        if term.name in errors
    }
    # In long double, alpha can be too close to its limit to survive being read as a double.
    least = float(family.rule_oracle.least_alpha)
    rounded_onto_it = (terms["alpha"] == least) & (_texts(errors["alpha"]) != repr(least))
    terms["alpha"] = np.where(rounded_onto_it, np.nextafter(least, np.inf), terms["alpha"])
    terms |= derived_terms(terms)
    with np.errstate(all="ignore"):
        return terms | {"roomy": family.roomy(terms)}


def _texts(column: pd.Series) -> NDArray[Any]:
    return column.to_numpy(dtype=object)


def _numbers(column: pd.Series) -> NDArray[np.float64]:
    cells = column.to_numpy(dtype=object, na_value=np.nan)
    return np.where(cells == "", np.nan, cells).astype(np.float64)

"""Rows of errors as the terms of the expression language."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.terms import ROW_TERMS, Type, derived_terms
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.rows import ErrorRow


def terms_of(errors: pd.DataFrame, family: Family) -> dict[str, NDArray[Any]]:
    """Return an array for each name, from rows whose alpha and x are text."""
    terms = {
        term.name: _texts(errors[term.name])
        if term.type is Type.TEXT
        else _numbers(errors[term.name])
        for term in ROW_TERMS
        if term.name in errors
    }
    return _completed(terms, {name: _texts(errors[name]) for name in family.least}, family)


def terms_of_rows(rows: Sequence[ErrorRow], family: Family) -> dict[str, NDArray[Any]]:
    """Do the same for a few rows that are in no table."""
    terms = {}
    for term in ROW_TERMS:
        if hasattr(rows[0], term.name):
            cells = [getattr(row, term.name) for row in rows]
            if term.type is Type.TEXT:
                terms[term.name] = np.array([str(cell or "") for cell in cells], object)
            else:
                terms[term.name] = np.array(cells, object).astype(np.float64)
    texts = {name: np.array([getattr(row, name) for row in rows]) for name in family.least}
    return _completed(terms, texts, family)


def _completed(terms: dict[str, Any], texts: dict[str, Any], family: Family) -> dict[str, Any]:
    # In long double, a parameter can be too close to its limit to survive being read as a double.
    for name, least in family.least.items():
        rounded_onto_it = (terms[name] == least) & (texts[name] != repr(least))
        terms[name] = np.where(rounded_onto_it, np.nextafter(least, np.inf), terms[name])
    return _WithRoom(terms | derived_terms(terms), family)


class _WithRoom(dict[str, Any]):
    """Terms that gain `roomy` when it is asked for, since it can cost as much as the values."""

    def __init__(self, terms: dict[str, Any], family: Family) -> None:
        super().__init__(terms)
        self._family = family

    @np.errstate(all="ignore")
    def __missing__(self, name: str) -> NDArray[Any]:
        if name != "roomy":
            raise KeyError(name)
        return self.setdefault(name, self._family.roomy(self))


def _texts(column: pd.Series) -> NDArray[Any]:
    return column.to_numpy(dtype=object)


def _numbers(column: pd.Series) -> NDArray[np.float64]:
    cells = column.to_numpy(dtype=object, na_value=np.nan)
    return np.where(cells == "", np.nan, cells).astype(np.float64)

"""Which values of a cast are likeliest to break a required bound, by the screen's estimate."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.terms import type_terms
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.sheets import Sheet
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.terms import terms_of_rows
from laguerre_lab.harness.targets.target import Target

_TRIED = 4  # of the finite values in a cast, and of the others


@dataclass(frozen=True)
class Bound:
    requirement: Requirement
    family: Family

    def broken_by(self, row: ErrorRow) -> bool:
        return bool(self.requirement.standings(terms_of_rows([row], self.family)).ratio[0] > 1)

    def suspects(self, target: Target, sheet: Sheet, errors: NDArray[np.float64]) -> list[int]:
        """Return cells by their flat position. An error is NaN where there is nothing to judge."""
        found = []
        finite = np.isfinite(errors)
        for status, chosen in (Status.NOT_A_NUMBER, np.isinf(errors)), (Status.OK, finite):
            cells = np.flatnonzero(chosen & (errors > 0))
            terms = self._estimated(sheet, cells, errors.flat[cells])
            terms |= {"status": status, "algorithm": target.label, "quantity": target.quantity.name}
            ratios = np.broadcast_to(self.requirement.standings(terms).ratio, cells.shape)
            over = ratios > 1
            found += cells[over][np.argsort(-ratios[over], kind="stable")[:_TRIED]].tolist()
        return found

    @np.errstate(all="ignore")
    def _estimated(self, sheet: Sheet, cells: NDArray[Any], scaled: NDArray[Any]) -> dict[str, Any]:
        """Take the least relative error that fits. Beside a root, the rest is the screen's own."""
        terms = sheet.arguments(cells)
        terms |= type_terms(terms["dtype"])
        exponent, relative = sheet.estimate.exponent.flat[cells], terms["eps"] * scaled
        subnormal = exponent <= np.finfo(terms["dtype"]).minexp + 1
        needs_room = "roomy" in self.requirement.condition.tree.names
        return terms | {
            "scaled_error": scaled,
            "ulp_error": scaled,
            "rel_error": relative,
            "abs_error": np.ldexp(relative * sheet.estimate.amplitude.flat[cells], exponent),
            "digits": np.maximum(-np.log10(relative), 0),
            "subnormal": subnormal.astype(float),
            "normal": ~subnormal,
            "roomy": needs_room and self.family.roomy(terms),
        }

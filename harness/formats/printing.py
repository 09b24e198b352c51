"""What printing did to one program's values: digits that were left out, and a last line cut."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.formats.text_table.digits import printed_rounding, too_few_digits
from laguerre_lab.harness.formats.text_table.table import Table
from laguerre_lab.harness.measure.status import WITH_ERRORS
from laguerre_lab.harness.measure.unfit import Unfit

#: The `detail` of a row that the file may stop in.
CUT = "its line may have been cut short"
DOUBTFUL_INPUTS = "Are these the inputs that the program used?"


class Printing(NamedTuple):
    notes: list[str]
    blurs: list[Fraction]  # how far printing may have moved each value
    #: The same for each input that was rounded too. Short inputs beside whole values were chosen.
    input_blurs: dict[str, list[Fraction]]


def printing_of(table: Table, dtype: str, inputs: list[str]) -> Printing:
    """Look at the digits of the values, and of the columns that are `inputs`."""
    notes, blurs, input_blurs = [], [Fraction(0)] * len(table), {}
    if short := too_few_digits(table, "value", dtype):
        notes.append(
            f"Too few digits to measure: {short}. Errors that printing explains are undecided."
        )
        blurs = printed_rounding(table.columns["value"])
    for name in inputs:
        if short := too_few_digits(table, name, dtype, chosen=True):
            notes.append(
                f"{DOUBTFUL_INPUTS} {short}. "
                "If they were rounded in print, the errors shown are not the algorithm's."
            )
            if any(blurs):
                input_blurs[name] = printed_rounding(table.columns[name])
    return Printing(notes, blurs, input_blurs)


def is_blurred(row: ErrorRow, value: Any, blur: Fraction) -> bool:
    """Say whether the error is under twice the printing's, which may then be most of it."""
    if not blur or row.status not in WITH_ERRORS or isinstance(value, Unfit):
        return False
    spacing = Fraction(*np.spacing(abs(value)).as_integer_ratio())
    error = abs(Fraction(*value.as_integer_ratio()) - Fraction(row.reference or 0))
    return error <= 2 * blur + spacing

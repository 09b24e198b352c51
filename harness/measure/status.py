"""What became of a row, and which of those outcomes count against an algorithm."""

from enum import StrEnum
from typing import Self


class Status(StrEnum):
    """Each equals the text that is stored, and has a `meaning` for readers."""

    meaning: str

    def __new__(cls, text: str, meaning: str = "") -> Self:
        member = str.__new__(cls, text)
        member._value_, member.meaning = text, meaning
        return member

    OK = "ok", "measured"
    OUT_OF_RANGE = (
        "out_of_range",
        "the true value does not fit the type, and it gave the right ±inf or 0",
    )
    OUT_OF_RANGE_WRONG = (
        "out_of_range_wrong",
        "the true value does not fit the type, and it gave something else",
    )
    OVERFLOW = "overflow", "it gave ±inf for a value that fits"
    UNDERFLOW = "underflow", "it gave 0 for a value that fits"
    NOT_A_NUMBER = "not_a_number", "it gave NaN for a value that fits"
    ERROR = "error", "it raised, or gave the wrong shape or type"
    TIMEOUT = "timeout", "it did not answer in time"
    CRASH = "crash", "it ended its process"
    BAD_RULE = "bad_rule", "a node is missing, repeated or out of order"
    UNSUPPORTED = "unsupported", "it does not run for this type, degree or α"
    SKIPPED = "skipped", "given up on, after it kept hanging or crashing"
    UNDECIDED = "undecided", "the true value is not certified, or a file's value has too few digits"


#: It gave no finite value where one fits.
NOT_FINITE = (Status.OVERFLOW, Status.NOT_A_NUMBER)
#: These count as 0 digits in every summary.
FAILURES = (
    *NOT_FINITE,
    Status.UNDERFLOW,
    Status.ERROR,
    Status.TIMEOUT,
    Status.CRASH,
    Status.BAD_RULE,
)
#: The code is at fault, and not its arithmetic.
BROKEN = (Status.ERROR, Status.TIMEOUT, Status.CRASH, Status.SKIPPED)
#: The row's errors are distances from the true value.
WITH_ERRORS = (Status.OK, Status.UNDERFLOW)
#: The value is finite, if the row has `digits`.
WITH_VALUE = (*WITH_ERRORS, Status.OUT_OF_RANGE_WRONG)
#: A finite value with fewer right digits than this is wrong, whatever its status.
LEAST_DIGITS = 1.0
OUT_OF_RANGE = (Status.OUT_OF_RANGE, Status.OUT_OF_RANGE_WRONG)
NOT_MEASURED = (Status.UNSUPPORTED, Status.SKIPPED, Status.UNDECIDED)
#: The `detail` of a row whose error may be the printing's.
BLURRED = "printed with too few digits"

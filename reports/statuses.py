"""What each status of a row means, and which of them count against an algorithm."""

MEANINGS = {
    "ok": "measured",
    "out_of_range": "the true value does not fit the type, and it gave the right ±inf or 0",
    "out_of_range_wrong": "the true value does not fit the type, and it gave something else",
    "overflow": "it gave ±inf for a value that fits",
    "underflow": "it gave 0 for a value that fits",
    "not_a_number": "it gave NaN for a value that fits",
    "error": "it raised, or gave the wrong shape or type",
    "timeout": "it did not answer in time",
    "crash": "it ended its process",
    "bad_rule": "a node is missing, repeated or out of order",
    "unsupported": "it does not run for this type, degree or α",
    "skipped": "given up on, after it kept hanging or crashing",
    "undecided": "the true value is not certified, or a file's value has too few digits",
}

FAILURES = ("overflow", "underflow", "not_a_number", "error", "timeout", "crash", "bad_rule")
BROKEN = ("error", "timeout", "crash", "skipped")  # the code, and not its arithmetic
OUT_OF_RANGE = ("out_of_range", "out_of_range_wrong")
NOT_MEASURED = ("unsupported", "skipped", "undecided")

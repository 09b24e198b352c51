"""The largest inputs that the harness accepts. Anything larger is refused before work starts."""

from laguerre_lab.harness.errors import InputError

MAX_DEGREE = 10**6  # also the most points in a rule under study
MAX_ROWS = 10**7  # of errors.csv: points times targets
MAX_JOBS = 256
MAX_TIMEOUT = 10**6  # seconds


def check_rows(rows: int, what: str) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{what} would make {rows:,} rows; the limit is {MAX_ROWS:,}")


def check_timeout(timeout: float | None, name: str = "timeout") -> None:
    if timeout is not None and not (
        isinstance(timeout, int | float) and 0 < timeout <= MAX_TIMEOUT
    ):
        raise InputError(f"{name} must be above 0 and at most {MAX_TIMEOUT:,} s, not {timeout!r}")

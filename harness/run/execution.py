"""How to carry out a run. Only the timeout can change what its tables hold."""

import os
from dataclasses import dataclass
from os import PathLike

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.limits import MAX_JOBS, check_timeout


@dataclass(frozen=True, kw_only=True)
class Execution:
    timeout: float | None = None  # of one call of a target
    jobs: int | None = None
    scheduler: str | None = None
    out: str | PathLike[str] | None = None  # without it, the run is temporary and has no report
    resume: bool = False

    def __post_init__(self) -> None:
        check_timeout(self.timeout)
        if self.resume and self.out is None:
            raise InputError("--resume needs the --out folder of the run to resume")
        jobs = self.jobs
        if jobs is not None and not (isinstance(jobs, int) and 1 <= jobs <= MAX_JOBS):
            raise InputError(f"jobs must be an integer from 1 to {MAX_JOBS}, not {jobs!r}")

    def job_count(self) -> int:
        """Return the number of jobs, by default the cores that this process may use."""
        if self.jobs is not None:
            return self.jobs
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        return min(len(usable) if usable else os.cpu_count() or 1, MAX_JOBS)

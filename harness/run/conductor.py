"""Carrying out a plan, from an empty or unfinished folder to a finished one."""

import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from tqdm import tqdm

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.files import append, count_lines, write_whole
from laguerre_lab.harness.formats.run_folder import Folder, Result, locked
from laguerre_lab.harness.formats.run_info import write_info
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import Logbook, Measurement, Part
from laguerre_lab.harness.run.plan import Plan, Remarks
from laguerre_lab.harness.run.provenance import check_unchanged, describe
from laguerre_lab.harness.run.run import Run, load_run
from laguerre_lab.harness.run.versions import as_computed, packages_in_parts
from laguerre_lab.harness.run.workers import Workers, compute, open_workers
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.target import Target

_ALWAYS_WRITTEN = ("errors", "bounds", "claims", "faults")


class Reporter(NamedTuple):
    """Whoever writes the report of a run that is kept."""

    files: Callable[[], Iterable[str]]  # to remove from an earlier run, beside any that it noted
    draw: Callable[[Run, int], object]  # on at most so many local jobs


class _Temporary:
    """A folder that goes when this object does. The standard library's would warn of that."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="laguerre-lab-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


def conduct(plan: Plan, execution: Execution, reporter: Reporter) -> Run:
    """Run the plan. Without `out`, the tables live in a temporary folder and no report is drawn."""
    execution = _possible(execution, plan.targets)
    if execution.out is None:
        temporary = _Temporary()
        with locked(temporary.path) as folder:
            return replace(_complete(plan, execution, folder, ()), _keep=temporary)
    with locked(Path(execution.out)) as folder:
        run = _complete(plan, execution, folder, reporter.files())
        reporter.draw(run, execution.job_count())
    return run


def results_of(
    command: str, parts: Sequence[Part], targets: Sequence[Target], execution: Execution
) -> list[Result]:
    """Compute the parts and keep them in memory, for a command that stores no run."""
    execution, results = _possible(execution, targets), dict[int, Result]()
    with open_workers(min(execution.job_count(), len(parts)), execution.scheduler) as workers:
        _compute(command, parts, {}, workers, results.__setitem__)
    return [results[index] for index in range(len(parts))]


def _possible(execution: Execution, targets: Sequence[Target]) -> Execution:
    local = any(isinstance(target.code, Local) for target in targets)
    return replace(execution, jobs=1, scheduler=None) if local else execution


def check_free(path: Path) -> None:
    """Refuse now a folder that `conduct` would refuse later."""
    with locked(path) as folder:
        _refuse_unfinished(folder)


def _refuse_unfinished(folder: Folder) -> None:
    if folder.before and not folder.before["finished"] and folder.has_parts():
        raise InputError(
            f"{folder.path} holds an unfinished run; repeat its command with --resume to finish "
            "it, or delete the folder to start again"
        )


def _complete(plan: Plan, execution: Execution, folder: Folder, reports: Iterable[str]) -> Run:
    """Compute whatever the folder still lacks."""
    site_tables = _site_tables(plan.grids)
    info = describe(plan, digest(site_tables))
    resumed = folder.before if execution.resume else None
    if resumed:
        check_unchanged(resumed, info, folder.path)
    else:
        _refuse_unfinished(folder)
    if not (resumed and resumed["finished"]):
        started = monotonic()
        done = folder.saved_parts(len(plan.parts)) if resumed else {}
        jobs = min(execution.job_count(), len(plan.parts) - len(done))
        # A cluster that cannot be reached must not cost the folder its earlier run.
        with open_workers(jobs, execution.scheduler, packages_in_parts(plan.targets)) as workers:
            if not resumed:
                folder.start(info, reports)
            for name, text in (site_tables | plan.extra_files).items():
                write_whole(folder.path / name, text)
            parts = _with_logbooks(plan.parts, folder, workers) if execution.out else plan.parts
            _compute(plan.command, parts, done, workers, folder.save_part)
        info = as_computed(info, [result.environment for result in done.values()])
        _conclude(plan, folder, info, list(site_tables), started)
    folder.drop_parts()
    return load_run(folder.path)


def _with_logbooks(parts: Sequence[Part], folder: Folder, workers: Workers) -> list[Part]:
    def logbook(index: int) -> Logbook:
        write = workers.relay(partial(append, folder.journal(index)))
        return Logbook(folder.journal_text(index), write)

    return [
        replace(part, logbook=logbook(index)) if isinstance(part, Measurement) else part
        for index, part in enumerate(parts)
    ]


def _site_tables(grids: Sequence[Grid]) -> dict[str, str]:
    """Return the name and the text of the file that holds each space's sites."""
    texts: dict[str, str] = {}
    for space, sites in grids:
        name = f"{space.table}.csv"
        texts.setdefault(name, tables.header(space.table))
        texts[name] += tables.to_text(space.table, map(space.row, sites))
    return texts


def _compute(
    command: str,
    parts: Sequence[Part],
    done: dict[int, Result],
    workers: Workers,
    keep: Callable[[int, Result], None],
) -> None:
    def save(index: int, result: Result) -> None:
        keep(index, result)
        if index not in done:
            bar.update()

    with tqdm(
        desc=command,
        total=len(parts),
        initial=len(done),
        unit="part",
        disable=None,
        leave=False,
    ) as bar:
        compute(parts, done, workers, save)


def _conclude(
    plan: Plan, folder: Folder, info: dict[str, Any], site_files: list[str], started: float
) -> None:
    """Join the parts into tables, and only then mark the run finished."""
    names = (*_ALWAYS_WRITTEN, *plan.more_tables)
    for name in names:
        folder.assemble(name, len(plan.parts))
    passed = plan.conclude(folder.path) if plan.conclude else None
    remarks = plan.review(folder.path / "errors.csv") if plan.review else Remarks([], {})
    files = [*site_files, *(f"{name}.csv" for name in names)]
    outcome = {
        "finished": True,
        "passed": passed,
        "notes": [*info["notes"], *remarks.notes],
        **remarks.entries,
        "seconds": round(monotonic() - started, 1),
        "files": {name: count_lines(folder.path / name) for name in files},
    }
    write_info(folder.path, info | outcome)

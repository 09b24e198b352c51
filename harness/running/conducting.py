"""Carrying out a planned run, from an empty or unfinished folder to a finished one."""

import json
import platform
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np
from tqdm import tqdm

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.grids.fixed import DESCRIPTIONS
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.grids.regions import REGIONS, RULE_REGIONS
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.running.folder import Folder, locked, write_whole
from laguerre_lab.harness.running.parts import Part, Result
from laguerre_lab.harness.running.run import Run, count_lines, draw_reports, for_reports, load_run
from laguerre_lab.harness.running.workers import compute, job_count, open_workers
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.digests import digest, own_digest
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.rendering import report_files

_LIBRARIES = ("laguerre-lab", "numpy", "scipy", "mpmath", "numba", "hypothesis", "pandas")
_ALWAYS_WRITTEN = ("errors", "bounds", "claims", "faults")


@dataclass(frozen=True)
class Plan:
    """What a run will compute. `arguments` is whatever decides its tables, as JSON data."""

    command: str
    arguments: dict[str, Any]
    targets: Sequence[Target]
    sites: Sequence[Site]
    parts: Sequence[Part]
    more_tables: tuple[str, ...] = ()
    #: Given the folder with the parts' tables, it may write further ones, and gives the verdict.
    conclude: Callable[[Path], bool] | None = None
    notes: list[str] = field(default_factory=list)
    extra_files: dict[str, str] = field(default_factory=dict)  # their names and their text


def conduct(
    plan: Plan,
    *,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Run:
    """Run the plan. Without `out`, the tables live in a temporary folder and no report is drawn."""
    if resume and out is None:
        raise InputError("--resume needs the --out folder of the run to resume")
    jobs = job_count(jobs)
    if any(isinstance(target.code, Local) for target in plan.targets):
        jobs, scheduler = 1, None
    temporary = tempfile.TemporaryDirectory(prefix="laguerre-lab-") if out is None else None
    points = _point_tables(plan.sites)
    info = _describe(plan, digest(points))
    with locked(Path(temporary.name if temporary else out)) as folder:  # type: ignore[arg-type]
        before = folder.before
        if before and resume:
            _check_unchanged(before, info, folder.path)
        else:
            _refuse_unfinished(folder)
        if not (before and resume and before["finished"]):
            _finish(plan, folder, info, points, bool(before and resume), jobs, scheduler)
        folder.drop_parts()
        run = replace(load_run(folder.path), _keep=temporary)
        if not temporary:
            draw_reports(for_reports(run), ("html", "markdown"), folder.path)
    return run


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


def _finish(
    plan: Plan,
    folder: Folder,
    info: dict[str, Any],
    points: dict[str, str],
    resuming: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    started, count = monotonic(), len(plan.parts)
    done = folder.saved_parts(count) if resuming else {}
    with open_workers(min(jobs, count - len(done)), scheduler) as workers:
        if not resuming:
            folder.start(info, report_files())
        for name, text in points.items():
            write_whole(folder.path / f"{name}.csv", tables.header(name) + text)
        for name, text in plan.extra_files.items():
            write_whole(folder.path / name, text)
        bar = tqdm(
            desc=plan.command,
            total=count,
            initial=len(done),
            unit="part",
            disable=None,
            leave=False,
        )

        def save(index: int, result: Result) -> None:
            folder.save_part(index, result)
            bar.update(index not in done)

        with bar:
            compute(plan.parts, done, workers, save)
    for name in (*_ALWAYS_WRITTEN, *plan.more_tables):
        folder.assemble(name, count)
    passed = plan.conclude(folder.path) if plan.conclude else None
    names = [f"{name}.csv" for name in (*points, *_ALWAYS_WRITTEN, *plan.more_tables)]
    outcome = {
        "finished": True,
        "passed": passed,
        "seconds": round(monotonic() - started, 1),
        "files": {name: count_lines(folder.path / name) for name in names},
    }
    folder.write_info(info | outcome)


def _point_tables(sites: Sequence[Site]) -> dict[str, str]:
    def rows(for_rules: bool) -> Any:
        for site in sites:
            if site.for_rules == for_rules:
                at = site.at if for_rules else format_float(site.at)
                yield site.region, site.dtype, site.n, format_float(site.alpha), at

    texts = {name: tables.to_text(name, rows(name == "nodes")) for name in ("points", "nodes")}
    return {name: text for name, text in texts.items() if text}


def _describe(plan: Plan, points_digest: str) -> dict[str, Any]:
    described = {r.name: r.description for r in (*REGIONS, *RULE_REGIONS)} | DESCRIPTIONS
    used = dict.fromkeys(site.region for site in plan.sites)
    dtypes = dict.fromkeys(site.dtype for site in plan.sites)
    versions = {name: version(name) for name in _LIBRARIES} | {"python": platform.python_version()}
    request = {
        "the command": plan.command,
        **{f"the argument {name}": value for name, value in plan.arguments.items()},
        "the list of targets": [target.key for target in plan.targets],
        **{f"the source of {target.key}": target.digest for target in plan.targets},
        **{f"the version of {name}": number for name, number in versions.items()},
        "the code of laguerre-lab": own_digest(),
        "the set of points": points_digest,
    }
    info = {
        "finished": False,
        "passed": None,
        "command": plan.command,
        "arguments": plan.arguments,
        "seed": plan.arguments.get("seed"),
        "started": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": versions,
        "platform": platform.platform(),
        "precision": {dtype: int(np.finfo(dtype).nmant) + 1 for dtype in dtypes},
        "targets": [target.describe() for target in plan.targets],
        "regions": {name: described.get(name, "") for name in used},
        "notes": plan.notes,
        "request": {what: digest(value) for what, value in request.items()},
        "files": {},
    }
    return json.loads(json.dumps(info))


def _check_unchanged(before: dict[str, Any], now: dict[str, Any], path: Path) -> None:
    for what in {**now["request"], **before["request"]}:
        if before["request"].get(what) != now["request"].get(what):
            raise InputError(f"cannot resume the run in {path}: {what} has changed")

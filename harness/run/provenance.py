"""What a run records of itself, and what may not change before it is resumed."""

import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.rows import USUAL_FAMILY
from laguerre_lab.harness.run.plan import Plan
from laguerre_lab.harness.run.versions import local_entries
from laguerre_lab.harness.targets.digests import digest, own_digest
from laguerre_lab.harness.targets.target import Target


def describe(plan: Plan, points_digest: str) -> dict[str, Any]:
    """Return `run.json` as it stands until the run has finished."""
    described = {**plan.family.region_descriptions(), **plan.family.fixed_regions}
    sites = [site for grid in plan.grids for site in grid.sites]
    used = dict.fromkeys(site.region for site in sites)
    dtypes = dict.fromkeys(site.dtype for site in sites)
    local = local_entries(plan.targets)
    request = {
        "the command": plan.command,
        "the family": plan.family.origin.fingerprint or plan.family.name,
        **{f"the argument {name}": value for name, value in plan.arguments.items()},
        "the list of targets": [target.key for target in plan.targets],
        **{what: value for target in plan.targets for what, value in _code_of(target).items()},
        **{f"the version of {name}": number for name, number in local["versions"].items()},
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
        **local,
        "precision": {dtype: int(np.finfo(dtype).nmant) + 1 for dtype in dtypes},
        "targets": [target.describe() for target in plan.targets],
        "regions": {name: described.get(name, "") for name in used},
        "notes": plan.notes,
        "request": {what: digest(value) for what, value in request.items()},
        "files": {},
    }
    if plan.family.name != USUAL_FAMILY:
        info["family"] = plan.family.describe()
    return json.loads(json.dumps(info))


def _code_of(target: Target) -> dict[str, Any]:
    """Return what makes a target the same code, with causes before their effects."""
    code: dict[str, Any]
    code = {f"the library {name} behind": found for name, found in target.libraries.items()}
    if target.build:
        code = {
            "the compiler of": [target.build.get(key) for key in ("compiler", "compiler_version")],
            "the list of flags for": target.build.get("flags"),
            "the binary of": target.build["sha256"],
            **code,
            "the prototype of": target.digest,
        }
    else:
        code = {"the source of": target.digest, **code}
    return {f"{what} {target.key}": value for what, value in code.items()}


def check_unchanged(before: dict[str, Any], now: dict[str, Any], path: Path) -> None:
    for what in {**now["request"], **before["request"]}:
        if before["request"].get(what) != now["request"].get(what):
            raise InputError(f"cannot resume the run in {path}: {what} has changed")

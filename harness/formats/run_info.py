"""`run.json`: what a run was, and whether it finished."""

import json
from pathlib import Path
from typing import Any

from laguerre_lab.harness.errors import InputError, check_version
from laguerre_lab.harness.formats.files import write_whole

FORMAT = "laguerre-lab run"
FORMAT_VERSION = 2  # format 1 is the same, but all of the usual family, and has no entry `family`
_MAX_BYTES = 10**8
_TYPES = {
    "finished": bool,
    "request": dict,
    "targets": list,
    "files": dict,
    "regions": dict,
    "arguments": dict,
    "versions": dict,
    "precision": dict,
    "notes": list,
}
_FAMILY_KEYS = {"name", "typed", "fingerprint", "quantities", "ends"}
_TARGET_KEYS = {"algorithm", "quantity", "target", "summary", "source"}


def write_info(folder: Path, info: dict[str, Any]) -> None:
    version = FORMAT_VERSION if "family" in info else 1
    stamped = {"format": FORMAT, "format_version": version} | info
    write_whole(folder / "run.json", json.dumps(stamped, indent=1) + "\n")


def read_info(folder: Path) -> dict[str, Any]:
    """Return `run.json`, refusing a folder that is not ours or is of a newer format."""
    file = folder / "run.json"
    try:
        info = json.loads(file.read_bytes()) if file.stat().st_size < _MAX_BYTES else None
    except OSError as error:
        raise InputError(f"{folder} is not a run folder: run.json: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file} is damaged: {error}") from None
    if not isinstance(info, dict) or info.get("format") != FORMAT:
        raise InputError(f"{folder} is not a run folder: its run.json is not one of ours")
    check_version(str(folder), info.get("format_version"), FORMAT_VERSION)
    if key := _malformed(info):
        raise InputError(f"{file} is damaged: {key!r} is missing or malformed")
    return info


def _malformed(info: dict[str, Any]) -> str | None:
    for key, kind in _TYPES.items():
        if not isinstance(info.get(key), kind):
            return key
    for target in info["targets"]:
        if not (isinstance(target, dict) and set(target) >= _TARGET_KEYS):
            return "targets"
    family = info.get("family")
    if info["format_version"] > 1 and not (
        isinstance(family, dict) and set(family) >= _FAMILY_KEYS
    ):
        return "family"
    if info["finished"] and "errors.csv" not in info["files"]:
        return "files"
    return None

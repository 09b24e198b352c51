"""The versions that a run is computed with, which on a cluster need not be this machine's."""

import platform
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from laguerre_lab.harness.targets.target import Target

_IN_PARTS = ("laguerre-lab", "numpy", "scipy", "mpmath", "numba")
_ONLY_HERE = ("hypothesis", "pandas")  # they draw the points and sum up
_PLATFORM = "platform"


def packages_in_parts(targets: Iterable[Target]) -> tuple[str, ...]:
    """Return the packages that compute a part: ours, and those that the targets import."""
    theirs = (name for target in targets for name in target.packages)
    return tuple(dict.fromkeys([*_IN_PARTS, *theirs]))


def environment(packages: Iterable[str]) -> dict[str, str]:
    """Return this process's versions of the packages and of Python, and its platform."""
    return _versions(packages) | {_PLATFORM: _platform()}


def local_entries(targets: Sequence[Target]) -> dict[str, Any]:
    """Return `versions` and `platform` of `run.json`, for a run that is computed here."""
    versions = _versions([*_IN_PARTS, *_ONLY_HERE, *packages_in_parts(targets)])
    return {"versions": versions, _PLATFORM: _platform()}


def as_computed(info: dict[str, Any], parts: Sequence[dict[str, str]]) -> dict[str, Any]:
    """Return `run.json` with what its parts were computed with. One computed here says nothing."""
    here = info["versions"] | {_PLATFORM: info[_PLATFORM]}
    used = {
        name: " and ".join(sorted({part.get(name, own) for part in parts}) or [own])
        for name, own in here.items()
    }
    entries = {_PLATFORM: used.pop(_PLATFORM), "versions": used}
    others = [
        f"{name} {used[name]} (here {here[name]})" for name in used if used[name] != here[name]
    ]
    notes = [f"The cluster computed this with other versions: {', '.join(others)}."]
    return info | entries | {"notes": info["notes"] + (notes if others else [])}


def _versions(packages: Iterable[str]) -> dict[str, str]:
    return {name: _version(name) for name in packages} | {"python": platform.python_version()}


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "not installed"


@cache
def _platform() -> str:
    return platform.platform()

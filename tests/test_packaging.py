import subprocess
import sys
import tomllib
from importlib.resources import files
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))

PACKAGES = ("algorithms", "references", "harness", "reports")


def sources(package):
    return [f for f in (ROOT / package).rglob("*") if f.suffix in (".py", ".j2", ".typed")]


def loaded_after(code):
    listing = "\nimport sys; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code + listing], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


def test_pyproject_lists_every_package():
    folders = {f.parent.relative_to(ROOT) for package in PACKAGES for f in sources(package)}
    found = {".".join(["laguerre_lab", *folder.parts]) for folder in folders}
    assert found == set(PROJECT["tool"]["setuptools"]["packages"])


@pytest.mark.parametrize("package", PACKAGES)
def test_every_source_file_is_installed(package):
    installed = files(f"laguerre_lab.{package}")
    wanted = [f.relative_to(ROOT / package).as_posix() for f in sources(package)]
    assert "py.typed" in wanted
    assert [name for name in wanted if not installed.joinpath(name).is_file()] == []


def test_the_oldest_versions_tested_are_those_declared():
    project = PROJECT["project"]
    extras = [line for extra in project["optional-dependencies"].values() for line in extra]
    floors = [line for line in project["dependencies"] + extras if "<" not in line]
    declared = {line.replace(">=", "==") for line in floors}
    assert set((ROOT / "tests/oldest.txt").read_text().splitlines()[1:]) == declared


def test_the_papers_recurrences_load_nothing_heavy():
    loaded = loaded_after(
        "from laguerre_lab.algorithms import *\n"
        "laguerre(5, 0, 1.0, method='modified'), laguerre_function(5, 0, 1.0, method='adaptive')"
    )
    assert not loaded & {"numba", "pandas", "hypothesis", "matplotlib", "laguerre_lab.references"}


def test_help_loads_nothing_heavy():
    loaded = loaded_after(
        "from laguerre_lab.harness.cli.main import main\n"
        "try: main(['--help'])\n"
        "except SystemExit: pass"
    )
    assert not loaded & {"numba", "pandas", "hypothesis", "matplotlib"}


def test_measuring_and_storing_do_not_load_the_reports():
    loaded = loaded_after(
        "from laguerre_lab.harness import grid, load_run, score, study\n"
        "run = study('modified', n=2, alpha=0, x=3)\n"
        "load_run(run.folder).summary, score(grid(n=2, alpha=0, x=3).assign(value=-0.5)).errors"
    )
    assert not loaded & {"laguerre_lab.reports", "matplotlib"}

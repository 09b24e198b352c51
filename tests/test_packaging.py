import ast
import subprocess
import sys
import tomllib
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))

# Released names. Add to these lists, and never take from them.
PUBLIC = {
    "algorithms": "Expansion Rule algorithm expand gauss laguerre laguerre_basis laguerre_function "
    "radau set_threads solve_elliptic solve_elliptic_legendre",
    "references": "Undecided true_rule true_value",
    "harness": "InputError Run assert_accurate check explain grid load_run report score search "
    "solution_errors strategies study verify",
    "reports": "",
}


def sources(package):
    return [f for f in (ROOT / package).rglob("*") if f.suffix in (".py", ".j2", ".typed")]


def loaded_after(code):
    listing = "\nimport sys; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code + listing], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


def test_pyproject_lists_every_package():
    folders = {f.parent.relative_to(ROOT) for package in PUBLIC for f in sources(package)}
    found = {".".join(["laguerre_lab", *folder.parts]) for folder in folders}
    assert found == set(PROJECT["tool"]["setuptools"]["packages"])


@pytest.mark.parametrize("package", PUBLIC)
def test_every_source_file_is_installed(package):
    installed = files(f"laguerre_lab.{package}")
    wanted = [f.relative_to(ROOT / package).as_posix() for f in sources(package)]
    assert "py.typed" in wanted
    assert [name for name in wanted if not installed.joinpath(name).is_file()] == []


def test_the_oldest_versions_tested_are_those_declared():
    project = PROJECT["project"]
    extras = [line for extra in project["optional-dependencies"].values() for line in extra]
    declared = {line.replace(">=", "==") for line in project["dependencies"] + extras}
    assert set((ROOT / "tests/oldest.txt").read_text().splitlines()[1:]) == declared


@pytest.mark.parametrize("package", PUBLIC)
def test_the_public_names_are_the_released_ones(package):
    module = import_module(f"laguerre_lab.{package}")
    assert sorted(module.__all__) == PUBLIC[package].split()
    assert all(getattr(module, name).__doc__ for name in module.__all__)


@pytest.mark.parametrize("package", ["algorithms", "references", "reports"])
def test_only_the_harness_imports_the_other_packages(package):
    names = set()
    for file in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0, file
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
    assert {name.split(".")[1] for name in names if name.startswith("laguerre_lab.")} == {package}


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

"""Who may import whom, and where a test stands."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("algorithms", "references", "harness", "reports")

#: Small modules that any part of the harness may import. They import only one another.
VOCABULARY = ("errors", "limits", "arguments", "quoting", "measure.status", "measure.size")
VOCABULARY += ("measure.estimate", "targets.pair")
VOCABULARY += ("formats.rows", "formats.float_text", "formats.json_data")
#: A part of the harness imports only from its own layer and those before it.
LAYERS = [
    VOCABULARY,
    ("points",),
    ("targets",),
    ("families.convention", "families.family"),
    ("blame",),
    ("measure",),
    ("formats",),
    ("run",),
    ("families.factors",),
    ("families.laguerre", "families.derived", "paper"),
    ("families.classical", "families.own"),
    ("families.known",),
    ("commands", "strategies"),
    ("cli", "benchmarks", "__main__"),
]
GENERAL = [f"harness.{n}" for n in ("points", "targets", "blame", "measure", "formats", "run")]
GENERAL += ["harness.commands", "harness.families.family"]
LAGUERRES = ["harness.families.laguerre", "references.laguerre", "references.truth"]
LAGUERRES += [f"algorithms.{n}" for n in ("evaluate", "recurrences", "spectral", "compensated")]


def name_of(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


FILES = {name_of(file): file for package in PACKAGES for file in (ROOT / package).rglob("*.py")}


def imported_by(file):
    """Yield each thing of ours that a file imports, inside a function or not, by its full name."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, file
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        yield from (n.removeprefix("laguerre_lab.") for n in names if n.startswith("laguerre_lab."))


IMPORTS = [(module, name) for module, file in FILES.items() for name in imported_by(file)]


def within(name, *packages):
    return any(name == package or name.startswith(f"{package}.") for package in packages)


def importers_of(*packages):
    """Return the modules outside these packages that import from them."""
    return {m for m, name in IMPORTS if within(name, *packages) and not within(m, *packages)}


def layer_of(name):
    places = (k for k, names in enumerate(LAYERS) if within(name.removeprefix("harness."), *names))
    return next(places, len(LAYERS))  # the public names of `harness` itself come last


@pytest.mark.parametrize("package", ["algorithms", "references", "reports"])
def test_only_the_harness_imports_the_other_packages(package):
    assert {name.split(".")[0] for module, name in IMPORTS if within(module, package)} == {package}


def test_the_harness_imports_only_downwards():
    inside = [(m, name) for m, name in IMPORTS if m.startswith("harness.") and "harness." in name]
    assert {module for module, _ in inside if layer_of(module) == len(LAYERS)} == set()
    assert {(module, name) for module, name in inside if layer_of(name) > layer_of(module)} == set()


def test_only_the_commands_and_laguerres_family_import_the_paper():
    assert importers_of("harness.paper") <= {
        "harness",  # for its public name `error_bound`
        "harness.commands.report",
        "harness.commands.verify",
        "harness.families.laguerre.record",
    }


def test_general_code_knows_laguerre_only_through_its_record():
    assert {module for module in importers_of(*LAGUERRES) if within(module, *GENERAL)} == set()
    shortcuts = importers_of("references.true_value", "references.true_rule")
    shortcuts |= importers_of("algorithms.laguerre", "algorithms.gauss", "algorithms.radau")
    assert {module for module in shortcuts if within(module, *GENERAL)} == set()


def test_reports_are_imported_only_by_what_shows_something():
    showing = [f"harness.commands.{n}" for n in ("report", "review", "check", "explain", "causes")]
    showing.append("harness.cli")
    assert {m for m in importers_of("reports") if not within(m, *showing)} == {
        "harness.benchmarks.__main__"
    }


def test_no_import_goes_in_a_circle():
    graph = {module: set() for module in FILES}
    for module, name in IMPORTS:
        home = name if name in FILES else name.rpartition(".")[0]
        if home != "harness":  # its names load on first use
            graph[module].add(home)
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)


def test_each_test_file_mirrors_a_module_or_a_package():
    tests = [file for package in PACKAGES for file in (ROOT / "tests" / package).rglob("test_*.py")]
    mirrored = {name_of(file).removeprefix("tests.").replace(".test_", ".") for file in tests}
    assert mirrored
    assert mirrored - set(FILES) == set()

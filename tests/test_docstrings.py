"""Every public function has the same kind of docstring, and every example in the source runs.

The layout is a summary line; the formula, or what is computed; and then the sections Arguments,
Returns, Limits and Example. A class has no Returns, and what takes no arguments has no Arguments.
"""

import doctest
import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest
from docstring_examples import run_examples

from laguerre_lab.harness import verify

ROOT = Path(__file__).parents[1]
PACKAGES = ["algorithms", "references", "harness", "harness.strategies"]
HEADING = re.compile(r"^(\w+):\n", re.MULTILINE)
ARGUMENTS = re.compile(r"^    (\w+(?:, \w+)*): \S", re.MULTILINE)


def public_names():
    for package in PACKAGES:
        module = import_module(f"laguerre_lab.{package}")
        for name in module.__all__:
            item = getattr(module, name)
            yield name, item
            if inspect.isclass(item):
                for member, value in vars(item).items():
                    if member == "__call__" or not member.startswith("_"):
                        yield f"{name}.{member}", value


def is_exception(item):
    return inspect.isclass(item) and issubclass(item, Exception)


PUBLIC = dict(public_names())
EXCEPTIONS = [name for name, item in PUBLIC.items() if is_exception(item)]
PROPERTIES = [name for name, item in PUBLIC.items() if isinstance(item, property | cached_property)]
FUNCTIONS = [name for name, item in PUBLIC.items() if callable(item) and name not in EXCEPTIONS]
MODULES_WITH_EXAMPLES = [
    ".".join(["laguerre_lab", *file.relative_to(ROOT).with_suffix("").parts])
    for package in ("algorithms", "harness", "references", "reports")
    for file in sorted((ROOT / package).rglob("*.py"))
    if ">>>" in file.read_text(encoding="utf-8")
]


def parts(item):
    """Return the text before the first heading, and the text under each heading."""
    opening, *rest = HEADING.split(inspect.getdoc(item))
    return opening, dict(zip(rest[::2], rest[1::2], strict=True))


def parameters(item):
    names = inspect.signature(item).parameters
    return [name for name in names if name != "self" and not name.startswith("_")]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_docstring_has_the_layout(name):
    item = PUBLIC[name]
    opening, sections = parts(item)
    summary, _, formula = opening.partition("\n\n")
    assert re.fullmatch(r"[A-Z].*\.", summary)
    assert formula.strip()

    headings = ["Arguments", "Returns", "Limits", "Example"]
    if inspect.isclass(item):
        headings.remove("Returns")
    if not parameters(item):
        headings.remove("Arguments")
    assert list(sections) == headings
    assert all(text.strip() for text in sections.values())


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_documented_arguments_are_those_of_the_signature(name):
    _, sections = parts(PUBLIC[name])
    entries = ARGUMENTS.findall(sections.get("Arguments", ""))
    assert [word for entry in entries for word in entry.split(", ")] == parameters(PUBLIC[name])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_an_example_shows_a_result_and_skips_nothing(name):
    _, sections = parts(PUBLIC[name])
    examples = doctest.DocTestParser().get_examples(sections["Example"])
    assert examples[-1].want
    assert not any(example.options for example in examples)


# The example of `verify` is slow, so it is the run that harness/commands/test_verify.py examines.
@pytest.mark.parametrize("name", [name for name in FUNCTIONS if PUBLIC[name] is not verify])
@pytest.mark.usefixtures("private_registry")
def test_a_public_example_runs_as_typed_and_leaves_no_file(name, here):
    failures = run_examples(PUBLIC[name].__doc__, name).failures
    assert not failures, failures
    assert not list(here.iterdir())


@pytest.mark.parametrize("name", EXCEPTIONS)
def test_an_exception_says_when_it_comes(name):
    assert PUBLIC[name].__doc__.startswith(("Raised when ", "Issued when "))


@pytest.mark.parametrize("name", PROPERTIES)
def test_a_property_says_what_it_is(name):
    assert PUBLIC[name].__doc__


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_other_examples_run_in_their_modules(module):
    public = {PUBLIC[name].__doc__ for name in FUNCTIONS}
    for found in doctest.DocTestFinder().find(import_module(module)):
        if found.docstring not in public:
            failures = run_examples(found.docstring, found.name, found.globs).failures
            assert not failures, failures

"""The examples in the docs and the docstrings run, and print what they show.

A block that starts with a file's name as a comment is saved as that file. Any other Python block
is run, with its test functions. In a console block, each line of output must appear, but for its
numbers and whatever follows "...".
"""

import doctest
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from tools import need

from laguerre_lab.harness.paper.claims.theorem_claims import claims_on
from laguerre_lab.harness.paper.evidence import TOPICS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|c|cpp|octave|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|/\*|//|%) (\w+\.(?:py|c|cpp|m))\b")
SIGNS_OF_TOOLS = {"```c\n": "cc", "```cpp": "c++", "```octave": "octave", "'libgsl.so:": "libgsl"}
RUN_TESTS = "\n[test() for name, test in list(globals().items()) if name.startswith('test_')]"
WITH_EXAMPLES = [
    ".".join(["laguerre_lab", *file.relative_to(ROOT).with_suffix("").parts])
    for package in ("algorithms", "harness", "references")
    for file in sorted((ROOT / package).rglob("*.py"))
    if ">>>" in file.read_text(encoding="utf-8")
]


def run(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"shell": isinstance(command, str), "env": os.environ | {"PATH": path}}
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def without_numbers(line):
    return " ".join(re.sub(r"[-+]?\d[\d.,]*(e[-+]\d+)?", "0", line).split())


def run_session(text):
    for step in text.split("$ ")[1:]:
        command, *shown = step.splitlines()
        done = run(command)
        assert done.returncode == ("FAILED" in step), done.stdout + done.stderr
        printed = list(map(without_numbers, done.stdout.splitlines()))
        for line in shown:
            start = without_numbers(line.partition("...")[0])
            assert not start or any(found.startswith(start) for found in printed), line


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_a_pages_examples_run(here, page):
    whole = page.read_text(encoding="utf-8")
    need(*(tool for sign, tool in SIGNS_OF_TOOLS.items() if sign in whole))
    for language, text in BLOCK.findall(whole):
        if name := FILE_NAME.match(text):
            Path(name[1]).write_text(text, encoding="utf-8")
        elif language == "console":
            run_session(text)
        else:
            done = run([sys.executable, "-c", text + RUN_TESTS])
            assert done.returncode == 0, done.stderr
            assert page.name != "paper.md" or "laguerre_lab" not in text


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert file.startswith("https://arxiv.org/") or (page.parent / file).is_file()
        if anchor:
            headings = re.findall(
                r"^#+ (.*)", (page.parent / file).read_text("utf-8"), re.MULTILINE
            )
            assert anchor in [h.lower().replace(" ", "-").replace("`", "") for h in headings]


def test_the_page_on_the_paper_gives_the_verdicts_that_verify_expects():
    claims = [*claims_on(None), *(claim for topic in TOPICS.values() for claim in topic.claims)]
    page = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \|.*?\| (\w+) \|", page, re.MULTILINE)
    assert dict(rows) == {claim.name: claim.expected for claim in claims}


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_a_modules_docstring_examples_run(module):
    assert doctest.testmod(import_module(module)).failed == 0

"""The examples in the README and the docs run, and give what they show, numbers included.

- A block that starts with a file's name as a comment is saved as that file.
- In a `console` block, each line of output must be printed, in full but for its spacing. "..."
  stands for any text, or alone on a line for any lines. The exit status is 1 if it shows FAILED.
- Any other `python` block is run, with its test functions. A `text` block just after it is what it
  prints. If an expression's comment starts with numbers, as in `# 0.125` or `# [1.5, 2e-3], since`,
  they are its value rounded to the digits shown, or cut short if they end in "...".

Some numbers depend on hypothesis's draw, on timing, or on the CPU, libm, LAPACK or compiler. A
comment just before the block gives the cause, and quotes the pieces whose numbers may differ:

    <!-- Varies with the draw: near_zero ... | 9,524 values -->

The words of those pieces, and all other numbers of the block, are still compared.
"""

import argparse
import inspect
import json
import os
import re
import subprocess
import sys
from collections import Counter
from importlib import import_module
from itertools import groupby
from pathlib import Path

import page_examples
import pytest
from page_examples import blocks_of, check_output
from tools import need

from laguerre_lab import harness
from laguerre_lab.harness.cli.parser import _parser
from laguerre_lab.harness.paper.claims.theorem_claims import claims_on
from laguerre_lab.harness.paper.evidence import TOPICS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SIGNS_OF_TOOLS = {"```c\n": "cc", "```cpp": "c++", "```octave": "octave", "'libgsl.so:": "libgsl"}


def run(command, **options):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path}
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", env=environment, **options
    )
    return done.returncode, done.stdout, done.stderr


def run_session(block, cli):
    for step in re.split(r"^\$ ", block.text, flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        program, _, arguments = command.partition(" ")
        # Starting an interpreter takes longer than most of our commands.
        status, out, err = cli(arguments) if program == "laguerre-lab" else run(command, shell=True)
        assert status == ("FAILED" in shown), out + err
        check_output(shown, out, block.varying)


def run_page(text, cli):
    def is_script(block):
        return block.language == "python" and not block.file_name

    for are_scripts, blocks in groupby(blocks_of(text), is_script):
        if are_scripts:
            status, _, err = run(
                [sys.executable, page_examples.__file__], input=json.dumps(list(blocks))
            )
            assert status == 0, err.rpartition("In this block:")[2]
            continue
        for block in blocks:
            if block.file_name:
                Path(block.file_name).write_text(block.text, encoding="utf-8")
            else:
                assert block.language == "console", "this block needs a file's name"
                run_session(block, cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_give_what_they_show(cli, private_registry, page):
    text = page.read_text(encoding="utf-8")
    need(*(tool for sign, tool in SIGNS_OF_TOOLS.items() if sign in text))
    run_page(text, cli)


GRID = "```console\n$ laguerre-lab grid --n 2 --alpha 0 --x 3 --reference\n{}\n```\n"
THIRD = "```python\n1 / 3  # {}\n```\n"
PRINT = "```python\nprint('n =', 1200)\n```\n\n```text\nn = {}\n```\n"
VARIES = "<!-- Varies with the draw: {} -->\n"
TRUE_AND_FALSE = {
    "a number": (GRID, "2,0.0,3.0,given,-0.5,-0x1p-1", "2,0.0,3.0,given,-0.6,-0x1p-1"),
    "a sign": (GRID, "2,0.0,3.0,given,-0.5,...", "2,0.0,3.0,given,0.5,..."),
    "after a gap": (GRID, "2,...,-0x1p-1", "2,...,-0x1p-2"),
    "beside one that varies": (VARIES.format("-0.6") + GRID, "2,...,-0.6,...", "3,...,-0.6,..."),
    "a word that varies": (VARIES.format("7...") + GRID, "7,given,...", "7,drawn,..."),
    "a needless exemption": (VARIES + THIRD.format("0.4"), "0.4", "0.5"),
    "a comment": (THIRD, "0.333, a third", "0.334, a third"),
    "printed": (PRINT, "1200", "120"),
}


@pytest.mark.parametrize("case", TRUE_AND_FALSE)
def test_a_page_that_shows_something_else_fails(cli, case):
    page, true, false = TRUE_AND_FALSE[case]
    run_page(page.format(true), cli)
    with pytest.raises(AssertionError, match=r"the page shows|the block lacks"):
        run_page(page.format(false), cli)


def test_the_witnesses_against_the_paper_need_no_package_of_ours():
    blocks = blocks_of((ROOT / "docs/paper.md").read_text(encoding="utf-8"))
    assert not any("laguerre_lab" in block.text for block in blocks)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / file if file else page
        assert file.startswith("https://arxiv.org/") or linked.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_page_on_the_paper_gives_the_verdicts_that_verify_expects():
    claims = [*claims_on(None), *(claim for topic in TOPICS.values() for claim in topic.claims)]
    page = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \|.*?\| (\w+) \|", page, re.MULTILINE)
    assert dict(rows) == {claim.name: claim.expected for claim in claims}
    count = Counter(claim.expected for claim in claims)
    assert (
        f"Of {len(claims)} claims, {count['confirmed']} are confirmed, {count['corrected']} hold "
        f"after a correction and [{count['refuted']} are refuted]"
    ) in " ".join(PAGES[0].read_text(encoding="utf-8").split())


def test_the_readme_lists_every_page():
    table = PAGES[0].read_text(encoding="utf-8").partition("| Pages | For |")[2]
    assert set(re.findall(r"\(docs/([\w-]+\.md)\)", table)) == {page.name for page in PAGES[1:]}


def table_of_the_reference(header):
    """Return each row's cells, and of each cell the pieces that are set as code."""
    page = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    rows = page[page.index(header) :].partition("\n\n")[0].splitlines()[2:]
    cells = (re.split(r"(?<!\\)\|", row)[1:-1] for row in rows)
    return [[re.findall(r"`(.*?)`", cell) for cell in row] for row in cells]


def arguments_of_the_commands():
    [commands] = [a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction)]
    return {
        name: {(a.option_strings or [a.dest])[0] for a in parser._actions if a.dest != "help"}
        for name, parser in commands.choices.items()
    }


def test_the_reference_shows_each_command_with_options_that_it_has():
    arguments = arguments_of_the_commands()
    usages = {usage.split()[0]: usage for [usage], _ in table_of_the_reference("| Command | Does")}
    assert usages.keys() == arguments.keys()
    for command, usage in usages.items():
        assert set(re.findall(r"--[\w-]+", usage)) <= arguments[command]
    rows = table_of_the_reference("| Option | Meaning")
    shown = {option.split()[0] for options, _ in rows for option in options}
    assert shown <= set().union(*arguments.values())


def test_the_reference_says_which_options_are_keywords_of_which_function():
    arguments, rows = arguments_of_the_commands(), table_of_the_reference("| Command | Function")
    assert {command for [command], *_ in rows} == arguments.keys()
    for [command], functions, _, exceptions in rows:
        assert (functions == [command]) == (command in harness.__all__)
        if command in harness.__all__:
            keywords = inspect.signature(getattr(harness, command)).parameters
            others = {
                a for a in arguments[command] if a.lstrip("-").replace("-", "_") not in keywords
            }
            assert others == set(exceptions), command


def test_the_reference_lists_the_public_names():
    for [package], names in table_of_the_reference("| Package | Names"):
        assert sorted(names) == sorted(import_module(package).__all__)

"""A quantity is one entry and its mathematics. These tests add some to a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest

ARCHITECTURE = (Path(__file__).parents[2] / "docs/architecture.md").read_text(encoding="utf-8")
[DOCUMENTED] = re.findall(r"^```diff\n(.*?)^```", ARCHITECTURE, re.MULTILINE | re.DOTALL)
OTHERS = """\
--- algorithms/quantities.py
     Quantity("radau", Gives.RULE),
+    Quantity("halved", Gives.RULE),
+    Quantity("nowhere", Gives.VALUES),
+    Quantity("unexplained", Gives.VALUES),
+    Quantity("unexplained_rule", Gives.RULE),
--- references/laguerre/values.py
 FORMULAS = {
+    "nowhere": Formula(of_value=2, factor=lambda *arguments: None),
--- references/laguerre/rules.py
+def _halved(*arguments):
+    nodes = _nodes(*arguments, at_zero=0)
+    return [Node(x, w / 2, s / 2, w.context.ln(w / 2)) for x, w, s, _ in nodes]
+
 FORMULAS = {
+    "halved": _halved,
"""
TARGETS = """
from itertools import count
from laguerre_lab.algorithms import algorithm

@algorithm(quantity="monic")
def monic(alpha, x):
    previous, value = 0, 1
    for k in count():
        yield value
        previous, value = value, (x - (2 * k + alpha + 1)) * value - k * (k + alpha) * previous

def halved(points, alpha):
    return [1.0], [0.5]
"""
DRIVER = """
import contextlib, io, json, sys
from laguerre_lab.harness.cli.main import main
found = {}
for line in sys.argv[1:]:
    text = io.StringIO()
    with contextlib.redirect_stdout(text), contextlib.redirect_stderr(text):
        found[line] = main(line.split()), " ".join(text.getvalue().split())
print(json.dumps(found))
"""
#: The monic polynomial of degree 2 at alpha = 0 is x^2 - 4x + 2, which is 7 at x = 5.
POINT = "--n 2 --alpha 0 --x 5"
#: A command line, its exit status, and what it prints.
COMMANDS = [
    (f"study mine.py:monic {POINT} --out run", 0, "7.0 0 0 0 ok"),
    ("report run --format latex", 0, "report.tex"),
    (f"study modified --quantity monic {POINT}", 2, "computes polynomial"),
    (f"grid --quantity monic {POINT}", 0, "2,0.0,5.0,given,monic"),
    ("score values.csv", 0, "7.0 0 0 0 ok"),
    (f"explain mine.py:monic {POINT}", 0, "reference 7.000"),
    ("search mine.py:monic --regions near_zero --examples 5 --max-degree 9", 0, "--quantity monic"),
    ("check mine.py:monic --regions at_zero", 2, "no built-in computes the monic"),
    ("check mine.py:monic --regions at_zero --save base", 0, "Formula right"),
    ("check mine.py:monic --baseline base", 0, "PASSED"),
    ("study mine.py:halved --quantity halved --n 1 --alpha 0", 0, "weight 0.5 0 0 0 ok"),
    ("rule 1 --quantity halved --digits 3", 0, "0,1.00,0.500,1.36,-0.693"),
    (
        f"study scipy.special:eval_genlaguerre --quantity nowhere {POINT}",
        0,
        "unsupported: the nowhere is not defined here",
    ),
    (f"grid --quantity unexplained {POINT}", 2, "the oracle does not know the unexplained"),
    ("study mine.py:halved --quantity unexplained_rule", 2, "the oracle does not know"),
]


def apply(diff, root):
    for edit in diff.split("--- ")[1:]:
        name, _, hunks = edit.partition("\n")
        text = (root / name).read_text(encoding="utf-8")
        for hunk in hunks.split("@@\n"):
            lines = hunk.splitlines(keepends=True)
            old, new = ("".join(row[1:] for row in lines if row[0] != mark) for mark in "+-")
            assert text.count(old) == 1, old
            text = text.replace(old, new)
        (root / name).write_text(text, encoding="utf-8")


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    copy, work = tmp_path_factory.mktemp("copy"), tmp_path_factory.mktemp("work")
    for package in ("algorithms", "references", "harness", "reports"):
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(
            files(f"laguerre_lab.{package}"), copy / "laguerre_lab" / package, ignore=ignore
        )
    apply(DOCUMENTED + OTHERS, copy / "laguerre_lab")
    (work / "mine.py").write_text(TARGETS)
    (work / "values.csv").write_text("n,alpha,x,quantity,value\n2,0,5,monic,7\n")
    command = [sys.executable, "-c", DRIVER, *(line for line, _, _ in COMMANDS)]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    done = subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_every_command_takes_a_new_quantity_and_refuses_one_without_mathematics(outcomes):
    for line, status, printed in COMMANDS:
        assert outcomes[line][0] == status, outcomes[line]
        assert printed in outcomes[line][1]

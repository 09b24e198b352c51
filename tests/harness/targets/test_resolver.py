import shutil
import threading
from functools import partial
from pathlib import Path

import pytest
from scipy.special import eval_genlaguerre

from laguerre_lab.harness import InputError, study
from laguerre_lab.harness.targets.resolver import resolve

LINE = "def mine(n, alpha, x):\n    return 1 + alpha - x\n"
AT = {"n": 1, "alpha": 2, "x": 0.5}


def names_and_values(*targets, **options):
    errors = study(*targets, **AT, **options).errors
    return list(zip(errors["algorithm"], errors["value"], strict=True))


@pytest.mark.filterwarnings("error::UserWarning")
def test_files_modules_and_ufuncs_are_targets(here):
    Path("numpy.py").write_text("from numpy import exp\n" + LINE)
    found = names_and_values("numpy.py:mine", "scipy.special:eval_genlaguerre")
    assert found == [("mine", 2.5), ("eval_genlaguerre", 2.5)]
    found = names_and_values(eval_genlaguerre, lambda n, a, x: eval_genlaguerre(n, a, x))
    assert found == [("eval_genlaguerre", 2.5), ("<lambda>", 2.5)]


def test_names_that_clash_appear_as_typed(here):
    Path("a.py").write_text(LINE)
    Path("b.py").write_text(LINE.replace("- x", "+ x"))
    assert names_and_values("a.py:mine", "b:mine") == [("a.py:mine", 2.5), ("b:mine", 3.5)]


def test_a_notebooks_function_needs_no_file():
    cell = {"__name__": "__main__"}
    exec("SHIFT = 1\ndef mine(n, alpha, x, by=0):\n    return SHIFT + by + alpha - x", cell)
    assert names_and_values(cell["mine"], partial(cell["mine"], by=1)) == [
        ("mine", 2.5),
        ("mine (2)", 3.5),
    ]
    before = resolve([cell["mine"]])[0].digest
    cell["SHIFT"] = 2
    assert resolve([cell["mine"]])[0].digest != before


def test_a_callable_that_cannot_be_sent_runs_here():
    lock = threading.Lock()

    def guarded(n, alpha, x):
        with lock:
            return 1 + alpha - x

    with pytest.warns(UserWarning, match="cannot be sent to another process"):
        assert names_and_values(guarded) == [("guarded", 2.5)]


def test_kind_settles_what_cannot_be_inspected():
    def opaque(*arguments):
        return 1 + arguments[1] - arguments[2]

    with pytest.raises(InputError, match="--kind"):
        resolve([opaque])
    assert names_and_values(opaque, kind="black_box") == [("opaque", 2.5)]


def test_the_decorator_gives_the_name_and_the_quantity(here):
    head = "from laguerre_lab.algorithms import algorithm\n"
    Path("a.py").write_text(head + "@algorithm(name='neat', quantity='function')\n" + LINE)
    [target] = resolve(["a.py:mine"])
    assert (target.label, target.quantity.name) == ("neat", "function")


def test_options_follow_a_name():
    point = {"n": 16000, "alpha": 0, "x": 56000, "dtype": "float32"}
    errors = study("adaptive", "adaptive,k1=78,k2=1", **point).errors
    assert errors["status"].tolist() == ["ok", "not_a_number"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("def mine(:\n", "SyntaxError"),
        ("import no_such_module\n", "No module named 'no_such_module' .a.py, line 1"),
        ("import os; os._exit(4)", "exited with status 4"),
        (LINE.replace("mine", "mime"), "did you mean mime"),
        ("mine = 3", "not a function"),
    ],
)
def test_a_file_that_does_not_load_says_why(here, text, cause):
    Path("a.py").write_text(text)
    with pytest.raises(InputError, match=cause):
        resolve(["a.py:mine"])


def test_a_shipped_target_needs_none_of_its_files(here):
    Path("bare").mkdir()  # a package with no __init__.py
    Path("bare/numbers.py").write_text("ONE = 1\n")
    Path("a.py").write_text("from bare.numbers import ONE\n" + LINE.replace("1 +", "ONE +"))
    targets = resolve(["a.py:mine"])
    shutil.rmtree("bare")
    Path("a.py").unlink()
    assert names_and_values(*targets) == [("mine", 2.5)]

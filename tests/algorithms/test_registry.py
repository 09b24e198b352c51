import os
import subprocess
import sys

import pytest

from laguerre_lab.algorithms import algorithm, laguerre, laguerre_function, registry
from laguerre_lab.harness import study

PLUG_IN = '''
from scipy.special import eval_genlaguerre
from laguerre_lab.algorithms import algorithm

@algorithm(quantity="function_derivative")
def adaptive(n, alpha, x):
    return 42 + 0 * x

def theirs(n, alpha, x):
    """Another package's method."""
    return eval_genlaguerre(n, alpha, x)
'''

pytestmark = pytest.mark.usefixtures("private_registry")


def test_a_decorated_function_becomes_a_method():
    @algorithm(name="first_two", source="by hand")
    def mine(alpha, x):
        yield 1
        yield 1 + alpha - x

    assert laguerre(1, 2, 0.5, method="first_two") == 2.5
    assert list(mine(0, 1)) == [1, 0]


@pytest.mark.parametrize("name", ["modified", "auto", "built_in.modified"])
def test_a_built_in_name_cannot_be_taken(name):
    with pytest.raises(ValueError, match="belongs to a built-in"):
        algorithm(lambda alpha, x: iter([]), name=name)


@pytest.mark.parametrize("options", [{"jobs": 1}, {"jobs": 2, "dtype": ["float32", "float64"]}])
def test_a_users_name_shadows_a_later_built_in(options):
    @algorithm(quantity="function_derivative")
    def adaptive(n, alpha, x):
        return 42 + 0 * x

    assert laguerre_function(0, 0, 0.0, derivative=1, method="adaptive") == 42
    assert laguerre_function(0, 0, 0.0, derivative=1, method="built_in.adaptive") == -0.5
    assert laguerre_function(0, 0, 0.0, method="adaptive") == 1
    point = {"quantity": "function_derivative", "n": 0, "alpha": 0, "x": 0}
    rows = study(["adaptive", "built_in.adaptive"], **point, **options, timeout=60).errors
    found = set(zip(rows["algorithm"], rows["value"], strict=True))
    assert found == {("adaptive", 42), ("built_in.adaptive", -0.5)}


@pytest.mark.parametrize(
    ("name", "hint"),
    [("modfied", "did you mean modified"), ("shen", "computes function, not polynomial")],
)
def test_an_unknown_method_gets_a_hint(name, hint):
    with pytest.raises(ValueError, match=hint):
        laguerre(1, 0, 1.0, method=name)


def test_another_package_registers_through_an_entry_point(here):
    (here / "their_package.py").write_text(PLUG_IN)
    info = here / "their_package-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: their-package\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[laguerre_lab.algorithms]\nbroken = no_such_module:f\nplugged = their_package:theirs\n"
    )
    line = "-P -m laguerre_lab.harness study plugged --n 2 --alpha 0 --x 3"
    done = subprocess.run(
        [sys.executable, *line.split()],
        env=os.environ | {"PYTHONPATH": str(here)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[2].split()[:5] == ["plugged", "2", "0.0", "3.0", "-0.5"]
    assert "no_such_module:f did not load" in done.stderr

    shadowed = "registry.find('function_derivative', 'adaptive').function.__module__"
    code = f"from laguerre_lab.algorithms import registry; print({shadowed})"
    environment = os.environ | {"PYTHONPATH": str(here)}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert done.stdout.split() == [b"their_package"]


def test_a_proxy_that_has_every_attribute_declares_nothing():
    class Proxy:
        def __getattr__(self, name):
            return Proxy()

    assert registry.declared_accuracy(Proxy()) == {}

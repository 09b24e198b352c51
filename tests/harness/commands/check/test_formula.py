import pytest
from tools import need
from user_functions import loop
from user_recurrences import plain

from laguerre_lab.harness.commands.check.formula import formula_of
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.points.site import Point
from laguerre_lab.harness.targets.resolver import resolve


def finding_of(given, **options):
    return formula_of(*resolve([given], None, None), LAGUERRE, None, **options)


def test_a_function_without_alpha_is_checked_at_the_points_that_remain(here):
    (here / "mine.py").write_text(
        "import math\n"
        "def f(x, n, sign=-1):\n"
        "    return math.fsum(\n"
        "        math.comb(n, k) * (sign * x) ** k / math.gamma(k + 1) for k in range(n + 1)\n"
        "    )\n"
        "def g(x, n):\n"
        "    return f(x, n, 1)\n"
    )
    finding = finding_of("mine.py:f")
    assert finding.verdict == "right"
    assert "at 4 points" in finding.message
    finding = finding_of("mine.py:g")
    assert (finding.verdict, finding.n, finding.alpha) == ("wrong", 1, 0)


def late_function(n, alpha, x):
    assert n >= 50
    return loop(n, alpha, x) * (1 + (x > 10))


def late_recurrence(alpha, x):
    return (value * (1 + (k < 50 or x > 10)) for k, value in enumerate(plain(alpha, x)))


@pytest.mark.parametrize("target", [late_function, late_recurrence])
def test_only_the_given_points_and_degrees_are_judged(target):
    def at(x):
        points = [Point(70, 0.5, x), Point(10, 0.5, 99.0)]
        return finding_of(target, points=points, degrees=lambda point: range(50, point.n + 1))

    assert at(1.7).message == "it agrees in high precision at 1 point, up to n = 70"
    assert (at(17.0).verdict, at(17.0).n) == ("wrong", 50)


def test_compiled_code_is_said_to_be_so(here):
    need("cc")
    (here / "mine.c").write_text("double f(int n, double alpha, double x) { return 1 - x; }")
    finding = finding_of("mine.c:f")
    assert finding.verdict == "not_checked"
    assert finding.message == "compiled code cannot run in high precision"

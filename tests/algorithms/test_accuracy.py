import pytest

from laguerre_lab.algorithms import Accuracy, algorithm


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("8 * (m + 1)",), "unknown name 'm'"),
        (("8", "romy"), "did you mean roomy"),
        (("8", "n"), "not a condition"),
        (("ulp_error <= 2",), "is a condition, not a number"),
        (("dtype",), "not a number"),
        (("8", "n >= 0", "ulp"), "metric must be one of"),
    ],
)
def test_a_misspelling_is_an_error_at_once(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Accuracy(*arguments)


def test_a_limit_may_be_a_plain_number():
    assert str(Accuracy(0.5, metric="ulp_error")) == "ulp_error ≤ 0.5 where n >= 0"


@pytest.mark.parametrize("other", ["2 ulp", None, 2])
def test_the_decorator_takes_nothing_else_for_an_accuracy(other):
    with pytest.raises(TypeError, match="must be an Accuracy"):
        algorithm(accuracy=other)

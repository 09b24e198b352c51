import numpy as np
import pytest

from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.targets.answer_text import dumps, loads
from laguerre_lab.harness.targets.calls import Answer, Fault
from laguerre_lab.harness.targets.pair import records

FAULT = Fault(Status.ERROR, "ValueError: α", "Traceback\n  \udcff")


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_every_kind_of_answer_comes_back_bit_for_bit(dtype):
    floats = np.array([[1, -0.0], [np.nan, -np.inf]], dtype) / 3
    pairs = records(floats[0], np.array([5, -7]))
    huge = records(floats[0], np.array([2**100, 0], object))
    answers = [Answer(values, None) for values in (floats, floats[:0], pairs, huge)]
    *arrays, rule, broken = loads(
        dumps(Answer([*answers, Answer({"node": floats[0]}, None), Answer((), FAULT)], None))
    ).values
    for found, given in zip(arrays, answers, strict=True):
        assert (found.values.dtype, found.values.shape) == (given.values.dtype, given.values.shape)
        assert repr(found.values.tolist()) == repr(given.values.tolist())
    assert rule.values["node"].tobytes() == floats[0].tobytes()
    assert (len(broken.values), broken.fault) == (0, FAULT)
    assert broken.fault.status is Status.ERROR

"""A target's answer as JSON, bit for bit. A pickle in a run folder could run code when read."""

import json
from base64 import b64decode, b64encode
from typing import Any

import numpy as np

from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.targets.calls import Answer, Fault


def dumps(answer: Answer) -> str:
    return json.dumps(plain(answer), default=_of_array)


def loads(text: str) -> Answer:
    return json.loads(text, object_hook=_restored)


def plain(thing: Any) -> Any:
    """Return it as lists, dicts that name their kind, and arrays of plain numbers."""
    if isinstance(thing, Answer):
        return {"answer": [plain(thing.values), thing.fault and list(thing.fault)]}
    if isinstance(thing, dict):
        return {"parts": [[name, plain(values)] for name, values in thing.items()]}
    if isinstance(thing, list | tuple):
        return list(map(plain, thing))
    if thing.dtype.names:
        return {"records": [[name, plain(thing[name])] for name in thing.dtype.names]}
    if thing.dtype == object:
        return {"integers": [list(map(hex, thing.flat)), thing.shape]}
    return thing


def _of_array(array: Any) -> dict[str, Any]:
    return {"array": [b64encode(array.tobytes()).decode(), array.dtype.name, array.shape]}


def _restored(tagged: dict[str, Any]) -> Any:
    match list(tagged.items()):
        case [("answer", [values, None])]:
            return Answer(values, None)
        case [("answer", [values, [status, *texts]])]:
            return Answer(values, Fault(Status(status), *texts))
        case [("parts", parts)]:
            return dict(parts)
        case [("records", fields)]:
            records = np.empty(fields[0][1].shape, [(name, one.dtype) for name, one in fields])
            for name, values in fields:
                records[name] = values
            return records
        case [("integers", [digits, shape])]:
            return np.array([int(one, 16) for one in digits], object).reshape(shape)
        case [("array", [data, dtype, shape])]:
            return np.frombuffer(b64decode(data), dtype).reshape(shape).copy()
    raise ValueError(f"no answer holds {', '.join(tagged)}")

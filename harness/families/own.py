"""A user's family: a function that gives the coefficients of its recurrence."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from laguerre_lab.algorithms.families.from_coefficients import built_ins
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.derived.coefficients import exactly
from laguerre_lab.harness.families.derived.record import Sketch
from laguerre_lab.harness.families.derived.usable import last_degree, spans_of
from laguerre_lab.harness.families.family import Family, Origin
from laguerre_lab.harness.targets.code import Code, Imported, Local, Pickled
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.foreign import from_callable, from_text
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.own_family import definition_of
from laguerre_lab.references.traces import without_traces

_LOOKED_AHEAD = 2000  # degrees, for the end of a finite family
_IN_A_FINGERPRINT = 40


@dataclass(frozen=True)
class _Source:
    """All that another process needs to make the family."""

    name: str
    typed: str | None
    digest: str
    code: Code = field(compare=False)


def own_family(given: str | Callable[..., Any]) -> Family:
    """Return the family of a callable, of "file.py:function" or of "module:function"."""
    if isinstance(given, str):
        foreign, home = from_text(given), given.rpartition(":")[0]
    else:
        foreign = from_callable(given)
        home = getattr(getattr(given, "__code__", None), "co_filename", "")
        home = home if home.endswith(".py") else "__main__"
    if isinstance(foreign.code, Local):
        raise InputError(
            f"the family {foreign.label} cannot be sent to another process; name its file"
        )
    file = Path(home).name if home.endswith(".py") else f"{Path(home).name}.py"
    return _family(_Source(f"{file}:{foreign.label}", foreign.typed, foreign.digest, foreign.code))


@lru_cache(maxsize=8)
def _family(source: _Source) -> Family:
    definition = _definition(source)
    spans = spans_of(definition)
    plainest = [span.rounds[0] for span in spans.values()]
    highest = last_degree(definition.recurrence, plainest, _LOOKED_AHEAD)
    words = f"the polynomial of {source.name}"
    sketch = Sketch(
        definition,
        built_ins(partial(_coefficients, source), spans),
        words,
        spans=spans,
        highest=highest,
    )
    # Two sets of parameters, since a function may ignore one at a round value.
    others = [span.low + (span.high - span.low) * 3 / 8 for span in spans.values()]
    rows = [_first_rows(definition, numbers) for numbers in (plainest, others)]
    return sketch.family(Origin(_family, (source,), source.typed, digest(list(spans), rows)))


def _first_rows(definition: Definition, numbers: list[float]) -> list[str]:
    count = last_degree(definition.recurrence, numbers, _IN_A_FINGERPRINT)
    rows = islice(definition.recurrence.integer_rows(exactly(numbers)), count)
    return [f"{number:x}" for row in rows for number in row]


@lru_cache(maxsize=8)
def _definition(source: _Source) -> Definition:
    return definition_of(_loaded(source.code), source.name, _refusal)


def _refusal(message: str) -> InputError:
    if (found := re.match(r"at k = (\d+)\b.* divides by zero$", message)) and int(found[1]) > 1:
        message += f"; if it ends there, give --max-degree {found[1]}"
    return InputError(message)


def _coefficients(source: _Source, k: int, parameters: tuple[Fraction, ...]) -> Any:
    return _definition(source).recurrence.coefficients(k, parameters)


def _loaded(code: Code) -> Callable[..., Any]:
    """The oracle runs it in this process, whose modules and paths must stay as they were."""
    shipped = code.sources if isinstance(code, Imported | Pickled) else ()
    hidden = {name: sys.modules.pop(name) for name in shipped if name in sys.modules}
    try:
        with without_traces():
            return code.load()
    finally:
        for name in shipped:
            sys.modules.pop(name, None)
        sys.modules.update(hidden)

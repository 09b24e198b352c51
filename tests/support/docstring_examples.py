"""Running the examples in a docstring."""

import doctest
from typing import NamedTuple


class Outcome(NamedTuple):
    failures: str  # doctest's account of them, or nothing
    names: dict  # what the examples defined


def run_examples(docstring, title, names=()):
    """Run the examples with no names defined but the given ones."""
    test = doctest.DocTestParser().get_doctest(docstring, dict(names), title, None, None)
    account = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    runner.run(test, out=account.append, clear_globs=False)
    return Outcome("".join(account), test.globs)

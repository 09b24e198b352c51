from contextlib import suppress
from itertools import count

import numpy as np
import pytest

from laguerre_lab.harness.targets import journal
from laguerre_lab.harness.targets.calls import Answer
from laguerre_lab.harness.targets.journal import Journal, Remembers


@pytest.fixture(autouse=True)
def every_answer_is_written(monkeypatch):
    monkeypatch.setattr(journal, "_SECONDS", 0)


def attempt(earlier, function, calls, setting=""):
    """Ask for 0, 1, ... Return the answers, the calls that were really made, and the journal."""
    asked, written = [], [earlier]
    book = Journal(earlier, written.append, setting)

    def ask(k):
        asked.append(k)
        return Answer(np.array([function(k)], float), None)

    answers = [book.answer("mine", lambda k=k: ask(k)).values[0] for k in range(calls)]
    return answers, asked, "".join(written)


def square(k):
    return k * k


def test_only_the_last_answer_is_asked_for_again():
    *_, text = attempt("", square, 3)
    answers, asked, text = attempt(text, square, 5)
    assert (answers, asked) == ([0, 1, 4, 9, 16], [2, 3, 4])
    assert attempt(text, square, 5)[1] == []


def test_the_replay_ends_at_a_damaged_line():
    lines = attempt("", square, 4)[2].split("\n\n")
    cut = lines[2][:40]
    altered = lines[2].replace("float64", "int64")
    for damaged in (cut, altered):
        text = "\n".join([*lines[:2], damaged, *lines[3:]])
        assert attempt(text, square, 4)[:2] == ([0, 1, 4, 9], [1, 2, 3])


def test_the_answers_of_two_attempts_are_never_mixed():
    long, short = attempt("", square, 4)[2], attempt("", lambda k: k + 7, 2)[2]
    assert attempt(long + short, lambda k: k + 7, 4)[0] == [7, 8, 9, 10]


def test_answers_from_other_versions_are_not_replayed():
    assert attempt(attempt("", square, 3)[2], square, 3, "scipy 2")[1] == [0, 1, 2]


def test_a_target_with_a_memory_is_found_out():
    first, second = count(), count()
    *_, text = attempt("", lambda k: next(first), 3)
    with pytest.raises(Remembers):
        attempt(text, lambda k: next(second), 4)


def test_nothing_is_written_after_a_call_that_gave_no_answer():
    written = []
    book = Journal("", written.append, "")
    with suppress(ZeroDivisionError):
        book.answer("mine", lambda: 1 / 0)
    book.answer("mine", lambda: Answer(np.ones(1), None))
    assert attempt("".join(written), square, 1)[0] == [0]

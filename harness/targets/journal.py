"""The answers of slow targets, written down as they come, so that a resumed part need not ask.

A part makes the same calls in the same order as long as it gets the same answers. So an answer is
filed under a hash of all that the target answered before it. The lines of several attempts may
then mix in one file, and a damaged line only ends the replay.
"""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

import numpy as np

from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.targets import answer_text
from laguerre_lab.harness.targets.calls import Answer

_SECONDS = 2.0  # of calls, between two writes

Ask = Callable[[], Answer]


class Remembers(Exception):
    """A target's answer depends on its earlier calls, so a replay would change its later ones."""


@dataclass
class _Chain:
    """How far one target has come."""

    link: str
    replaying: bool = True
    recording: bool = True
    #: The last call that was replayed, gave values, and would still be in the process's memory.
    witness: tuple[Ask, Answer] | None = None
    unwritten: list[Answer] = field(default_factory=list)


class Journal:
    """It replays the `earlier` lines, and hands new ones to `write`.

    `setting` names whatever else an answer depends on, such as the versions of libraries.
    """

    def __init__(self, earlier: str, write: Callable[[str], None], setting: str) -> None:
        self._write, self._setting = write, setting
        self._chains: dict[str, _Chain] = {}
        self._seconds = 0.0
        self._saved: dict[str, str] = {}
        for line in earlier.splitlines():
            with suppress(ValueError, TypeError):
                link, text, following = json.loads(line)
                if _after(link, text) == following:
                    self._saved[link] = text

    def answer(self, target: str, ask: Ask) -> Answer:
        """Return the target's next answer, from the journal if it is there."""
        chain = self._chains.setdefault(target, _Chain(_after(self._setting, target)))
        if chain.replaying and chain.link in self._saved:
            return self._replayed(chain, ask)
        try:
            if chain.replaying:
                chain.replaying = False
                _check_forgetful(chain)
            started = monotonic()
            answer = ask()
        except Exception:
            chain.recording = False  # the next answer would be filed in this one's place
            raise
        if chain.recording:
            chain.unwritten.append(answer)
            self._seconds += monotonic() - started
        if self._seconds >= _SECONDS:
            self._flush()
        return answer

    def _replayed(self, chain: _Chain, ask: Ask) -> Answer:
        text = self._saved[chain.link]
        chain.link, answer = _after(chain.link, text), answer_text.loads(text)
        if answer.fault is None:
            chain.witness = ask, answer
        elif answer.fault.status in (Status.CRASH, Status.TIMEOUT):
            chain.witness = None
        return answer

    def _flush(self) -> None:
        lines = []
        for chain in self._chains.values():
            for text in map(answer_text.dumps, chain.unwritten):
                link, chain.link = chain.link, _after(chain.link, text)
                lines.append(json.dumps([link, text, chain.link]))
            chain.unwritten.clear()
        self._write("\n".join(["", *lines, ""]))  # the last write may have stopped in mid-line
        self._seconds = 0.0


def _after(link: str, text: str) -> str:
    return hashlib.sha256(f"{link} {text}".encode(errors="replace")).hexdigest()[:32]


def _check_forgetful(chain: _Chain) -> None:
    """Ask the target's new process for an old answer, and require the same."""
    if chain.witness is None:
        return
    ask, before = chain.witness
    now = ask()
    pairs: Any = [(before, now)]
    if isinstance(before.values, list) and now.values:  # as many points as there was time for
        pairs = zip(before.values, now.values, strict=False)
    for one, other in pairs:
        try:
            np.testing.assert_equal(answer_text.plain(one), answer_text.plain(other))
        except AssertionError:
            raise Remembers from None

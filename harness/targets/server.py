"""The child's side: read a function, run it, write the result."""

import faulthandler
import os
import pickle
import queue
import shutil
import signal
import threading
import traceback
from collections.abc import Callable
from typing import IO, Any

from laguerre_lab.references.traces import SCRATCH

NEW_CALL = b"\0"  # on stderr, so that what came before is not taken for the cause of a crash


def forward(stream: IO[bytes], inbox: queue.SimpleQueue[Any], at_end: Callable[[], None]) -> None:
    """Move messages from a pipe to a queue until the other side is gone."""
    try:
        with stream:
            while True:
                inbox.put(pickle.load(stream))
    except (EOFError, OSError, pickle.UnpicklingError):
        at_end()


def serve() -> None:
    """Answer requests until the parent closes the pipe or dies."""
    requests, replies, log = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), os.dup(2)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1):  # a target that prints or reads must not touch the pipes
        os.dup2(nowhere, descriptor)
    faulthandler.enable(log)
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=forward, args=(requests, inbox, _end_group), daemon=True).start()
    _keep_from_forks(replies)
    pickle.dump(pickle.dumps((True, None)), replies)  # ready
    replies.flush()
    while True:
        request = inbox.get()
        os.write(log, NEW_CALL)
        try:
            function, arguments, timeout = pickle.loads(request)
            if timeout:  # faulthandler's timer fires even while C code holds the interpreter
                faulthandler.dump_traceback_later(timeout, exit=True, file=log)
            reply = pickle.dumps((True, function(*arguments)))
        except Exception as error:
            error.add_note(traceback.format_exc())
            reply = pickle.dumps((False, error))
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(reply, replies)
        replies.flush()


def _keep_from_forks(replies: IO[bytes]) -> None:
    """A fork that held the pipe open would hide our death from the parent."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=lambda: os.dup2(1, replies.fileno()))


def _end_group() -> None:
    shutil.rmtree(os.environ.get(SCRATCH, ""), ignore_errors=True)
    if hasattr(os, "killpg"):
        os.killpg(0, signal.SIGKILL)
    os._exit(1)

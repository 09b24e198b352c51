"""A child process that runs functions for us, and whose death or silence is only an exception."""

import contextlib
import os
import pickle
import queue
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from time import monotonic
from typing import Any, Self

from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.targets.server import NEW_CALL, forward
from laguerre_lab.references.traces import SCRATCH

# Parallelism comes from processes. Threads inside them would only compete.
_ONE_THREAD = ("LAGUERRE_LAB_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_GRACE = 2.0  # seconds for the child to report its own timeout, with a traceback
_NEW_GROUP = 0x200  # CREATE_NEW_PROCESS_GROUP, which on Windows keeps Ctrl-C from the child
#: On Windows, Ctrl-C takes effect only between waits. So none lasts longer than this, in seconds.
LONGEST_WAIT = 0.5
_LOG_BYTES = 50_000
_DUMP = re.compile(r"(?=Fatal Python error: |Timeout \(\d+:\d\d:[\d.]+\)!)")  # of faulthandler
_BOOT = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from laguerre_lab.harness.targets.server import serve; serve()"
)


class ChildLost(Exception):
    """The child died or was killed. `status` says whether it crashed or timed out."""

    def __init__(self, status: Status, message: str, traceback: str) -> None:
        super().__init__(status, message, traceback)
        self.status, self.message, self.traceback = status, message, traceback


class Child:
    """A fresh interpreter in a process group of its own, which ends when we do.

    Unlike multiprocessing, it does not import the user's main script again, and it can be
    started from a Dask worker.
    """

    def __init__(self) -> None:
        # The child makes the folder if it needs one.
        self._scratch = os.path.join(tempfile.gettempdir(), f"laguerre-lab-{os.urandom(8).hex()}")
        variables = {SCRATCH: self._scratch, "GFORTRAN_ERROR_BACKTRACE": "0"}
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _BOOT],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | dict.fromkeys(_ONE_THREAD, "1") | variables,
            start_new_session=True,
            creationflags=_NEW_GROUP if sys.platform == "win32" else 0,
        )
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        arguments = (self._process.stdout, self._replies, lambda: self._replies.put(None))
        threading.Thread(target=forward, args=arguments, daemon=True).start()
        self._log = b""  # the end of what the last call wrote to stderr
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        self._send(sys.path)
        self._started = False

    def call(self, function: Callable[..., Any], *arguments: Any, timeout: float | None) -> Any:
        """Return function(*arguments) as run in the child, or raise what it raised."""
        if not self._started:  # starting up is not charged to the first call
            try:
                self._receive(None)
            except ChildLost as lost:  # nor is it a target's fault if there is no room to start
                raise ChildProcessError(f"cannot start a process: {lost.message}") from None
            self._started = True
        self._send(pickle.dumps((function, arguments, timeout)))
        return self._receive(timeout)

    def _receive(self, timeout: float | None) -> Any:
        reply = self._next_reply(timeout)
        if reply is None:
            raise self._lost(timeout, silent=False)
        succeeded, result = pickle.loads(reply)
        if not succeeded:
            raise result
        return result

    def _next_reply(self, timeout: float | None) -> bytes | None:
        started = monotonic()
        while True:
            with contextlib.suppress(queue.Empty):
                return self._replies.get(timeout=LONGEST_WAIT)
            if timeout and monotonic() - started > timeout + _GRACE:
                raise self._lost(timeout, silent=True)

    def kill(self) -> None:
        """End the child and everything that it started. Any thread may call this."""
        if self._process.returncode is None:
            with contextlib.suppress(OSError):
                if hasattr(os, "killpg"):
                    os.killpg(self._process.pid, signal.SIGKILL)
                else:
                    self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)
        with contextlib.suppress(OSError):
            self._process.stdin.close()  # type: ignore[union-attr]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _send(self, message: Any) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # a dead child shows when we wait for its reply
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _listen(self) -> None:
        stream: Any = self._process.stderr
        with stream:
            while text := stream.read1():
                self._log = (self._log + text).rpartition(NEW_CALL)[2][-_LOG_BYTES:]

    def _lost(self, timeout: float | None, *, silent: bool) -> ChildLost:
        self.kill()
        code = self._process.wait()
        self._listener.join(_GRACE)
        self.close()
        written, *dumps = _DUMP.split(self._log.decode(errors="replace"))
        log = "".join(dumps)
        if silent or log.startswith("Timeout"):
            return ChildLost(Status.TIMEOUT, f"no answer within {timeout:g} s", _users_frames(log))
        cause = f"died: {signal.strsignal(-code)}" if code < 0 else f"exited with status {code}"
        if last_words := " ".join(" ".join(written.strip().splitlines()[-2:]).split())[-250:]:
            cause += f', after writing "{last_words}"'
        return ChildLost(Status.CRASH, f"the process {cause}", _users_frames(log))


def _users_frames(log: str) -> str:
    """Keep the frames of faulthandler's dump that lie above our own."""
    for dump in log.split("\n\n"):
        if " in serve\n" in dump:
            frames = [line for line in dump.splitlines() if line.startswith("  File")]
            ours = next(k for k, line in enumerate(frames) if os.path.dirname(__file__) in line)
            return "\n".join(["Traceback (most recent call last):", *reversed(frames[:ours])])
    return log.strip()

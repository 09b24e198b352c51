"""The first release as a rival, taken from the git history and run in a process of its own."""

import io
import os
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

COMMIT = "d398807"

_SERVER = """
import sys, numpy as np
from laguerre_lab import algorithms
algorithms.set_threads(1)
print(algorithms.__file__, flush=True)
for line in sys.stdin:
    eval(line, vars(algorithms) | {"np": np})
    print("done", flush=True)
"""


def unpacked(folder: Path) -> dict[str, str] | None:
    """Return the environment in which Python imports the release, or None outside a clone."""
    command = ["git", "archive", "--format=zip", "--prefix=laguerre_lab/", COMMIT, "algorithms"]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return os.environ | {"PYTHONPATH": str(folder)}


@contextmanager
def running(environment: dict[str, str]) -> Iterator[Callable[[str], None]]:
    """Yield a function that has the release evaluate an expression, and waits for it."""
    pipe, command = subprocess.PIPE, [sys.executable, "-P", "-c", _SERVER]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as server:
        requests, replies = server.stdin, server.stdout
        assert requests is not None
        assert replies is not None
        if not replies.readline().startswith(environment["PYTHONPATH"]):
            raise RuntimeError(f"the release {COMMIT} could not be imported")

        def evaluate(expression: str) -> None:
            print(expression, file=requests, flush=True)
            if not replies.readline():
                raise RuntimeError(f"the release {COMMIT} failed on {expression}")

        yield evaluate

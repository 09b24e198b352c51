"""Running the command line as a process of its own, and watching what it leaves behind."""

import os
import shlex
import subprocess
import sys
import time
from contextlib import suppress

import psutil

_MARK = "LAGUERRE_TEST_FOLDER"
_WITH_SMALL_PARTS = """
import signal
# Tests that a shell started in the background would pass on an ignored Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)

from laguerre_lab.harness.cli.main import main
from laguerre_lab.harness.run import part
part._PART_COST = 1
raise SystemExit(main())
"""


def start(line, **options):
    """Start a command line. Its descendants carry a mark, even after they are orphaned."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _WITH_SMALL_PARTS, *shlex.split(line)],
        env=os.environ | {_MARK: os.getcwd()},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )


def survivors():
    """Return the live processes that descend from a `start` in this folder."""
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.environ().get(_MARK) == os.getcwd():
                found.append(process)
    return found


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)


def tables(folder):
    """Return the bytes of each table of a run."""
    found = {file.name: file.read_bytes() for file in folder.glob("*.csv")}
    assert found["errors.csv"].count(b"\n") > 1
    return found

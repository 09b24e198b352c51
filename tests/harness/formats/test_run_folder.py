"""A folder on a file system that has no locks, as on many clusters."""

import errno
import fcntl
import os

import pytest
from fresh_python import python

from laguerre_lab.harness import InputError
from laguerre_lab.harness.formats.files import write_whole
from laguerre_lab.harness.formats.run_folder import locked

KILLED_WHILE_WRITING = """
import fcntl, os, pathlib
from laguerre_lab.harness.formats.run_folder import locked
def refuse(*_):
    raise OSError({code}, "no locks")
fcntl.flock = refuse
with locked(pathlib.Path("run")):
    os._exit(0)
"""


@pytest.fixture(params=["ENOLCK", "EOPNOTSUPP", "ENOSYS"])
def code(request, monkeypatch):
    number = getattr(errno, request.param)

    def refuse(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(fcntl, "flock", refuse)
    monkeypatch.setattr(os, "fsync", refuse)
    return number


def test_one_run_may_write_and_a_killed_one_holds_up_no_other(here, code):
    python(KILLED_WHILE_WRITING.format(code=code))
    assert (here / "run/.lock-owner").exists()
    with locked(here / "run"):
        write_whole(here / "table", "whole")
        advice = r"another run is writing.*if none is, delete .*\.lock-owner"
        with pytest.raises(InputError, match=advice), locked(here / "run"):
            pass
    assert not (here / "run/.lock-owner").exists()
    assert (here / "table").read_text() == "whole"

"""The programs and libraries that some tests need, beyond Python's."""

import ctypes.util
import os
import shlex
import shutil
import subprocess

import pytest

_DEBIAN = {"cc": "gcc", "c++": "g++", "gfortran": "gfortran", "octave": "octave"}
_DEBIAN |= {"libgsl": "libgsl-dev", "chromium": "chromium", "pdflatex": "texlive-latex-recommended"}


def need(*tools):
    """Skip the test if one is missing, or fail it under LAGUERRE_LAB_NEEDS_TOOLS, as in CI."""
    for tool in tools:
        is_library = tool.startswith("lib")
        if not (ctypes.util.find_library(tool[3:]) if is_library else shutil.which(tool)):
            stop = pytest.fail if os.environ.get("LAGUERRE_LAB_NEEDS_TOOLS") else pytest.skip
            stop(f"it needs {tool}, which Debian has in the package {_DEBIAN[tool]}")


def build(command):
    """Build a shared library as a user would."""
    words = shlex.split(command)
    need(words[0])
    subprocess.run([words[0], "-shared", "-fPIC", *words[1:]], check=True)

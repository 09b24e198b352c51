"""The hard-case file that `search` writes: a table of sites under a title with its format."""

import re
from pathlib import Path

from laguerre_lab.harness.errors import check_version
from laguerre_lab.harness.formats.rows import USUAL_FAMILY

FILE_NAME = "hard_cases.csv"
FORMAT_VERSION = 2  # format 1 is the same, but all of the usual family
_TITLE = "# laguerre-lab hard cases, format "


def with_title(table: str, family: str) -> str:
    return f"{_TITLE}{1 if family == USUAL_FAMILY else FORMAT_VERSION}\n{table}"


def check_title(path: Path) -> None:
    """Refuse hard cases of a newer format. Any other table has no such title, and passes."""
    if path.is_file():  # a pipe can be read only once
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            if found := re.match(rf'"?{_TITLE}(\d+)', file.readline(200)):
                check_version(str(path), int(found[1]), FORMAT_VERSION)

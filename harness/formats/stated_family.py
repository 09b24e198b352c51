"""The family that a table, a baseline or a run says that it is of."""

import re
from typing import NamedTuple

from laguerre_lab.references.known import family_names

_OF_A_USER = re.compile(r"[^:/\\]+\.py:[\w.<>]+")


class StatedFamily(NamedTuple):
    source: str  # for messages
    name: str
    fingerprint: str | None = None  # of a user's family. A table has only the name


def family_named_by(cell: str) -> str | None:
    """Return the name, unless the cell is of a column `family` that means something else."""
    if cell.lower() in family_names():
        return cell.lower()
    return cell if _OF_A_USER.fullmatch(cell) else None

"""A word of a command that a message suggests, quoted for this system's shell."""

import shlex
import sys


def quoted(word: str) -> str:
    return f'"{word}"' if sys.platform == "win32" else shlex.quote(word)

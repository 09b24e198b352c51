"""The entry point: parse, run, and turn every expected failure into one line and a status."""

import io
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from typing import Any

from laguerre_lab.harness.cli.parser import parse
from laguerre_lab.harness.errors import CompilerError, InputError
from laguerre_lab.reports.escapes import printable

NO_VERDICT = 2
# What Python and the loader say when they find no room, if it is no MemoryError.
_NO_ROOM = ("can't start new thread", "failed to map segment", "allocate memory")


def main(argv: Sequence[str] | None = None) -> int:
    """Return 0 if it passed, 1 for a finding, and 2 if it could not do what was asked."""
    for stream in (sys.stdout, sys.stderr):
        _take_any_text(stream)
    options = {}
    try:
        options = parse(sys.argv[1:] if argv is None else argv)
        from laguerre_lab.harness.cli.output import COMMANDS

        status = COMMANDS[options.pop("command")](**options)
        sys.stdout.flush()
        return status
    except CompilerError as error:
        return _stop(str(error), NO_VERDICT, lines=True)
    except InputError as error:
        return _stop(str(error), NO_VERDICT)
    except BrokenPipeError:  # as in `laguerre-lab grid | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return _stop(cause + _how_to_resume(options), NO_VERDICT)
    except KeyboardInterrupt:
        return _stop("interrupted" + _how_to_resume(options), 128 + signal.SIGINT)
    except Exception as error:
        if not _is_lack_of_memory(error):  # a bug of ours, which Python would give the status 1
            traceback.print_exc()
            return NO_VERDICT
    # Only here is the memory free again, which the exception's frames held.
    return _stop("out of memory" + _how_to_resume(options), NO_VERDICT)


def _take_any_text(stream: Any) -> None:
    """Write UTF-8 to a file or a pipe, and to a terminal whatever it can show."""
    if isinstance(stream, io.TextIOWrapper):
        chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
        stream.reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")


def _is_lack_of_memory(error: BaseException | None) -> bool:
    while error is not None:
        if isinstance(error, MemoryError) or any(sign in str(error) for sign in _NO_ROOM):
            return True
        error = error.__cause__ or error.__context__
    return False


def _how_to_resume(options: dict[str, Any]) -> str:
    resumable = (
        "resume" in options and options["out"] and os.path.exists(f"{options['out']}/run.json")
    )
    return "; finished work is saved, and --resume continues it" if resumable else ""


def _stop(message: str, status: int, *, lines: bool = False) -> int:
    text = ("\n" if lines else " ").join(message.splitlines())
    print("laguerre-lab: " + printable(text.expandtabs(), lines=True), file=sys.stderr)
    return status

"""The entry point: parse, run, and turn every expected failure into one line and a status."""

import io
import os
import signal
import sys
from collections.abc import Sequence

from laguerre_lab.harness.cli.parser import parse
from laguerre_lab.harness.errors import CompilerError, InputError
from laguerre_lab.reports.escapes import printable

BAD_INPUT = 2


def main(argv: Sequence[str] | None = None) -> int:
    """Return 0 if it passed, 1 for a finding, and 2 for bad usage or input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # an ASCII terminal still gets every line
            stream.reconfigure(errors="backslashreplace")
    options = {}
    try:
        options = parse(sys.argv[1:] if argv is None else argv)
        from laguerre_lab.harness.cli.output import COMMANDS

        status = COMMANDS[options.pop("command")](**options)
        sys.stdout.flush()
        return status
    except CompilerError as error:
        return _stop(str(error), BAD_INPUT, lines=True)
    except InputError as error:
        return _stop(str(error), BAD_INPUT)
    except BrokenPipeError:  # as in `laguerre-lab grid | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return _stop(cause + _how_to_resume(options), BAD_INPUT)
    except KeyboardInterrupt:
        return _stop("interrupted" + _how_to_resume(options), 128 + signal.SIGINT)


def _how_to_resume(options: dict[str, object]) -> str:
    resumable = "resume" in options and options.get("out")
    return "; finished work is saved, and --resume continues it" if resumable else ""


def _stop(message: str, status: int, *, lines: bool = False) -> int:
    text = ("\n" if lines else " ").join(message.splitlines())
    print("laguerre-lab: " + printable(text.expandtabs(), lines=True), file=sys.stderr)
    return status

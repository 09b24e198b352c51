"""From a file in an unknown encoding to its lines."""

import codecs
import os

from laguerre_lab.harness.errors import InputError

MAX_BYTES = 10**9

_BYTE_ORDER_MARKS = (  # UTF-32's begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook; save the table as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
}


def read_lines(path: str, most: int) -> list[str]:
    """Return the lines of a text file, whatever ends them, if there are at most `most`."""
    text = _decode(path, _read_bytes(path))
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    # Files that were joined have a BOM in the middle, and old DOS tools end one with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if "\r" in text:
        # Python's csv module ends lines with CR CR LF on Windows, unless told not to.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > most:
        raise InputError(f"{path} has more than {most:,} lines, which is the limit")
    return text.split("\n")


def _read_bytes(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            # A pipe reports no size, so the read is limited too.
            fits = os.fstat(file.fileno()).st_size <= MAX_BYTES
            content = file.read(MAX_BYTES + 1) if fits else b""
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if not fits or len(content) > MAX_BYTES:
        raise InputError(f"{path} has more than {MAX_BYTES:,} bytes, which is the limit")
    return content


def _decode(path: str, content: bytes) -> str:
    for start, what in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"{path} is {what}")
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    head = content[:1000]
    if not encoding and 4 * head.count(0) > len(head):  # UTF-16 without its mark
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path} is not a text file, or is damaged {encoding}") from None
        return content.decode("latin-1")  # names and numbers are the same in all its relatives

"""Reading a page's examples, and holding them to what they show. test_docs.py has the rules."""

import ast
import io
import json
import re
import sys
from contextlib import redirect_stdout
from decimal import Decimal
from typing import NamedTuple

_BLOCK = re.compile(
    r"^(?:<!-- Varies with [^:\n]+: (?P<pieces>[^\n]+) -->\n+)?"
    r"```(?P<language>python|c|cpp|octave|console)\n(?P<text>.*?)^```\n"
    r"(?:\n```text\n(?P<printed>.*?)^```)?",
    re.MULTILINE | re.DOTALL,
)
_FILE_NAME = re.compile(r"(?:#|/\*|//|%) (\w+\.(?:py|c|cpp|m))\b")
_NUMBER = r"[-+−]?\d(?:[\d.,]*\d)?(?:e[-+]?\d+)?"
_DECIMAL = r"[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?:\.\.\.)?"
_RESULT = re.compile(rf"  # [\[(]?({_DECIMAL}(?:, {_DECIMAL})*)[\])]?(?:$|[,:;] )")


class Block(NamedTuple):
    language: str
    text: str
    printed: str  # the block of text that follows it
    varying: list[str]  # the pieces of either whose numbers are not compared

    @property
    def file_name(self):
        named = _FILE_NAME.match(self.text)
        return named and named[1]


def blocks_of(page):
    blocks = []
    for found in _BLOCK.finditer(page):
        pieces = found["pieces"].split(" | ") if found["pieces"] else []
        block = Block(found["language"], found["text"], found["printed"] or "", pieces)
        lines = list(map(_squeezed, (block.text + block.printed).splitlines()))
        for piece in pieces:
            assert any(_spans(line, [piece]) for line in lines), f"the block lacks {piece!r}"
        blocks.append(block)
    assert sum(bool(block.varying) for block in blocks) == page.count("<!-- Varies")
    return blocks


def check_output(shown, printed, varying):
    printed_lines = list(map(_squeezed, printed.splitlines()))
    for line in filter(None, map(_squeezed, shown.splitlines())):
        pattern = _pattern(line, varying)
        is_printed = line == "..." or any(re.fullmatch(pattern, own) for own in printed_lines)
        assert is_printed, f"the page shows\n{line}\nbut it prints\n{printed}"


def _squeezed(line):
    return " ".join(line.split())


def _spans(line, pieces):
    patterns = (".*".join(map(re.escape, _squeezed(piece).split("..."))) for piece in pieces)
    return [found.span() for pattern in patterns for found in re.finditer(pattern, line)]


def _pattern(line, varying):
    spans, pattern = _spans(line, varying), ""
    for token in re.finditer(rf"(?P<gap> ?\.\.\. ?)|(?P<number>{_NUMBER})|.", line):
        varies = any(start <= token.start() and token.end() <= end for start, end in spans)
        if token["gap"]:
            pattern += ".*"
        elif token["number"] and varies:
            pattern += _NUMBER
        else:
            pattern += re.escape(token[0])
    return pattern


def check_result(value, shown):
    import mpmath
    import numpy as np

    with mpmath.workdps(100):
        for number, text in zip(np.ravel(value).tolist(), shown.split(", "), strict=True):
            digits = text.removesuffix("...").replace("−", "-")
            unit = mpmath.mpf(10) ** Decimal(digits).as_tuple().exponent
            room = unit if text.endswith("...") else unit / 2
            is_right = abs(mpmath.mpf(number) - mpmath.mpf(digits)) <= room
            assert is_right, f"the page shows {shown}, but it is {value}"


def run_python(block):
    """Run a block in a namespace of its own, and then any tests that it defines."""
    lines, names = block.text.splitlines(), {"__name__": "__main__"}
    with redirect_stdout(io.StringIO()) as output:
        for statement in ast.parse(block.text).body:
            last_line = lines[statement.end_lineno - 1]
            result = isinstance(statement, ast.Expr) and _RESULT.search(last_line)
            if result and not _spans(_squeezed(last_line), block.varying):
                code = compile(ast.Expression(statement.value), "<example>", "eval")
                check_result(eval(code, names), result[1])
            else:
                exec(compile(ast.Module([statement], []), "<example>", "exec"), names)
        for name, test in list(names.items()):
            if name.startswith("test_"):
                test()
    check_output(block.printed, output.getvalue(), block.varying)


if __name__ == "__main__":
    sys.path[0] = ""  # as in a reader's interpreter, the working folder can be imported from
    for fields in json.load(sys.stdin):
        print(f"In this block:\n{fields[1]}", file=sys.stderr)
        run_python(Block(*fields))

"""Keeping users' text as text, in each place that we write it. Jinja2 does so for HTML."""

import re
import shlex
import sys
import unicodedata
from collections.abc import Mapping

_MARKDOWN = re.compile(r"[\\`*\[\]<>|~$&#!@]|(?<![^\W_])_|_(?![^\W_])|(?<=\w):(?=//)|(?<=www)\.")
# Up to the character that would make a list, a rule, or a heading of the line above.
_STARTS_A_BLOCK = re.compile(r"^\d*(?=[-+=.)]( |$))|^(?=[-=][-= ]*$)")
_LATEX = {
    **{character: "\\" + character for character in "#$%&{}"},
    **{character: "{" + character + "}" for character in "[]*-`'"},  # no ligatures or options
    "_": r"\_\allowbreak{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "–": "--",
    "—": "---",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "§": r"\S{}",
    "ő": r"\H{o}",
    "é": r"\'e",
    "\N{COMBINING CIRCUMFLEX ACCENT}": r"\llap{\^{}}",
}
_MATH = {
    "−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "≤": r"\le", "≥": r"\ge", "≈": r"\approx",
    "≠": r"\ne", "∞": r"\infty", "√": r"\surd", "∂": r"\partial", "→": r"\to", "′": "'", "″": "''",
    "‖": r"\|", "≲": r"\lesssim", "≳": r"\gtrsim", "∑": r"\sum", "∏": r"\prod", "∫": r"\int",
    "∈": r"\in", "✗": r"\times", "⁄": "/", "λ": r"\lambda", "≪": r"\ll", "≫": r"\gg",
}  # fmt: skip
_GREEK = frozenset("αβγδεζηθμνξπρστφψωΓΔΣΩ")


def printable(text: object, *, lines: bool = False) -> str:
    """Spell out control characters, which could drive a terminal or reorder a line."""
    return "".join(
        c if c.isprintable() or (lines and c == "\n") else c.encode("unicode_escape").decode()
        for c in str(text)
    )


def markdown(text: str) -> str:
    escaped = _MARKDOWN.sub(lambda match: "\\" + match.group(), printable(text).strip())
    return _STARTS_A_BLOCK.sub(r"\g<0>\\", escaped)


def markdown_code(text: str, *, block: bool = False) -> str:
    text = printable(text, lines=block)
    fence = "`" * max([3 if block else 1, *(len(run) + 1 for run in re.findall("`+", text))])
    if block:
        return f"{fence}text\n{text}\n{fence}"
    pad = " " if "`" in text else ""
    return fence + pad + text.replace("|", "\\|") + pad + fence


def latex(text: str) -> str:
    """Return ASCII that plain pdflatex sets as the text."""
    return "".join(map(_latex_character, printable(text)))


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character.isascii():
        return character
    if character in _MATH:
        return rf"\({_MATH[character]}\)"
    if character in _GREEK:
        letter = unicodedata.name(character).rpartition(" ")[2]
        return rf"\(\{letter.title() if character.isupper() else letter.lower()}\)"
    plain = unicodedata.normalize("NFKD", character)
    if plain != character:
        inner = "".join(_latex_character(c) for c in plain if not unicodedata.combining(c))
        kind = unicodedata.decomposition(character).partition(" ")[0]
        command = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}.get(kind, "")
        return f"{command}{{{inner}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def label(text: str, longest: int = 40) -> str:
    """Return a plot label that matplotlib neither parses as mathematics nor hides."""
    text = printable(text)
    if len(text) > longest:
        text = text[: longest // 2 - 2] + "…" + text[-(longest // 2 + 1) :]
    return (" " + text if text.startswith("_") else text).replace("$", r"\$")


def shell(word: str) -> str:
    """Quote one word of a command, for a POSIX shell or on Windows for cmd."""
    if sys.platform == "win32":
        return _for_cmd(printable(word))
    if word.isprintable():
        return shlex.quote(word)
    octal = "".join(f"\\{byte:03o}" for byte in word.encode(errors="surrogateescape"))
    return f"$'{octal}'"


def with_variables(command: str, variables: Mapping[str, str]) -> str:
    """Return the command, as run with these environment variables."""
    if sys.platform == "win32":
        settings = [f'set "{printable(name)}={printable(v)}" && ' for name, v in variables.items()]
    else:
        settings = [f"{shell(name)}={shell(value)} " for name, value in variables.items()]
    return "".join([*settings, command])


def _for_cmd(word: str) -> str:
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # The program halves the backslashes before a quote, and takes two quotes for one.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'

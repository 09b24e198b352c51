"""Users' text in a cell of CSV, where a spreadsheet must not take it for a formula."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def guard(text: str) -> str:
    """Return a cell that a spreadsheet shows as text. `unguard` takes the apostrophe off again."""
    text = text.encode(errors="backslashreplace").decode().replace("\0", "\\0")
    return "'" + text if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def unguard(cell: str) -> str:
    return cell.removeprefix("'")

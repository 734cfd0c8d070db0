"""Users' text inside messages."""

from collections.abc import Sequence

_LONGEST = 60
_SHOWN = 5


def quoted(text: object) -> str:
    """Text in quotation marks, on one line and cut to a readable length."""
    line = "".join(c if c.isprintable() else " " for c in str(text)[: _LONGEST + 1])
    return f"“{line[:_LONGEST]}…”" if len(line) > _LONGEST else f"“{line}”"


def listed(names: Sequence[object]) -> str:
    """The first few names, quoted, and how many more there are."""
    shown = ", ".join(map(quoted, names[:_SHOWN]))
    return shown + (f" and {len(names) - _SHOWN:,} more" if len(names) > _SHOWN else "")


def and_more(count: int) -> str:
    """What follows the first of `count` places."""
    return f" (and {count - 1:,} more)" if count > 1 else ""


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column, counted from 0."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)

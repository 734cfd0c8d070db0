"""Keeping names in a CSV file from running as spreadsheet formulas."""

import re

# Apostrophes that are there already count too, so that `unguard` gives back any text as it was.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?")


def guard(text: str) -> str:
    """The text with a leading apostrophe, if a spreadsheet would otherwise run it."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    """The text without the apostrophe that `guard` adds. Any other apostrophe stays."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text

"""The clipboard's text as a block of cells, and what kind of block it is. No Qt here."""

import csv
import io
from collections.abc import Sequence

from fjsp_desktop.files.cells import parse_cell

Block = Sequence[Sequence[str]]
_EARLY_ROWS = 12


def split(text: str) -> Block:
    """Rows of cells, quoted as spreadsheets quote them."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # Quotes that are part of the text, not around it.
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


def may_have_header(block: Block) -> bool:
    """Whether an early row could be a whole table's header. The reader has the last word."""
    early = block[: min(_EARLY_ROWS, len(block) - 1)]
    return any(len(row) > 2 and sum(map(_is_word, row)) >= 2 for row in early)


def is_numeric(block: Block) -> bool:
    """Whether it is mostly numbers, apart from a first row and two first columns of names."""
    cells = [text for row in _body(block) for text in (row[2:] or row[-1:])]
    return 2 * sum(map(_is_word, cells)) < len(cells)


def starts_with_names(block: Block) -> bool:
    """Whether its first column holds job names rather than times."""
    return any(_is_word(row[0]) for row in _body(block))


def titles(block: Block, skip: int) -> Sequence[str]:
    """Machine names that stand over rows of numbers, after `skip` columns; else nothing."""
    if len(block) < 2 or not all(map(_is_word, block[0][skip:])):
        return ()
    fits = all(len(row) <= len(block[0]) for row in block)
    return block[0][skip:] if fits and not any(map(_is_word, block[1][skip:])) else ()


def _body(block: Block) -> Block:
    return block[1:_EARLY_ROWS] or block


def _is_word(text: str) -> bool:
    return isinstance(parse_cell(text), str)

"""Blocks of cells as the tab-separated text that spreadsheets exchange. No Qt here."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from fjsp_desktop.files.cells import decimal_mark, format_cell, parse_cell, reads_two_ways, trim
from fjsp_desktop.files.formulas import guard, unguard
from fjsp_desktop.files.shops import read_pasted
from fjsp_desktop.files.shops.limits import MOST_BYTES, check_bytes
from fjsp_desktop.gui.editor.grid import Grid, Selection
from fjsp_desktop.gui.editor.writing import check_size, parse, write
from fjsp_desktop.shop import Cell, InputError, Shop, edits

Block = Sequence[Sequence[str]]
_HEADER_ROWS = 12


class Pasted(NamedTuple):
    """The shop after a paste, what to tell the user, and the first and last cell of a block."""

    shop: Shop
    notes: tuple[str, ...] = ()
    corners: tuple[tuple[int, int], tuple[int, int]] | None = None


def copied(grid: Grid, selection: Selection, decimal: str = ".") -> str:
    """The selected cells. Rows and columns with none of them are left out."""
    columns = sorted({column for chosen in selection.values() for column in chosen})
    rows = ((row, set(chosen)) for row, chosen in selection.items() if row < grid.filled_rows)
    cells = ([grid.value(row, c) if c in chosen else None for c in columns] for row, chosen in rows)
    return _joined(cells, decimal)


def copied_table(grid: Grid, decimal: str = ".") -> str:
    """All the times under their headers, then the machines' own rates."""
    times, rates = Grid(grid.shop), Grid(grid.shop, rates=True)
    columns = range(times.column_count)
    rows: list[list[Cell]] = [[times.title(column) for column in columns]]
    rows += ([times.value(row, column) for column in columns] for row in range(times.filled_rows))
    own = ([rates.value(row, column) for column in columns] for row in range(len(rates.rate_rows)))
    rows += (row for row in own if any(cell is not None for cell in row[len(rates.frozen) :]))
    return _joined(rows, decimal)


def pasted(grid: Grid, selection: Selection, text: str, decimal: str = ".") -> Pasted:
    """Paste a whole table with headers in place of the shop's, or else a block at the selection.

    `decimal` is the user's decimal mark, for a block whose own numbers do not show it.
    """
    check_bytes(len(text), MOST_BYTES, "The clipboard holds")
    block = _split(text)
    is_empty = not (grid.shop.jobs or grid.shop.machines)
    if _has_header(block) or (is_empty and len(block) > 1 and "\t" not in text):
        try:
            reading = read_pasted(text)
        except InputError:
            if is_empty and not _is_plain(block):
                raise
        else:
            check_size(len(reading.shop.operations), len(reading.shop.machines))
            return Pasted(edits.replace_table(grid.shop, reading.shop), reading.warnings)
    if is_empty:
        grid = Grid(grid.shop)
        selection = {0: [0 if _starts_with_names(block) else len(grid.frozen)]}
    return _pasted_block(grid, selection, block, decimal)


def _pasted_block(grid: Grid, selection: Selection, block: Block, decimal: str) -> Pasted:
    if not block or not selection:
        return Pasted(grid.shop, corners=((0, 0), (0, 0)))
    top, left = min(selection), min(columns[0] for columns in selection.values())
    titles: Sequence[str] = ()
    if left >= len(grid.frozen) and top == 0 and _starts_with_titles(block):
        titles, block = block[0], block[1:]
    width = max(map(len, block))
    numbers = {text for row in block for text in row[max(len(grid.frozen) - left, 0) :]}
    proved = decimal_mark(numbers)

    @cache
    def read(column: int, text: str) -> Cell:
        return parse(grid, column, unguard(text), proved or decimal)

    targets = _targets(grid, selection, top, left, len(block), width)
    changes = {
        row: {
            column: read(min(column, len(grid.frozen)), _at(source, (column - left) % width))
            for column in columns
        }
        for number, (row, columns) in enumerate(targets.items())
        for source in [block[number % len(block)]]
    }
    shop = _titled(replace(grid, shop=write(grid, changes)), left, titles)
    last = max(targets), max(columns[-1] for columns in targets.values())
    doubtful = [] if proved else sorted(filter(reads_two_ways, numbers))[:1]
    notes = [f"“{x}” was read as {format_cell(read(len(grid.frozen), x))}." for x in doubtful]
    return Pasted(shop, (*_growth(grid.shop, shop), *notes), ((top, left), last))


def _targets(
    grid: Grid, selection: Selection, top: int, left: int, height: int, width: int
) -> Selection:
    """The selection, if the block repeats to fill it; else the block's own size."""
    filled = {row: columns for row, columns in selection.items() if row < grid.filled_rows}
    first = list(selection[top])
    if filled and height == width == 1:
        return filled
    if len(filled) % height or not filled or len(filled) != max(filled) - top + 1:
        filled = dict.fromkeys(range(top, top + height), first)
    tiles = len(first) % width == 0 and first == list(range(left, left + len(first)))
    return dict.fromkeys(filled, first if tiles else range(left, left + width))


def _titled(grid: Grid, left: int, titles: Sequence[str]) -> Shop:
    named = ((grid.machine_at(column), title) for column, title in enumerate(titles, left))
    names = {m: trim(unguard(title)) for m, title in named if m is not None}
    return edits.rename_machines(grid.shop, names)


def _growth(before: Shop, after: Shop) -> list[str]:
    added = {
        "operation": len(after.operations) - len(before.operations),
        "machine": len(after.machines) - len(before.machines),
    }
    parts = [f"{count:,} {kind}{'s' * (count > 1)}" for kind, count in added.items() if count > 0]
    return [f"Added {' and '.join(parts)} to hold the pasted cells."] if parts else []


def _is_word(text: str) -> bool:
    return isinstance(parse_cell(text), str)


def _has_header(block: Block) -> bool:
    """Whether an early row could be a table's header. The reader has the last word."""
    early = block[: min(_HEADER_ROWS, len(block) - 1)]
    return any(len(row) > 2 and sum(map(_is_word, row)) >= 2 for row in early)


def _is_plain(block: Block) -> bool:
    """Whether it is mostly numbers, apart from a first row and two first columns of names."""
    cells = [text for row in block[1:_HEADER_ROWS] for text in (row[2:] or row[-1:])]
    return 2 * sum(map(_is_word, cells)) < len(cells)


def _starts_with_names(block: Block) -> bool:
    return any(_is_word(_at(row, 0)) for row in block[1:_HEADER_ROWS] or block)


def _starts_with_titles(block: Block) -> bool:
    """Whether a row of machine names stands over rows of numbers."""
    if len(block) < 2 or len(block[0]) < 2:
        return False
    return all(map(_is_word, block[0])) and not any(map(_is_word, block[1]))


def _at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _split(text: str) -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # Quotes that are part of the text, not around it.
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


def _joined(rows: Iterable[Sequence[Cell]], decimal: str) -> str:
    def text(cell: Cell) -> str:
        return guard(cell) if isinstance(cell, str) else format_cell(cell).replace(".", decimal)

    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(map(text, row) for row in rows)
    return out.getvalue()

"""Cells as the tab-separated text that spreadsheets paste."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from itertools import chain

from fjsp_desktop.app.shop_table.shop_grid import DATES, Selection, ShopGrid
from fjsp_desktop.files.cells import parse_cell
from fjsp_desktop.files.dates import format_moment
from fjsp_desktop.files.formulas import guard
from fjsp_desktop.files.shops.writing.shop_writer import Layout, shop_bytes
from fjsp_desktop.model import Field, InputError, Moment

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
    """Whether an early row could be a whole table's header. Only the reader can tell for sure."""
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


def copy_text(grid: ShopGrid, selection: Selection, decimal: str = ".") -> str:
    """The selected cells. Rows and columns with none of them are left out."""
    rows = {
        r: own for r, own in grid.without_machine_rows(selection).items() if r < grid.filled_rows
    }
    columns = sorted({column for chosen in selection.values() for column in chosen})
    if grid.by_centre and any(grid.is_mixed(row, column) for row in rows for column in rows[row]):
        raise InputError(
            "The machines of a centre differ here. Untick By work centre to copy them."
        )

    def cells(row: int) -> list[Moment]:
        values, chosen = _values(grid, row), set(rows[row])
        return [values[column] if column in chosen else None for column in columns]

    return _joined(map(cells, rows), decimal)


def _values(grid: ShopGrid, row: int) -> list[Moment]:
    """A due date at the end of a day is that day, and not the next one's 00:00."""
    values = grid.values(row)
    for column, field in enumerate(grid.field_columns):
        if field == Field.DUE and isinstance(values[column], datetime):
            values[column] = format_moment(values[column], closing=True)
    return values


def copy_table_text(grid: ShopGrid, decimal: str = ".") -> str:
    """All the times under their headers, then the machines' own rates."""
    times = ShopGrid.of(grid.shop)
    if times.shown - DATES:  # Only the writer's tables hold several layers.
        return shop_bytes(grid.shop, Layout.WIDE, ".tsv", decimal=decimal).decode()
    rates = replace(times, layer=Field.OPERATION_RATE)
    header = [times.title(column) for column in range(times.column_count)]
    own = map(rates.values, range(rates.first_operation_row))
    given = (row for row in own if any(c is not None for c in row[rates.first_machine_column :]))
    return _joined(
        chain([header], (_values(times, r) for r in range(times.filled_rows)), given), decimal
    )


def _joined(rows: Iterable[Sequence[Moment]], decimal: str) -> str:
    @cache
    def text(cell: Moment) -> str:
        return guard(cell) if isinstance(cell, str) else format_moment(cell).replace(".", decimal)

    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(map(text, row) for row in rows)
    return out.getvalue()

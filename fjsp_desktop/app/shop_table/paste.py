"""Pasting a block of cells, or a whole table with its headers."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from fjsp_desktop.app.shop_table import clipboard, paste_job_values
from fjsp_desktop.app.shop_table.cell_edits import check_size, write_texts
from fjsp_desktop.app.shop_table.clipboard import Block
from fjsp_desktop.app.shop_table.cursor_moves import Position
from fjsp_desktop.app.shop_table.shop_grid import (
    DATES,
    ORDERS,
    TIME_LAYERS,
    Selection,
    ShopGrid,
    kind_of,
)
from fjsp_desktop.files.cells import decimal_mark, format_cell, parse_number, reads_two_ways, trim
from fjsp_desktop.files.dates import proven_orders
from fjsp_desktop.files.formulas import unguard
from fjsp_desktop.files.shops import Reading, read_pasted
from fjsp_desktop.files.shops.limits import MOST_BYTES, LimitError, check_bytes
from fjsp_desktop.model import Field, InputError, Shop, edits
from fjsp_desktop.model.fields import ValueKind
from fjsp_desktop.results.wording import counted

_Texts = Mapping[int, Mapping[int, str]]


class PasteResult(NamedTuple):
    """The grid after a paste, the corners to select in it, and what to tell the user."""

    grid: ShopGrid
    corners: tuple[Position, Position]
    remark: str = ""
    warnings: tuple[str, ...] = ()


def paste_text(grid: ShopGrid, selection: Selection, text: str, decimal: str = ".") -> PasteResult:
    """Paste at the selection. `decimal` is the user's mark, for numbers that do not show it."""
    check_bytes(len(text), MOST_BYTES, "The clipboard holds")
    block = [list(map(unguard, row)) for row in clipboard.split(text)]
    is_empty = not (grid.shop.jobs or grid.shop.machines)
    if (by_job := paste_job_values.by_name(grid, block)) is not None:
        return _paste_job_values(by_job, decimal)
    if reading := _whole_table(text, block, grid.shop, is_empty):
        if grid.layer not in (ORDERS, *TIME_LAYERS) and not is_empty:
            raise InputError(
                "A table with Job and Operation headers holds times: switch to Times to paste it. "
                "To paste rates, copy only the machines' columns, with or without their names."
            )
        is_below = bool(grid.shop.jobs) and min(selection, default=0) >= grid.filled_rows
        return _paste_table(grid, reading, is_below and not grid.row_filter)
    if is_empty:
        grid = ShopGrid(grid.shop)
        selection = {0: [0 if clipboard.starts_with_names(block) else grid.first_machine_column]}
    if not selection:
        raise InputError("Select the cell at which to paste.")
    if (by_job := paste_job_values.in_order(grid, selection, block)) is not None:
        return _paste_job_values(by_job, decimal)
    return _paste_block(grid, grid.without_machine_rows(selection), block, decimal)


def _whole_table(text: str, block: Block, shop: Shop, is_empty: bool) -> Reading | None:
    must_be_one = is_empty and not clipboard.is_numeric(block)
    if not (must_be_one or clipboard.may_have_header(block)):
        return None
    try:
        return read_pasted(text, shop.units)
    except InputError as error:
        if must_be_one or isinstance(error, LimitError):
            raise InputError(f"The clipboard's table cannot be read: {error}") from error
        return None


def _paste_table(before: ShopGrid, reading: Reading, is_below: bool) -> PasteResult:
    old = before.shop
    shop = (edits.append_table if is_below else edits.replace_table)(old, reading.shop)
    check_size(len(shop.operations), len(shop.machines))
    layer = ShopGrid.of(shop).layer
    grid = replace(before.with_shop(shop), layer=layer, row_filter="", machine_filter="")
    corner = len(old.operations) * is_below, grid.first_machine_column
    if old.jobs and not is_below:
        remark = "The pasted table replaced the earlier one, which Undo brings back."
    else:
        remark = _growth_remark(old, shop)
    # The banner under the table already says when rates are missing.
    warnings = tuple(warning for warning in reading.warnings if "placeholders" not in warning)
    return PasteResult(grid, (corner, corner), remark, warnings)


def _paste_job_values(values: paste_job_values.JobValues, decimal: str) -> PasteResult:
    grid, texts, warnings = values
    shop, doubt = _write_texts(grid, texts, decimal)
    first = min(texts), min(texts[min(texts)])
    what = "dates" if grid.field_at(*first) in DATES else "values"
    remark = f"Pasted the {what} of {counted(len(texts), 'job')}. {doubt}".strip()
    return PasteResult(replace(grid, shop=shop), (first, first), remark, warnings)


def _paste_block(grid: ShopGrid, selection: Selection, block: Block, decimal: str) -> PasteResult:
    old, first = grid.shop, grid.first_machine_column
    top, left = min(selection), min(columns[0] for columns in selection.values())
    skip = max(first - left, 0)
    if titles := clipboard.titles(block, skip):
        check_size(len(block) - 1, len(titles))
        shop, machines = edits.match_machines(old, [trim(title) for title in titles])
        check_size(len(shop.operations), len(shop.machines))
        grid = replace(grid, shop=shop, machine_filter="", by_centre=False)
        columns = [*range(left, first), *(first + machine for machine in machines)]
        rows = enumerate(block[1:], top)
        texts: _Texts = {row: dict(zip(columns, cells, strict=False)) for row, cells in rows}
    else:
        texts = _tile(grid, selection, block, (top, left))
    shop, doubt = _write_texts(grid, texts, decimal)
    used = {column for cells in texts.values() for column in cells}
    corners = (top, min(used)), (max(texts), max(used))
    return PasteResult(
        replace(grid, shop=shop), corners, f"{_growth_remark(old, shop)} {doubt}".strip()
    )


def _tile(grid: ShopGrid, selection: Selection, block: Block, corner: Position) -> _Texts:
    """The block at the corner, repeated in each direction in which that fills the selection."""
    (top, left), height, width = corner, len(block), max(map(len, block))
    chosen = {row: columns for row, columns in selection.items() if row < grid.filled_rows}
    if chosen and height == width == 1:
        return {row: dict.fromkeys(columns, block[0][0]) for row, columns in chosen.items()}
    rows, columns = (
        _paste_range(list(chosen), top, height),
        _paste_range(selection[top], left, width),
    )
    padded = [[*cells, *[""] * (width - len(cells))] for cells in block]
    return {
        row: {column: padded[(row - top) % height][(column - left) % width] for column in columns}
        for row in rows
    }


def _paste_range(chosen: Sequence[int], start: int, size: int) -> range:
    whole = range(start, start + len(chosen))
    repeats = chosen and len(chosen) % size == 0 and list(chosen) == list(whole)
    return whole if repeats else range(start, start + size)


def _write_texts(grid: ShopGrid, texts: _Texts, decimal: str) -> tuple[Shop, str]:
    """The shop with the texts in it, and how a number such as 1,200 was read.

    The texts' own decimal mark and date order count before the user's, if they show them.
    """
    by_field: defaultdict[Field, set[str]] = defaultdict(set)
    for row, cells in texts.items():
        for column, text in cells.items():
            by_field[grid.field_at(row, column)].add(text)
    dates = {text for field in DATES for text in by_field.pop(field, ())}
    kinds = ValueKind.DURATION, ValueKind.RATE, ValueKind.NUMBER
    numbers = {text for f, given in by_field.items() if kind_of(f) in kinds for text in given}
    proved, orders = decimal_mark(numbers | dates), proven_orders(dates, grid.shop.start)
    if orders:
        grid = replace(grid, date_order=next(iter(orders)) if len(orders) == 1 else None)
    doubtful = "" if proved else min(filter(reads_two_ways, numbers), default="")
    doubt = doubtful and f"“{doubtful}” was read as {format_cell(parse_number(doubtful, decimal))}."
    return write_texts(grid, texts, proved or decimal), doubt


def _growth_remark(before: Shop, after: Shop) -> str:
    added = {
        "operation": len(after.operations) - len(before.operations),
        "machine": len(after.machines) - len(before.machines),
    }
    parts = [counted(count, kind) for kind, count in added.items() if count > 0]
    return f"Added {' and '.join(parts)} to hold the pasted cells." if parts else ""

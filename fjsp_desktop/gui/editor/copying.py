"""Cells as the tab-separated text that spreadsheets paste. No Qt here."""

import csv
import io
from collections.abc import Iterable, Sequence

from fjsp_desktop.files.cells import format_cell
from fjsp_desktop.files.formulas import guard
from fjsp_desktop.gui.editor.grid import Grid, Selection
from fjsp_desktop.shop import Cell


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


def _joined(rows: Iterable[Sequence[Cell]], decimal: str) -> str:
    def text(cell: Cell) -> str:
        return guard(cell) if isinstance(cell, str) else format_cell(cell).replace(".", decimal)

    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(map(text, row) for row in rows)
    return out.getvalue()

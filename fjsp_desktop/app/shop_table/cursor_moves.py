"""Where the keys take the cursor."""

from fjsp_desktop.app.shop_table.shop_grid import CellAddress, ShopGrid

Position = tuple[int, int]


def clamp(grid: ShopGrid, row: int, column: int) -> Position:
    """The nearest cell of the table."""
    return max(min(row, grid.row_count - 1), 0), max(min(column, grid.column_count - 1), 0)


def after_tab(grid: ShopGrid, at: Position, step: int) -> Position | None:
    """The next or previous cell, in reading order. Tab never leaves the table.

    None before the first cell, where Shift+Tab goes on to another control.
    """
    row, column = at[0], at[1] + step
    if column >= grid.column_count and row + 1 >= grid.row_count == grid.filled_rows:
        return at  # No spare row follows, and the next name typed must not replace this job's.
    if column >= grid.column_count:
        row = min(row + 1, grid.row_count - 1)
        column = grid.first_machine_column if row < grid.first_operation_row else 0
    elif column < 0:
        row, column = row - 1, grid.column_count - 1
    return (row, column) if 0 <= row < grid.row_count else None


def after_enter(grid: ShopGrid, at: Position, step: int) -> Position:
    """The cell below or above; in a column of job values, the next job's first row."""
    row, column = at
    operation = grid.operation_at(row + min(step, 0))
    if operation is None or not grid.holds_job_values(column):
        return row + step, column
    first = grid.shop.job_starts[grid.shop.job_of[operation] + max(step, 0)]
    return grid.locate(CellAddress(grid.field_columns[column], int(first)))


def after_ctrl_arrow(grid: ShopGrid, at: Position, down: int, right: int) -> Position:
    """As far as the table goes in a direction, stopping first at the edge of the numbers."""
    stops = {
        (-1, 0): (0, at[1]),
        (1, 0): (grid.filled_rows - 1 if at[0] < grid.filled_rows else at[0], at[1]),
        (0, -1): (at[0], grid.first_machine_column if at[1] > grid.first_machine_column else 0),
        (0, 1): (at[0], grid.column_count - 1),
    }
    return clamp(grid, *stops[down, right])

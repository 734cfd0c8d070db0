"""Writing into the table's cells: typed, pasted, filled, cleared or scaled."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from itertools import takewhile
from typing import Any

from fjsp_desktop.app.shop_table.date_cells import parse_moment
from fjsp_desktop.app.shop_table.shop_grid import (
    NAME_TITLES,
    ORDERS,
    Selection,
    ShopGrid,
    kind_of,
    unit_of,
)
from fjsp_desktop.files.cells import (
    format_cell,
    parse_cell,
    parse_flag,
    parse_names,
    parse_number,
    reads_two_ways,
    trim,
)
from fjsp_desktop.files.dates import spoken
from fjsp_desktop.files.shops.limits import MOST_MACHINES, MOST_OPERATIONS, check_count
from fjsp_desktop.model import Field, InputError, Moment, Shop, edits
from fjsp_desktop.model.fields import FIELDS, Scope, ValueKind

Changes = Mapping[int, Mapping[int, Any]]
"""New cells by row and column."""


def check_size(operations: int, machines: int) -> None:
    """Refuse a shop that could not be opened again, before it is made."""
    try:
        check_count(operations, MOST_OPERATIONS, "operations")
        check_count(machines, MOST_MACHINES, "machines")
    except InputError as error:
        raise InputError(f"The shop would be too large: {error}.") from error


def parse(grid: ShopGrid, field: Field, text: str, decimal: str = "") -> Any:
    """What text means in a field. Text that means nothing there is kept, to be shown as a fault."""
    text, kind = trim(text), kind_of(field)
    if kind in (None, ValueKind.TEXT, ValueKind.FLAG, ValueKind.NAMES):
        return text
    if kind == ValueKind.MOMENT:
        return parse_moment(text, grid.shop, field, grid.date_order, decimal)
    cell = parse_cell(text, grid.shop.units, decimal)
    is_duration = isinstance(cell, float) and parse_number(text, decimal) is None
    return text if is_duration and kind != ValueKind.DURATION else cell


def write(grid: ShopGrid, changes: Changes) -> Shop:
    """The shop with the new cells. It grows to hold those past the last row or column."""
    grid = _grow_to_fit(grid, changes)
    values: defaultdict[Field, dict[int, Any]] = defaultdict(dict)
    first = grid.first_machine_column
    machines = {column: grid.machines_at(column) for column in range(first, grid.column_count)}
    for row, cells in changes.items():
        by_machine = {m: v for c, v in cells.items() for m in machines.get(c, ())}
        if row >= grid.first_operation_row:
            operations = [] if (found := grid.operation_at(row)) is None else [found]
        elif (field := grid.machine_rows[row]) == Field.SETUP:
            operations, cells = list(grid.operations), {}
        else:
            values[field] |= by_machine
            continue
        for operation in operations:
            if own := _where_it_counts(grid, operation, by_machine):
                values[grid.layer][operation] = values[grid.layer].get(operation, {}) | own
            for column in cells.keys() & range(first):
                values[grid.field_columns[column]][operation] = cells[column]
    shop = _with_names(grid, values.pop(Field.NAME, {}))
    if labels := {at: label for at, label in values.pop(Field.LABEL, {}).items() if label}:
        shop = edits.set_labels(shop, labels)
    for field, given in values.items():
        given = {at: _as_stored(shop, field, cell) for at, cell in given.items()}
        is_of_job = FIELDS[field].scope == Scope.JOB
        shop = edits.set_values(shop, field, _by_job(shop, field, given) if is_of_job else given)
    return shop


def type_text(grid: ShopGrid, row: int, column: int, text: str) -> tuple[Shop, str]:
    """The shop with text typed into a cell, and a remark if the effect may be a surprise."""
    old, field = grid.shop, grid.field_at(row, column)
    cell = parse(grid, field, text)
    shop, remark = write(grid, {row: {column: cell}}), ""
    if isinstance(cell, float) and (parse_number(text) is None or reads_two_ways(text)):
        remark = f"“{text}” was read as {format_cell(cell)} {unit_of(old, field)}".strip()
        if kind_of(field) == ValueKind.MOMENT and old.start:
            remark += f" after the plan's start, on {old.when(cell)}"
        remark += "."
    elif isinstance(cell, datetime):
        remark = f"“{text}” was read as {spoken(cell, field == Field.DUE)}."
    elif (
        field == Field.SETUP
        and cell is not None
        and shop == old
        and grid.value(row, column) is None
    ):
        remark = "A set-up needs a time on that machine, so type the time first."
    elif len(shop.jobs) < len(old.jobs):
        remark = "The rows joined the job above."
    elif len(shop.jobs) > len(old.jobs) and row < grid.filled_rows:
        remark = "A new job starts at that row. To rename a job, type in its first row."
    return shop, remark


def write_texts(grid: ShopGrid, texts: Mapping[int, Mapping[int, str]], decimal: str = "") -> Shop:
    """The shop with texts in its cells, by row and column. Each is parsed only once."""
    read = cache(partial(parse, grid, decimal=decimal))
    changes = {
        row: {column: read(grid.field_at(row, column), text) for column, text in cells.items()}
        for row, cells in texts.items()
    }
    return write(grid, changes)


def fill(grid: ShopGrid, selection: Selection, text: str) -> Shop:
    """The shop with the same text typed into every selected cell."""
    rows = grid.without_machine_rows(selection)
    return write_texts(grid, {row: dict.fromkeys(rows[row], text) for row in rows})


def clear(grid: ShopGrid, selection: Selection) -> Shop:
    """The shop with the selected cells emptied. Names stay."""
    names = sum(field in NAME_TITLES for field in grid.field_columns)
    rows = grid.without_machine_rows(selection)
    return fill(grid, {row: [c for c in rows[row] if c >= names] for row in rows}, "")


def fill_down(grid: ShopGrid, selection: Selection) -> Shop:
    """Each column's top selected cell copied to the rest; in one row, the cell above it."""
    grid, selection = grid.by_machine(selection)
    if len(selection) == 1:
        selection = {max(row - step, 0): selection[row] for row in selection for step in (1, 0)}
    selection = grid.without_machine_rows(selection)
    top: dict[int, Moment] = {}
    changes: dict[int, dict[int, Moment]] = {}
    for row, columns in selection.items():
        if row == grid.filled_rows and len(selection) > 2:
            break  # A selected column ends in the spare row, which should not add an operation.
        changes[row] = {column: top[column] for column in columns if column in top}
        fresh = (c for c in columns if c not in top and _is_fillable(grid, row, c))
        top.update({column: grid.value(row, column) for column in fresh})
    return write(grid, changes)


def scale(grid: ShopGrid, selection: Selection, percent: float) -> Shop:
    """The shop with the selected numbers at a percentage of what they were.

    Release and due times that are only selected along with machines' cells stay as they are.
    """
    grid, selection = grid.by_machine(selection)
    has_machines = any(columns[-1] >= grid.first_machine_column for columns in selection.values())
    first = grid.first_machine_column * has_machines
    changes = {
        row: {
            column: edits.scaled(values[column], percent / 100)
            for column in columns
            if column >= first and isinstance(values[column], float | int)
        }
        for (row, columns), values in zip(
            selection.items(), map(grid.values, selection), strict=True
        )
    }
    return write(grid, changes)


def _with_names(grid: ShopGrid, names: dict[int, str]) -> Shop:
    """Among the orders a name only renames, and never joins two jobs."""
    if grid.layer == ORDERS:
        names = {row: name for row, name in names.items() if name}
    shop = edits.set_job_names(grid.shop, names) if names else grid.shop
    if grid.layer == ORDERS and len(shop.jobs) < len(grid.shop.jobs):
        raise InputError("Two jobs cannot have the same name.")
    return shop


def _where_it_counts(grid: ShopGrid, operation: int, cells: dict[int, Any]) -> dict[int, Any]:
    """A set-up goes only where the operation can run, so that whole columns can be filled."""
    if grid.layer != Field.SETUP:
        return cells
    can_run = grid.shop.operations[operation].can_run
    return {machine: cell for machine, cell in cells.items() if cell is None or can_run(machine)}


def _as_stored(shop: Shop, field: Field, cell: Any) -> Any:
    """What the shop holds for the text of a cell that has no number."""
    kind = kind_of(field)
    if kind not in (ValueKind.TEXT, ValueKind.FLAG, ValueKind.NAMES):
        return cell
    if not cell:
        return FIELDS[field].default
    if kind == ValueKind.FLAG:
        if (flag := parse_flag(cell)) is None:
            raise InputError(f"{FIELDS[field].label}: type yes or no, not “{cell}”.")
        return flag
    return cell if kind == ValueKind.TEXT else _job_names(shop, cell)


def _job_names(shop: Shop, text: str) -> tuple[str, ...]:
    """Names parted by semicolons, or by commas where that is not part of a job's name."""
    known = {job.name for job in shop.jobs}
    parts = [text] if text in known else parse_names(text)
    names = (
        trim(name) for part in parts for name in ([part] if part in known else part.split(","))
    )
    return tuple(dict.fromkeys(filter(None, names)))


def _by_job(shop: Shop, field: Field, by_operation: Mapping[int, Any]) -> dict[int, Any]:
    """Of the values written on a job's rows, the first that is not blank counts."""
    blank, found = FIELDS[field].default, dict[int, Any]()
    for operation, value in by_operation.items():
        if found.get(job := int(shop.job_of[operation]), blank) == blank:
            found[job] = value
    return found


def _is_fillable(grid: ShopGrid, row: int, column: int) -> bool:
    return row >= grid.first_operation_row or column >= grid.first_machine_column


def _grow_to_fit(grid: ShopGrid, changes: Changes) -> ShopGrid:
    """The grid with enough operations and machines for every change that is not blank."""
    rows, columns = grid.filled_rows, grid.column_count
    for row, cells in changes.items():
        if row >= rows or max(cells, default=0) >= columns:
            given = [column for column, cell in cells.items() if cell not in (None, "")]
            if given:
                rows, columns = max(rows, row + 1), max(columns, max(given) + 1)
    operations, machines = rows - grid.filled_rows, columns - grid.column_count
    if (operations and grid.row_filter) or (machines and grid.machine_filter):
        raise InputError("The cells do not fit in the filtered table. Clear the filter first.")
    if grid.layer == ORDERS and (operations or machines):
        raise InputError("The cells do not fit. To add an order, press Order or Job.")
    shop = grid.shop
    if operations or machines:
        check_size(len(shop.operations) + operations, len(shop.machines) + machines)
    if machines:
        shop = edits.add_machines(shop, len(shop.machines), machines)
    column = grid.field_columns.index(Field.NAME)
    names = [changes.get(row, {}).get(column) for row in range(grid.filled_rows, rows)]
    return replace(grid, shop=_with_rows(shop, names))


def _with_rows(shop: Shop, job_names: Sequence[Moment]) -> Shop:
    """Add rows to the last job, and to a new job from the first row that names another."""
    same = (None, "", shop.jobs[-1].name) if shop.jobs else ()
    joining = len(list(takewhile(same.__contains__, job_names)))
    if joining:
        last = len(shop.jobs) - 1
        shop = edits.add_operations(shop, last, len(shop.jobs[last].operations), joining)
    if rest := len(job_names) - joining:
        shop = edits.add_operations(
            edits.add_job(shop, len(shop.jobs)), len(shop.jobs), 1, rest - 1
        )
    return shop

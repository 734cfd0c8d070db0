"""Which row and column of the table shows which value of a shop."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple, Self

from fjsp_desktop.files.cells import format_names
from fjsp_desktop.files.dates import DateOrder
from fjsp_desktop.model import Cell, Field, Shop
from fjsp_desktop.model.fields import FIELDS, FieldSpec, Scope, ValueKind, fields_in

Selection = Mapping[int, Sequence[int]]
"""The selected columns of each selected row, both in rising order."""

NAME_TITLES = {Field.NAME: "Job", Field.LABEL: "Operation"}
DATES = frozenset({Field.RELEASE, Field.DUE})
ORDERS = Field.NAME
"""The layer that has a row for each job, and no machines."""
_LOT = (Field.PART, Field.QUANTITY)
TIME_LAYERS = (Field.TIME, Field.PIECE_TIME)
_ALWAYS_SHOWN = {Field.TIME, Field.OPERATION_RATE, Field.CARBON_RATE, Field.STANDBY_RATE}


class CellAddress(NamedTuple):
    """A cell in the shop's terms. A value of a whole machine has no operation."""

    field: Field
    operation: int | None = None
    machine: int | None = None


@dataclass(frozen=True)
class ShopGrid:
    """A shop as rows and columns, less what the filters hide.

    There is a row for each operation and a column for each machine, and `layer` is the field that
    the cells between them hold. Fields of jobs and operations are columns before the machines, and
    fields of machines are rows above the operations. All but times and rates are out of sight
    unless they are in `shown`. With `by_centre`, a work centre has one column for all its machines.
    A shop with parts, priorities or assemblies also has the layer `ORDERS`, which takes over most
    columns of jobs so that the machines stay in view.

    Unless rows are filtered, a spare row follows the last operation, and writing there adds one.
    `date_order` is how the user said that a date such as 03/04/2027 is meant.
    """

    shop: Shop
    layer: Field = Field.TIME
    shown: frozenset[Field] = frozenset()
    row_filter: str = ""
    machine_filter: str = ""
    date_order: DateOrder | None = None
    by_centre: bool = False

    @classmethod
    def of(cls, shop: Shop) -> Self:
        """The view in which a shop opens: its times, and the other fields that it uses."""
        per_piece = 2 * sum(bool(op.piece_times) for op in shop.operations) > len(shop.operations)
        return cls(shop, TIME_LAYERS[per_piece], used_fields(shop))

    def with_shop(self, shop: Shop) -> Self:
        """The same view of an edited shop, with any field that has just come into use."""
        new = used_fields(shop, self.shop) - self.shown
        return replace(self, shop=shop, shown=self.shown | (new and new - used_fields(self.shop)))

    def showing(self, fields: frozenset[Field], is_shown: bool = True) -> Self:
        """The same view with some optional fields in sight, or out of it."""
        shown = self.shown | fields if is_shown else self.shown - fields
        grid = replace(self, layer=Field.TIME, shown=shown)
        return replace(grid, layer=self.layer) if self.layer in grid.layers else grid

    def by_machine(self, selection: Selection) -> tuple[Self, Selection]:
        """The view with a column for each machine, and the same cells selected in it."""
        if not self.by_centre:
            return self, selection
        first = self.first_machine_column

        def spread(column: int) -> Sequence[int]:
            return [first + m for m in self.machines_at(column)] or [column]

        columns = {row: sorted(c for at in selection[row] for c in spread(at)) for row in selection}
        return replace(self, by_centre=False, machine_filter=""), columns

    def revealing(self, place: CellAddress) -> Self:
        """The nearest view that has a cell: in its layer, with its column, and not filtered out."""
        field, operation, machine = place
        grid = self
        if field in FIELDS and field not in _ALWAYS_SHOWN:
            grid = grid.showing(DATES if field in DATES else frozenset({field}))
        if (layers := grid._layers_of(field)) and self.layer not in layers:
            grid = replace(grid, layer=layers[0])
        row = len(self.shop.operations) if operation is None else grid._row_of(operation)
        if (row < len(self.shop.operations) and row not in grid.operations) or not grid.row_count:
            grid = replace(grid, row_filter="")
        if machine is not None and grid._leaders.get(machine) not in grid.machines:
            grid = replace(grid, machine_filter="")
        return grid

    @cached_property
    def field_columns(self) -> tuple[Field, ...]:
        """What the columns before the machines hold."""
        jobs = sorted(fields_in(Scope.JOB), key=lambda field: field not in _LOT)
        given = (f for f in (*jobs, *fields_in(Scope.OPERATION)) if f in self.shown)
        fields = (*NAME_TITLES, *(jobs if self.layer == ORDERS else given))
        return tuple(field for field in fields if self.layer in self._layers_of(field))

    @cached_property
    def machine_rows(self) -> tuple[Field, ...]:
        """What the rows above the operations hold. That of set-ups sets a whole column."""
        fields = (f for f in fields_in(Scope.MACHINE) if f in self.shown or f in _ALWAYS_SHOWN)
        rows = tuple(field for field in fields if self.layer in self._layers_of(field))
        return (*rows, Field.SETUP) if self.layer == Field.SETUP else rows

    @property
    def layers(self) -> list[Field]:
        """The layers that are on offer."""
        offered = {self.layer, *self.shown, *_ALWAYS_SHOWN}
        return [ORDERS] * self._has_orders + [f for f in fields_in(Scope.OPTION) if f in offered]

    @cached_property
    def operations(self) -> Sequence[int]:
        """The operations shown. Among the orders, a job's first stands for it."""
        if self.layer == ORDERS:
            jobs = self.shop.jobs
            found = _matching([f"{job.name}\n{job.part}" for job in jobs], self.row_filter)
            return [int(self.shop.job_starts[job]) for job in found if jobs[job].operations]
        if not self.row_filter:
            return range(len(self.shop.operations))
        jobs = self.shop.jobs
        names = [f"{job.name} {op.label}\n{job.part}" for job in jobs for op in job.operations]
        return _matching(names, self.row_filter)

    @cached_property
    def machines(self) -> Sequence[int]:
        """The machines shown. The first of a work centre may stand for all of it."""
        if self.layer == ORDERS:
            return ()
        names = [f"{machine.name}\n{machine.work_centre}" for machine in self.shop.machines]
        return sorted({self._leaders[found] for found in _matching(names, self.machine_filter)})

    @cached_property
    def _leaders(self) -> dict[int, int]:
        """For each machine, the one in whose column it is shown."""
        centres = self.shop.work_centres if self.by_centre else {}
        machines = enumerate(self.shop.machines)
        return {at: centres.get(machine.work_centre, (at,))[0] for at, machine in machines}

    @cached_property
    def first_machine_column(self) -> int:
        return len(self.field_columns)

    @cached_property
    def first_operation_row(self) -> int:
        return len(self.machine_rows)

    @cached_property
    def filled_rows(self) -> int:
        """The number of rows without the spare one."""
        return self.first_operation_row + len(self.operations)

    @cached_property
    def row_count(self) -> int:
        return self.filled_rows + (not self.row_filter and self.layer != ORDERS)

    @cached_property
    def column_count(self) -> int:
        return self.first_machine_column + len(self.machines)

    def _layers_of(self, field: Field) -> Sequence[Field]:
        """The layers that show a field, with the most fitting one first."""
        times = TIME_LAYERS[::-1] if Field.PIECE_TIME in self.shown else TIME_LAYERS
        tables = (*times, Field.SETUP, Field.OPERATION_RATE)
        if kind_of(field) == ValueKind.RATE or field == Field.WARM_UP:
            return (Field.OPERATION_RATE,)
        if field in fields_in(Scope.OPTION):
            return (field,)
        if field == Field.FAMILY and Field.SETUP in self.shown:
            return (Field.SETUP,)
        if field in fields_in(Scope.MACHINE) or field in fields_in(Scope.OPERATION):
            return tables[:3] if field == Field.WORK_CENTRE else times
        if field in (Field.NAME, *_LOT):
            return (*tables, ORDERS)
        return (ORDERS,) if field in fields_in(Scope.JOB) and self._has_orders else tables

    @property
    def _has_orders(self) -> bool:
        return self.layer == ORDERS or bool(self.shown & {Field.PART, Field.WEIGHT, Field.AFTER})

    def _row_of(self, operation: int) -> int:
        """The operation on whose row another is shown."""
        if self.layer != ORDERS or operation >= len(self.shop.operations):
            return operation
        return int(self.shop.job_starts[self.shop.job_of[operation]])

    def operation_at(self, row: int) -> int | None:
        """The operation on a row; None above the operations and on the spare row."""
        row -= self.first_operation_row
        return self.operations[row] if 0 <= row < len(self.operations) else None

    def machine_at(self, column: int) -> int | None:
        """The machine of a column; None before the machines."""
        column -= self.first_machine_column
        return self.machines[column] if 0 <= column < len(self.machines) else None

    def machines_at(self, column: int) -> Sequence[int]:
        """All the machines that a column stands for."""
        if (machine := self.machine_at(column)) is None:
            return ()
        if not self.by_centre:
            return (machine,)
        return self.shop.work_centres.get(self.shop.machines[machine].work_centre, (machine,))

    def field_at(self, row: int, column: int) -> Field:
        """The field that a cell holds, or would hold if the table grew that far."""
        if row < self.first_operation_row:
            return self.machine_rows[row]
        return self.field_columns[column] if column < self.first_machine_column else self.layer

    def holds_job_values(self, column: int) -> bool:
        """Whether a column has one value for each job, other than the job's name."""
        return self.field_at(self.filled_rows, column) in fields_in(Scope.JOB)

    def title(self, column: int) -> str:
        """A column's header."""
        if machines := self.machines_at(column):
            first = self.shop.machines[machines[0]]
            return f"{first.work_centre} ({len(machines)})" if len(machines) > 1 else first.name
        field = self.field_columns[column]
        return NAME_TITLES.get(field) or FIELDS[field].label

    def place(self, row: int, column: int) -> CellAddress:
        """What a cell stands for. The spare row is the operation after the last."""
        operation = self.operation_at(row) if row < self.filled_rows else len(self.shop.operations)
        return CellAddress(self.field_at(row, column), operation, self.machine_at(column))

    def locate(self, place: CellAddress) -> tuple[int, int]:
        """The row and column of a cell, or the nearest ones if it is gone or hidden."""
        field, operation, machine = place
        row = self.machine_rows.index(field) if field in self.machine_rows else 0
        if operation is not None:
            row = self.first_operation_row + bisect_left(self.operations, self._row_of(operation))
        column = self.first_machine_column * (field in FIELDS and operation is not None)
        if machine is not None:
            leader = self._leaders.get(machine, machine)
            column = self.first_machine_column + bisect_left(self.machines, leader)
        elif field in self.field_columns:
            column = self.field_columns.index(field)
        return min(row, self.row_count - 1), min(column, self.column_count - 1)

    def value(self, row: int, column: int) -> Any:
        """What a cell holds; for a work centre, what the first of its machines with a value does.

        A row above the operations begins with its own title.
        """
        if row >= self.filled_rows:
            return None
        place = self.place(row, column)
        if place.operation is None and place.machine is None:
            title = "All set-ups" if place.field == Field.SETUP else FIELDS[place.field].label
            return None if column else title
        if place.machine is None or not self.by_centre:
            return value_at(self.shop, place)
        cells = (value_at(self.shop, place._replace(machine=m)) for m in self.machines_at(column))
        return next((cell for cell in cells if cell is not None), None)

    def without_machine_rows(self, selection: Selection) -> Selection:
        """A selected column of times means its operations, not the work centre above them."""
        if max(selection, default=0) < self.first_operation_row:
            return selection
        other = {
            row for row, field in enumerate(self.machine_rows) if kind_of(field) != ValueKind.RATE
        }
        return {row: columns for row, columns in selection.items() if row not in other}

    def is_mixed(self, row: int, column: int) -> bool:
        """Whether the machines of a work centre have different values in a cell."""
        machines = self.machines_at(column) if row < self.filled_rows else ()
        places = (self.place(row, column)._replace(machine=machine) for machine in machines)
        return len(machines) > 1 and len({value_at(self.shop, place) for place in places}) > 1

    def values(self, row: int) -> list[Any]:
        """What a whole row holds. For times, this is much quicker than asking cell by cell."""
        index = self.operation_at(row)
        if self.layer != Field.TIME or index is None or self.by_centre:
            return [self.value(row, column) for column in range(self.column_count)]
        fields = [self.value(row, column) for column in range(self.first_machine_column)]
        return [*fields, *map(self.shop.operations[index].times.__getitem__, self.machines)]


def value_at(shop: Shop, place: CellAddress) -> Any:
    """The value of a cell, with a flag or a list of names as the text that is typed for it.

    Where an operation can run, an empty override has the machine's value. A machine's set-up is the
    one that all its operations have, if they agree.
    """
    field, index, machine = place
    if index is None:
        assert machine is not None
        if field == Field.SETUP:
            setups = machine_setups(shop, machine)
            return setups.pop() if len(setups) == 1 else None
        return as_typed(getattr(shop.machines[machine], FIELDS[field].attribute))
    job, operation = shop.jobs[shop.job_of[index]], shop.operations[index]
    if field in NAME_TITLES:
        return job.name if field == Field.NAME else operation.label
    spec = FIELDS[field]
    value = getattr(job if spec.scope == Scope.JOB else operation, spec.attribute)
    if machine is None:
        return as_typed(value)
    cell = value[machine] if value else None
    if cell is None and spec.overrides and operation.can_run(machine):
        return value_at(shop, CellAddress(spec.overrides, None, machine))
    return cell


def as_typed(value: Any) -> Any:
    """A flag or a list of names as text. Any other value stays as it is."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return format_names(value) if isinstance(value, tuple) else value


def machine_setups(shop: Shop, machine: int) -> set[Cell]:
    """The different set-ups of the operations that can run on a machine."""
    able = (op for op in shop.operations if op.can_run(machine))
    return {operation.setups[machine] if operation.setups else None for operation in able}


def used_fields(shop: Shop, since: Shop | None = None) -> frozenset[Field]:
    """The optional fields that have a value, in the jobs that are new `since` an earlier state.

    Release and due times go together.
    """
    old = set(map(id, since.jobs if since else ()))
    jobs = [job for job in shop.jobs if id(job) not in old]
    operations = [operation for job in jobs for operation in job.operations]
    rows: dict[Scope, Sequence[object]] = {Scope.JOB: jobs, Scope.MACHINE: shop.machines}

    def is_used(spec: FieldSpec) -> bool:
        values = list(map(attrgetter(spec.attribute), rows.get(spec.scope, operations)))
        return values.count(() if spec.scope == Scope.OPTION else spec.default) < len(values)

    used = frozenset(f for f, spec in FIELDS.items() if f not in _ALWAYS_SHOWN and is_used(spec))
    return used | DATES if used & DATES else used


def kind_of(field: Field) -> ValueKind | None:
    """What kind of value a field holds; None for the name of a job or an operation."""
    return FIELDS[field].kind if field in FIELDS else None


def unit_of(shop: Shop, field: Field) -> str:
    """What a field's numbers are counted in."""
    if (kind := kind_of(field)) != ValueKind.RATE:
        return shop.units.time if kind in (ValueKind.DURATION, ValueKind.MOMENT) else ""
    return f"{shop.units.carbon}/{shop.units.time}" if shop.grid_factor is None else "kW"


def _matching(names: Sequence[str], wanted: str) -> list[int]:
    """The names that contain the wanted text, or one of several parted by commas."""
    texts = [text for part in wanted.casefold().split(",") if (text := part.strip())] or [""]
    return [at for at, name in enumerate(names) if any(text in name.casefold() for text in texts)]

"""Setting the values that the table of fields lists."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from fjsp_desktop.model.edits.changeovers import follow_work_centres
from fjsp_desktop.model.edits.rows import edit_operations
from fjsp_desktop.model.entities import Cell, Job, Machine, Moment, Operation
from fjsp_desktop.model.fields import FIELDS, Field, FieldSpec, Scope, fields_in
from fjsp_desktop.model.shop import Shop

_Value = TypeVar("_Value", bound=Moment)
_Row = TypeVar("_Row", Job, Operation, Machine)


def set_values(shop: Shop, field: Field, values: Mapping[int, Any]) -> Shop:
    """Set a field of some jobs, operations or machines, which are given by index.

    For an option, each operation's value maps machines to cells. `None` empties a cell, and so
    does an override that equals the machine's own value.
    """
    spec = FIELDS[field]

    def edit(row: _Row, index: int) -> _Row:
        value = values[index]
        if spec.scope == Scope.OPTION:
            value = _option_cells(shop, spec, getattr(row, spec.attribute), value)
        return replace(row, **{spec.attribute: value})

    def edit_rows(rows: Sequence[_Row]) -> tuple[_Row, ...]:
        return tuple(edit(row, at) if at in values else row for at, row in enumerate(rows))

    if not values:
        return shop
    if spec.scope == Scope.JOB:
        return replace(shop, jobs=edit_rows(shop.jobs))
    if spec.scope == Scope.MACHINE:
        return follow_work_centres(shop, replace(shop, machines=edit_rows(shop.machines)))
    return edit_operations(shop, values, edit)


def map_options(
    operation: Operation, change: Callable[[tuple[Cell, ...]], tuple[Cell, ...]]
) -> Operation:
    """Apply a change to each of an operation's rows of cells, such as a new order of machines."""
    # A machine's edit comes here for every operation, where `replace` would take most of its time.
    copy, values = object.__new__(Operation), vars(operation).copy()
    for name in _CACHED:
        values.pop(name, None)
    values["times"] = change(operation.times)
    for name in _OPTIONAL_ROWS:
        if values[name]:
            values[name] = _unless_blank(change(values[name]))
    object.__setattr__(copy, "__dict__", values)
    return copy


def scaled(cell: _Value, factor: float) -> _Value | float:
    """A number times the factor, without binary noise. Any other cell stays as it is."""
    if not isinstance(cell, float | int) or factor == 1:
        return cell
    return float(f"{cell * factor:.14g}")


_TIMES = FIELDS[Field.TIME]
_OPTIONAL_ROWS = [s.attribute for s in fields_in(Scope.OPTION).values() if s is not _TIMES]
_CACHED = [name for name, own in vars(Operation).items() if isinstance(own, cached_property)]


def _option_cells(
    shop: Shop, spec: FieldSpec, cells: tuple[Cell, ...], changes: Mapping[int, Cell]
) -> tuple[Cell, ...]:
    edited = list(cells or (None,) * len(shop.machines))
    usual = FIELDS[spec.overrides].attribute if spec.overrides else ""
    for machine, cell in changes.items():
        edited[machine] = None if usual and cell == getattr(shop.machines[machine], usual) else cell
    return tuple(edited) if spec is _TIMES else _unless_blank(tuple(edited))


def _unless_blank(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
    return cells if cells.count(None) < len(cells) else ()

"""A table of the spans in which machines do not work."""

from dataclasses import replace

import numpy as np

from fjsp_desktop.files.shops.options import Role
from fjsp_desktop.files.shops.tables.amounts import Amounts, Source
from fjsp_desktop.files.shops.tables.draft import look_up
from fjsp_desktop.files.shops.tables.table import Cells, Indices, Table
from fjsp_desktop.files.shops.wording import listed, quoted
from fjsp_desktop.shop import InputError, Shop, Span, SpanKind

_NEEDED = (Role.MACHINE, Role.START, Role.END)
_KINDS = dict.fromkeys(
    ("", "down", "downtime", "maintenance", "breakdown", "repair"), SpanKind.DOWN
)
_KINDS |= dict.fromkeys(("break", "pause"), SpanKind.BREAK)


def with_downtime(shop: Shop, table: Table, amounts: Amounts) -> Shop:
    """The shop with the table's spans added to those that its machines have."""
    if missing := [role for role in _NEEDED if role not in table.roles]:
        raise InputError(
            f"{table.where}: there is no {missing[0]} column; "
            "downtime is headed machine, start, end, kind"
        )
    table.roles = [role if role in (*_NEEDED, Role.KIND) else Role.IGNORE for role in table.roles]
    rows = np.flatnonzero(table.filled(map(table.roles.index, _NEEDED)))
    names, known = table.names(table.find(Role.MACHINE)), [m.name for m in shop.machines]
    machines = look_up(names.values, known)[names.codes]
    if len(strangers := rows[machines[rows] < 0]):
        cause = f"the shop has no machine {quoted(names[strangers[0]])}, only {listed(known)}"
        raise InputError(f"{table.place(strangers[0])}: {cause}")
    starts, ends = (_times(table, role, rows, amounts) for role in (Role.START, Role.END))
    spans = [list(machine.downtime) for machine in shop.machines]
    kinds = table.names(table.find(Role.KIND))
    for row, start, end in zip(rows.tolist(), starts, ends, strict=True):
        try:
            spans[machines[row]].append(_span(start, end, kinds[row]))
        except InputError as error:
            raise InputError(f"{table.place(row)}: {names[row]}: {error}") from error
    changed = (replace(m, downtime=tuple(own)) for m, own in zip(shop.machines, spans, strict=True))
    return replace(shop, machines=tuple(changed))


def _times(table: Table, role: Role, rows: Indices, amounts: Amounts) -> Cells:
    column = table.roles.index(role)
    return amounts.times(Source(table, column, rows, lambda _: role), table.headers[column].unit)


def _span(start: object, end: object, kind: str) -> Span:
    if not (isinstance(start, float) and isinstance(end, float) and start >= 0):
        raise InputError("a span needs a start and an end of 0 or more")
    if kind.lower() not in _KINDS:
        raise InputError(f"the kind {quoted(kind)} is neither down nor break")
    return Span(start, end, _KINDS[kind.lower()])

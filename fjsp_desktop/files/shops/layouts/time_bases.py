"""A column that says, row by row, how the run time is given: `Min/Part`, `Parts/Hr`, `Hrs/100`."""

import re
from functools import partial

from fjsp_desktop.files.cells import means_cannot_run, parse_number, time_unit
from fjsp_desktop.files.shops.header_parsing import Header, header_key, words
from fjsp_desktop.files.shops.header_phrases import Basis, parse_basis
from fjsp_desktop.files.shops.roles import RUN_TIMES, Role
from fjsp_desktop.files.shops.sheets.cell_grid import Value
from fjsp_desktop.files.shops.tables.column_values import texts_in
from fjsp_desktop.files.shops.tables.reshaped_table import ReshapedTable
from fjsp_desktop.files.shops.tables.source_table import Column, Table

_CODES = {"HP": "h/pc", "MP": "min/pc", "SP": "s/pc", "PH": "pcs/h", "PM": "pcs/min"}
"""Epicor's standard formats. Its `HR` is hours for the whole lot."""
_BARE = re.compile("(per)?((?P<lot>lot|batch|order|job|fixed)|piece|pc|unit|item|part|each)")
_LOT, _PIECE, _BASE, _UNIT = Role.TIME, Role.PIECE_TIME, Role.BASE_QUANTITY, Role.TIME_UNIT


def with_time_bases(table: Table) -> Table:
    """The run time as one per lot or one for some pieces, with its unit, as each row says."""
    times = table.all(*RUN_TIMES)
    spare = set(table.all(None, Role.IGNORE, Role.TIME_UNIT, Role.KIND))
    spare -= {column for column in table.chosen if table.roles[column] == Role.IGNORE}
    if not (times and table.has(Role.MACHINE)) or table.has(_BASE):
        return table
    if (column := next((c for c in sorted(spare) if _holds_bases(table, c)), None)) is None:
        return table
    time = min(times, key=lambda own: abs(own + 0.5 - column))
    texts, cells = table.names(column), table.cells(time)
    of_run = (own for own in table.all(_UNIT) if table.headers[own].unit_of in (None, *RUN_TIMES))
    units = table.names(next((own for own in of_run if own != column), None))
    usual = [unit if time_unit(unit) else table.headers[time].unit for unit in units.values]
    bases = [_basis(text) or Basis("", float(table.roles[time] != _LOT)) for text in texts.values]
    rows = [
        _cells(cells[row], bases[code], usual[units.codes[row]])
        for row, code in enumerate(texts.codes.tolist())
    ]
    table.roles[column] = Role.TIME_UNIT
    long = ReshapedTable.of(table)
    for other in set(times) - {time}:
        long.leave_out(other)
    long.consume([time, column])
    for role in (_LOT, _PIECE, _BASE, _UNIT):
        header = Header(role, role, role=role, unit_of=_LOT if role == _UNIT else None)
        own = Column.of(row.get(role, "") for row in rows)
        long.add(header, role, own, partial(table.place, column=time))
    return long


def _basis(text: str) -> Basis | None:
    if match := _BARE.fullmatch(header_key(text)):
        return Basis("", float(not match["lot"]))
    return parse_basis(_CODES.get(text, text))


def _holds_bases(table: Table, column: int) -> bool:
    if not 0 < len(table.cells(column).values) < 20:
        return False
    texts = texts_in(table, column)
    bases = {basis for text in texts if (basis := _basis(text))}
    if not all(map(_basis, texts)) or not any(basis.pieces for basis in bases):
        return False
    # A column with nothing but `Piece` is the unit of the quantity.
    said = words(f"{table.headers[column].text} {texts[0]}")
    return bases != {Basis("", 1.0)} or not {"basis", "per"}.isdisjoint(said)


def _cells(cell: Value, basis: Basis, usual_unit: str) -> dict[Role, Value]:
    basis = basis._replace(unit=basis.unit or usual_unit)
    if basis.is_rate:
        _, seconds = time_unit(basis.unit) or ("", 60.0)
        is_empty = means_cannot_run(str(cell)) or parse_number(str(cell)) == 0
        return {_PIECE: "" if is_empty else seconds / 60, _BASE: cell, _UNIT: "min"}
    if basis.pieces:
        return {_PIECE: cell, _BASE: basis.pieces / basis.scale, _UNIT: basis.unit}
    return {_LOT: cell, _UNIT: basis.unit}

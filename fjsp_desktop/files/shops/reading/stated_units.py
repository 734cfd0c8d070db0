"""Where a table of times states its units and settings."""

from collections import Counter

import numpy as np

from fjsp_desktop.files.cells import time_unit
from fjsp_desktop.files.shops.header_parsing import is_unit, named_time_unit, rate_unit, title_unit
from fjsp_desktop.files.shops.header_phrases import split_words
from fjsp_desktop.files.shops.reading.unit_conversion import SETTINGS, UnitConverter, is_made_up
from fjsp_desktop.files.shops.roles import DURATIONS, LAYERS, RUN_TIMES, Content, Role
from fjsp_desktop.files.shops.tables.column_values import numbers_in
from fjsp_desktop.files.shops.tables.source_table import Indices, Table
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError, Units


def column_unit(table: Table, column: int) -> str:
    """The unit in a column's header, or else the one of its kind in the table's title."""
    if unit := table.headers[column].unit:
        return unit
    is_rate = table.content in (Content.CARBON_RATES, Content.STANDBY_RATES)
    if not is_rate and table.roles[column] not in (*DURATIONS, Role.MACHINE_TIMES):
        return ""
    units = filter(None, map(title_unit, table.titles))
    return next((unit for unit in units if (rate_unit(unit) is not None) == is_rate), "")


def unit_column(table: Table, column: int) -> int | None:
    """The column that gives each row's unit for a column of durations.

    That is the one whose header names it, or else the one beside it, or else the table's only one.
    """
    units, role = table.all(Role.TIME_UNIT), table.roles[column]
    same = (role, Role.TIME) if role == Role.PIECE_TIME else (role,)
    if named := [own for own in units if table.headers[own].unit_of in same]:
        return named[0]
    plain = [own for own in units if table.headers[own].unit_of is None]
    if len(plain) > 1:
        return column + 1 if column + 1 in plain else None
    has_own = bool(named_time_unit(table.headers[column].unit))
    is_run_time = role in (Role.TIME, Role.MACHINE_TIMES)
    return plain[0] if plain and (is_run_time or not has_own or plain[0] == column + 1) else None


def read_units(table: Table, rows: Indices, converter: UnitConverter) -> None:
    """Take the settings that the table's columns repeat on each row, and settle the time unit."""
    for role in SETTINGS:
        _state(table, rows, role, converter)
    converter.made_up |= any(map(is_made_up, table.names(table.find(Role.RATE_ORIGIN)).values))
    if Role.UNIT_SECONDS in table.roles:
        _state(table, rows, Role.TIME_UNIT, converter)
        table.roles = [Role.UNIT_SECONDS if r == Role.TIME_UNIT else r for r in table.roles]
    converter.settle_time()
    is_stated = converter.knows_time or converter.units != Units()
    for column in table.all(Role.TIME_UNIT):
        _check_row_units(table, rows, column)
    lots = _units(table, rows, Role.TIME, Role.MACHINE_TIMES)
    others = _units(table, rows, *LAYERS)
    if not lots and len({named_time_unit(unit) for unit in others}) > 1:
        others.insert(0, "min")
    if not lots and table.has(Role.TIME, Role.MACHINE_TIMES):
        converter.has_times = True
    for unit in lots or others[:1]:
        converter.time_units(unit)
    converter.has_times = True
    if not (is_stated or table.is_own_long_layout):
        _doubt_units(table, converter)


def _doubt_units(table: Table, converter: UnitConverter) -> None:
    """Say where a unit is unknown, is missing beside others, or does not suit the numbers."""
    columns = [c for c in table.all(*DURATIONS) if unit_column(table, c) is None]
    bare = [c for c in columns if not is_unit(column_unit(table, c))]
    for column in bare:
        unit, name = table.headers[column].unit, table.column_name(column)
        flag = f'if that is wrong, add --unit "{table.column_key(column)}=UNIT"'
        numbers = numbers_in(table, column)
        if any(word.sense is None for word in split_words(unit)):
            cause = f"{quoted(unit)} is no known unit, so {name} was read in {converter.units.time}"
        elif not (numbers := numbers[numbers > 0]).size:
            continue
        elif converter.units.time != "min":
            cause = f"{name} names no unit, and was read in {converter.units.time} like the others"
        elif table.roles[column] == Role.SETUP and numbers.max() <= 4 and (numbers % 1).any():
            cause = f"{name} was read in minutes, but its numbers look like hours"
            flag = "if all times without a unit are hours, add --unit h"
        else:
            continue
        converter.notes.doubt(f"{table.where}: {cause}", flag, pressing=True)


def _units(table: Table, rows: Indices, *roles: str) -> list[str]:
    """The units of time that the columns with these roles are given in, the commonest first."""
    counts = Counter[str]()
    for column in table.all(*roles):
        if (own := unit_column(table, column)) is not None:
            units = table.names(own).take(rows)
            counts.update(dict(zip(units.values, np.bincount(units.codes).tolist(), strict=True)))
        counts[column_unit(table, column)] += 1
    return [unit for unit, _ in counts.most_common() if named_time_unit(unit)]


def _state(table: Table, rows: Indices, role: Role, converter: UnitConverter) -> None:
    if role in table.roles:
        texts = table.names(table.find(role)).take(rows)
        for code, text in enumerate(texts.values[:3]):
            if text:
                converter.state(role, text, table, int(rows[np.argmax(texts.codes == code)]))


def _check_row_units(table: Table, rows: Indices, column: int) -> None:
    """A `Unit` column may as well count pieces; then it is left out."""
    units = table.names(column).take(rows)
    unknown = [unit for unit in units.values if unit and not time_unit(unit)]
    # Among pieces and kilograms, or beside `Time (h)`, `m` is a metre.
    is_stated = any(time_unit(table.headers[own].unit) for own in table.all(*RUN_TIMES))
    if all(unit.lower() in ("", "m") or unit in unknown for unit in units.values) and (
        unknown or is_stated or not any(units.values)
    ):
        table.leave_out(column)
    elif unknown:
        row = rows[np.argmax(units.codes == units.values.index(unknown[0]))]
        raise InputError(f"{table.place(row, column)}: {quoted(unknown[0])} is not a unit of time")

"""Roles for the columns whose headers are no known name, where their words and cells agree."""

from dataclasses import replace

from fjsp_desktop.files.cells import parse_number, time_unit
from fjsp_desktop.files.shops.header_parsing import Header, header_key, words
from fjsp_desktop.files.shops.header_phrases import composed_header, says_lot, split_words
from fjsp_desktop.files.shops.roles import DURATIONS, RUN_TIMES, Role
from fjsp_desktop.files.shops.tables.column_values import holds_amounts, holds_words, texts_in
from fjsp_desktop.files.shops.tables.source_table import Table
from fjsp_desktop.files.shops.vocabulary import Sense

_MACHINES = (Role.MACHINE, Role.WORK_CENTRE)
_AMOUNTS = (*RUN_TIMES, *DURATIONS, Role.QUANTITY, Role.BASE_QUANTITY)
_HOUR_FACTORS = ("tohourconversionfactor", "tohours")
_MOST_COLUMNS = 400


def compose_headers(table: Table) -> None:
    """Give the table the roles that it lacks, and the units that only their words tell."""
    if len(table.headers) > _MOST_COLUMNS or table.is_own_long_layout:
        return
    table.headers = list(map(_with_basis, table.headers))
    found = {
        column: composed_header(header.text)
        for column, header in enumerate(table.headers)
        if header.text and _is_open(table, column)
    }
    found = {column: own for column, own in found.items() if _fits_cells(table, column, own)}
    roles = {header.role for header in (*table.headers, *found.values())}
    has_machines = any(header.role in _MACHINES for header in table.headers) or any(
        own.role in _MACHINES and (holds_words(table, c) or len(split_words(own.text)) > 1)
        for c, own in found.items()
    )
    # Beside the work centre, SAP's `Machine` is a time.
    is_long = has_machines and (not roles.isdisjoint(RUN_TIMES) or roles.issuperset(_MACHINES))
    for column in sorted(found, key=lambda own: _doubtfulness(found[own])):
        header, known = found[column], table.headers[column]
        if not (is_long or _is_no_machine(table, column, header)):
            continue
        if header.role and _is_lacking(table, header.role):
            table.headers[column] = header
        elif header.role and not known.role:
            table.headers[column] = replace(header, role=Role.IGNORE)
        elif not known.role and time_unit(header.unit):
            table.headers[column] = header
    _take_hour_factor(table)


def _take_hour_factor(table: Table) -> None:
    """Dynamics counts a route's times in hours, multiplied by a factor."""
    keys = [header_key(header.text) for header in table.headers]
    column = next((c for c, key in enumerate(keys) if key.endswith(_HOUR_FACTORS)), None)
    factors = set() if column is None else set(map(parse_number, texts_in(table, column)))
    if len(factors) == 1 and (factor := factors.pop()):
        is_minute = abs(factor * 60 - 1) < 0.03
        unit, scale = ("min", 1.0) if is_minute else ("h", factor)
        table.headers = [
            replace(own, unit=unit, scale=scale) if own.role in DURATIONS and not own.unit else own
            for own in table.headers
        ]


def _is_open(table: Table, column: int) -> bool:
    """Beside jobs or parts, `Demand` and `Units` count pieces. `Min` may go with `Max`."""
    header = table.headers[column]
    if header.role == Role.JOB and header_key(header.text) == "demand":
        return sum(other.role in (Role.JOB, Role.PART) for other in table.headers) > 1
    if header_key(header.text).startswith("min") and _has_maximum(table):
        return False
    if header.role == Role.TIME_UNIT and header.unit_of is None:
        return holds_amounts(table, column) and not holds_words(table, column)
    return header.role in (None, Role.IGNORE)


def _has_maximum(table: Table) -> bool:
    return any(words(header.text)[:1] == ["max"] for header in table.headers)


def _with_basis(header: Header) -> Header:
    """A known header may have more in its brackets than a unit: `Run time (h/100 pcs)`."""
    if header.role not in DURATIONS or not header.unit or time_unit(header.unit):
        return header
    about = "setup" if header.role == Role.SETUP else "wait" if header.role == Role.WAIT else "run"
    own = composed_header(f"{about} ({header.unit})")
    if not (own.role in (*RUN_TIMES, header.role) and time_unit(own.unit)):
        return header
    role = header.role if own.role == Role.TIME else own.role
    return replace(header, role=role, unit=own.unit, scale=own.scale, pieces=own.pieces)


def _fits_cells(table: Table, column: int, header: Header) -> bool:
    if header.role in _AMOUNTS:
        return holds_amounts(table, column)
    return bool(table.filled([column]).any())


def _is_no_machine(table: Table, column: int, header: Header) -> bool:
    """In a table with a column for each machine, one may be called `Preparation` or `Cell`."""
    if header.role is None:
        return False
    if not holds_amounts(table, column) or table.headers[column].role:
        return True
    senses = {word.sense for word in split_words(header.text)}
    if header.role in (*_MACHINES, *RUN_TIMES, *DURATIONS):
        return (Sense.TIME in senses and len(header.text) > 1) or header.role == Role.PIECE_TIME
    return Sense.QUANTITY in senses or len(split_words(header.text)) > 1


def _is_lacking(table: Table, role: str) -> bool:
    """A known name goes before one that is put together. Of several jobs, the cells choose."""
    taken = [header.role for header in table.headers]
    if role in (Role.JOB, Role.IGNORE, Role.TIME_UNIT, Role.WAIT):
        return True
    if role == Role.STEP:
        labels = (c for c, own in enumerate(taken) if own == Role.OPERATION)
        return role not in taken and all(holds_words(table, column) for column in labels)
    if role == Role.OPERATION:
        return taken.count(role) < 2
    if role == Role.QUANTITY:
        return not any(h.role == role and not says_lot(h.text) for h in table.headers)
    if role == Role.TIME:
        return set(RUN_TIMES).isdisjoint(taken)
    return role not in taken and not (role == Role.OUTPUT_RATE and Role.PIECE_TIME in taken)


def _doubtfulness(header: Header) -> tuple[bool, ...]:
    """A time per piece says more than a plain one, and a total may hold the set-up too."""
    return header.role == Role.TIME, header.role == Role.OUTPUT_RATE, says_lot(header.text)

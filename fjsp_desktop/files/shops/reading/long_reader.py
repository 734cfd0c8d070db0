"""The long layout: one row for each machine that can run an operation."""

import re
from collections.abc import Sequence

import numpy as np

from fjsp_desktop.files.cells import means_cannot_run, parse_number
from fjsp_desktop.files.shops.header_parsing import named_time_unit
from fjsp_desktop.files.shops.limits import MOST_MACHINES, check_count
from fjsp_desktop.files.shops.reading.field_columns import FieldReader
from fjsp_desktop.files.shops.reading.number_columns import ColumnSlice, by_key, scaled
from fjsp_desktop.files.shops.reading.routes import Routes
from fjsp_desktop.files.shops.reading.shop_builder import EMPTY, given
from fjsp_desktop.files.shops.reading.stated_units import column_unit
from fjsp_desktop.files.shops.reading.unit_conversion import PLACEHOLDER, UnitConverter
from fjsp_desktop.files.shops.roles import RUN_TIMES, Role, spoken_role
from fjsp_desktop.files.shops.tables.column_values import are_named_alike, follows_from
from fjsp_desktop.files.shops.tables.source_table import Cells, Column, Indices, Table
from fjsp_desktop.files.shops.wording import and_more, quoted
from fjsp_desktop.model import PLACEHOLDER_CARBON_RATE, PLACEHOLDER_STANDBY_RATE, Field, InputError
from fjsp_desktop.model.fields import Scope

_PLACEHOLDERS = {
    Role.CARBON_RATE: PLACEHOLDER_CARBON_RATE,
    Role.STANDBY_RATE: PLACEHOLDER_STANDBY_RATE,
}
_NO_NUMBER = re.compile(r"[+-]?(nan|inf(inity)?)|<na>|null|∞", re.IGNORECASE)


def machine_order(names: Sequence[str]) -> list[str]:
    """As they appear, but M1, M2, M10 where all are one word and a number."""
    parts = [re.fullmatch(r"(\D*)(\d{1,9})", name) for name in names]
    if not all(parts) or len({part[1] for part in parts if part}) > 1:
        return list(names)
    return [part[0] for part in sorted(filter(None, parts), key=lambda part: int(part[2]))]


def placeholder_mark(role: Role) -> str:
    """What a `rate_origin` cell says of a rate in its row that was never given."""
    return f"{PLACEHOLDER} {spoken_role(role)}"


class LongReader:
    """Reads the rows that name a machine, each of which is an entry. `machines` is each entry's."""

    def __init__(self, table: Table, routes: Routes, converter: UnitConverter) -> None:
        self._table, self._routes, self._converter = table, routes, converter
        positions = self._named()
        self.rows, self._operations = routes.rows[positions], routes.operation_at[positions]
        self.machines = self._find_machines()
        self._spots = self._operations * len(self.machines.values) + self.machines.codes

    def read(self, fields: FieldReader) -> None:
        """Give the builder all that is said of operations on machines, and of machines."""
        table, builder = self._table, fields.builder
        for field, times in self._run_times(fields).items():
            builder.give(field, self._matrix(times, field), table.where)
        self._warn_of_empty_times()
        self._warn_of_repeats()
        self._warn_of_teams()
        fields.read_scope(table, Scope.OPTION, self.rows, self._spots)
        fields.read_scope(table, Scope.MACHINE, self.rows, self.machines.codes)
        if (rates := self._rates(Role.CARBON_RATE, fields)) is not None:
            builder.give(Field.OPERATION_RATE, self._matrix(rates, Field.CARBON_RATE), table.where)
            if Role.MACHINE_RATE not in table.roles:
                is_marked = np.bincount(self.machines.codes, rates == PLACEHOLDER) > 0
                marks = np.where(is_marked, np.array(PLACEHOLDER, object), EMPTY)
                builder.give(Field.CARBON_RATE, marks, table.where)
        own = {Role.STANDBY_RATE: Field.STANDBY_RATE, Role.MACHINE_RATE: Field.CARBON_RATE}
        for role, field in own.items():
            if (rates := self._rates(role, fields)) is not None:
                builder.give(field, self._by_machine(rates, field), table.where)

    def _named(self) -> Indices:
        """The positions among the operations' rows that name a machine."""
        table, rows = self._table, self._routes.rows
        machine = table.roles.index(Role.MACHINE)
        named = table.names(machine).where(bool)[rows]
        for time in () if named.all() else table.all(*RUN_TIMES):
            timed = ~table.names(time).where(means_cannot_run)[rows]
            if len(bare := np.flatnonzero(timed & ~named)):
                place = f"{table.place(rows[bare[0]], machine)}: {self._routes.about(bare[0])}"
                raise InputError(f"{place} has a time but no machine")
        return np.flatnonzero(named)

    def _find_machines(self) -> Column[str]:
        table = self._table
        found = table.names(table.find(Role.MACHINE)).take(self.rows)
        check_count(len(found.values), MOST_MACHINES, "machines")
        if not found.values:
            raise InputError(f"{table.where}: no row names a machine")
        names = machine_order(found.values)
        if (column := table.find(Role.MACHINE_ORDER)) is not None:
            first = self.rows[np.unique(found.codes, return_index=True)[1]]
            ranks = (parse_number(table.names(column)[row]) or np.inf for row in first)
            names.sort(key=dict(zip(found.values, ranks, strict=True)).__getitem__)
        return Column(names, np.array(list(map(names.index, found.values)), np.intp)[found.codes])

    def _about(self, entry: int, what: str) -> str:
        return f"{self._routes.describe(self._operations[entry])}, {what} on {self.machines[entry]}"

    def _source(self, role: Role) -> ColumnSlice:
        column, what = self._table.roles.index(role), spoken_role(role)
        return ColumnSlice(self._table, column, self.rows, lambda at: self._about(at, what))

    def _run_times(self, fields: FieldReader) -> dict[Field, Cells]:
        """Times per lot and per piece. A time for a base quantity is one per piece."""
        table, own = self._table, {Role.TIME: Field.TIME, Role.PIECE_TIME: Field.PIECE_TIME}
        found = {f: fields.cells(f, self._source(r)) for r, f in own.items() if table.has(r)}
        if table.has(Role.OUTPUT_RATE) and Field.PIECE_TIME in found:
            table.leave_out(table.roles.index(Role.OUTPUT_RATE))
        elif table.has(Role.OUTPUT_RATE):
            source = self._source(Role.OUTPUT_RATE)
            _, seconds = named_time_unit(table.headers[source.column].unit) or ("h", 3600.0)
            fields.numbers.keep_time_unit()
            period = np.full(len(self.rows), seconds / self._converter.units.seconds, object)
            found[Field.PIECE_TIME] = _divided(period, fields.numbers.amounts(source), None)
        if table.has(Role.BASE_QUANTITY):
            times = found.pop(Field.PIECE_TIME if Field.PIECE_TIME in found else Field.TIME)
            bases = fields.numbers.amounts(self._source(Role.BASE_QUANTITY))
            found[Field.PIECE_TIME] = _divided(times, bases, 1.0)
        return found

    def _rates(self, role: Role, fields: FieldReader) -> Cells | None:
        table = self._table
        if (column := table.find(role)) is None or not table.filled([column]).any():
            return None
        unit = column_unit(table, column)
        rates = fields.numbers.rates(self._source(role), unit)
        if role in _PLACEHOLDERS and Role.RATE_ORIGIN in table.roles:
            origins = table.names(table.find(Role.RATE_ORIGIN))
            marked = origins.where(lambda text: placeholder_mark(role) in text.lower())[self.rows]
            # A marked rate that has since been changed is the user's own.
            stand_in = self._converter.as_rate(_PLACEHOLDERS[role])
            same = [r for r in set(rates[marked]) if type(r) is float and np.isclose(r, stand_in)]
            for rate in same:
                rates[marked & (rates == rate)] = PLACEHOLDER
        return rates

    def _matrix(self, cells: Cells, field: Field) -> Cells:
        def place(entry: int) -> str:
            return f"{self._table.place(self.rows[entry])}: {self._about(entry, field)}"

        size = len(self._routes.labels) * len(self.machines.values)
        return by_key(self._spots, cells, size, place)

    def _by_machine(self, rates: Cells, field: Field) -> Cells:
        def place(entry: int) -> str:
            return f"{self._table.place(self.rows[entry])}: the {field} of {self.machines[entry]}"

        codes, size = self.machines.codes, len(self.machines.values)
        is_marked = rates == PLACEHOLDER
        own = by_key(codes, np.where(is_marked, EMPTY, rates), size, place)
        own[(np.bincount(codes, is_marked) > 0) & ~given(own)] = PLACEHOLDER
        return own

    def _warn_of_empty_times(self) -> None:
        """An empty cell or `NaN` is more often a gap in an export than "cannot run"."""
        table, columns = self._table, self._table.all(*RUN_TIMES)
        is_empty = np.ones(len(self.rows), np.bool_)
        for column in columns:
            cells = table.cells(column)
            is_empty &= cells.where(lambda c: type(c) is str and _is_gap(c.strip()))[self.rows]
        if len(empty := np.flatnonzero(is_empty)):
            place = table.place(row := self.rows[empty[0]]) + and_more(len(empty))
            text = table.sheet.text(table.cells(columns[0])[row])
            cause = f"{self._about(empty[0], 'time')} is {quoted(text) if text else 'empty'}"
            self._converter.notes.warn(f"{place}: {cause}, which means “cannot run”")

    def _warn_of_repeats(self) -> None:
        spots = self._spots
        if np.bincount(spots).max() > 1:
            again = np.setdiff1d(np.arange(len(spots)), np.unique(spots, return_index=True)[1])
            place = self._table.place(self.rows[again[0]]) + and_more(len(again))
            cause = f"{self._about(again[0], 'time')} is listed again, and counts once"
            table, keys = self._table, Column.of(map(str, spots.tolist()))
            for column in table.all(Role.IGNORE):
                if not follows_from(keys, table.names(column).take(self.rows)):
                    cause += f", although its rows differ in {table.column_name(column)}"
                    flag = f'if they are different work, add --column "{table.column_key(column)}'
                    flag += '=job" or =operation'
                    self._converter.notes.doubt(f"{place}: {cause}", flag, pressing=True)
                    return
            self._converter.notes.warn(f"{place}: {cause}")

    def _warn_of_teams(self) -> None:
        names = self.machines.values
        if every := [name for name in names if name.casefold() in ("any", "all", "*")]:
            flag = "if it stands for several, list them in the cell"
            cause = f"{quoted(every[0])} was read as the name of one machine"
            self._converter.notes.doubt(cause, flag, pressing=True)
        for name in names:
            parts = [part.strip() for part in re.split("[+&]", name)]
            if len(parts) > 1 and (set(parts) & set(names) or are_named_alike(parts)):
                cause = "an operation cannot take several machines at once"
                self._converter.notes.warn(f"{quoted(name)} was read as one machine: {cause}")
                return


def _is_gap(text: str) -> bool:
    return not text or (not text[-1].isdigit() and _NO_NUMBER.fullmatch(text) is not None)


def _divided(cells: Cells, divisors: Cells, usual: float | None) -> Cells:
    """An empty or zero divisor counts as `usual`. Text stays, for the editor to mark."""

    def divide(cell: object, divisor: object) -> object:
        if isinstance(divisor, str) or not isinstance(cell, float):
            return divisor if isinstance(divisor, str) else cell
        by = divisor if isinstance(divisor, float) and divisor else usual
        return by and scaled(cell, 1 / by)

    return np.array(list(map(divide, cells, divisors)), object)

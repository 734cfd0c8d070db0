"""The times and rates in a table's cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fjsp_desktop.files import cells
from fjsp_desktop.files.dates import format_moment
from fjsp_desktop.files.shops.read_options import DECIMAL_FLAG, AmbiguityError, Notes, ReadOptions
from fjsp_desktop.files.shops.reading.stated_units import column_unit, unit_column
from fjsp_desktop.files.shops.reading.unit_conversion import PLACEHOLDER, UnitConverter
from fjsp_desktop.files.shops.roles import KEYS, Role, field_roles
from fjsp_desktop.files.shops.sheets.cell_grid import UNCALCULATED, Value
from fjsp_desktop.files.shops.synonyms import PIECE_WORDS
from fjsp_desktop.files.shops.tables.source_table import Cells, Indices, Table
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import Cell, InputError, Units
from fjsp_desktop.model.entities import LARGEST_VALUE
from fjsp_desktop.model.fields import ValueKind
from fjsp_desktop.model.problems import cell_fault

DATE = re.compile(r"\d{4}-\d\d-\d\d|\d{1,4}([./-])\w{1,9}\1\d{1,4}\b")
_COUNTED = re.compile(rf"(\d[\d., ]*?) ?(?:{PIECE_WORDS.replace(' ', '|')})\.?", re.IGNORECASE)
_SIMPLE = re.compile(r"\d{1,12}(\.(\d{1,2}|\d{4,20}))?", re.ASCII).fullmatch
_NAMES = (*KEYS, Role.MACHINE, Role.IGNORE, Role.KEY, *field_roles(ValueKind.TEXT, ValueKind.NAMES))


class GivenTwiceError(InputError):
    """Two rows give different values for one thing."""


@dataclass(frozen=True)
class ColumnSlice:
    """Some rows of a column. `about` says what the cell at a position among them is for."""

    table: Table
    column: int
    rows: Indices
    about: Callable[[int], str]

    def place(self, position: int | np.intp) -> str:
        """A cell, and what it is for."""
        return f"{self.table.place(self.rows[position], self.column)}: {self.about(int(position))}"

    def part(self, positions: Indices) -> "ColumnSlice":
        """Some of its rows."""
        rows = self.rows[positions]
        return ColumnSlice(self.table, self.column, rows, lambda at: self.about(positions[at]))


def scaled(number: float, factor: float) -> float:
    """A number in another unit, without the noise that the conversion leaves in its last digits."""
    return number if factor == 1 else float(f"{number * factor:.13g}")


class NumberReader:
    """Reads cells under one file's decimal mark and units, and refuses the first bad one."""

    def __init__(
        self, tables: Sequence[Table], options: ReadOptions, converter: UnitConverter
    ) -> None:
        self._tables, self._options, self._converter = tables, options, converter
        self._notes: Notes = converter.notes
        self._said: set[str] = set()
        self._known: dict[tuple[object, ...], dict[Value, Cell]] = {}

    def durations(self, source: ColumnSlice, unit: str = "", *, of_operations: bool) -> Cells:
        """Times in the shop's unit, from `unit` or else the unit of each row or of the column."""
        usual = unit or column_unit(source.table, source.column)
        if unit or (column := unit_column(source.table, source.column)) is None:
            return self.times(source, usual, of_operations=of_operations)
        units = source.table.names(column).take(source.rows)
        times = np.full(len(source.rows), None, object)
        for code, own in enumerate(units.values):
            part = source.part(positions := np.flatnonzero(units.codes == code))
            times[positions] = self.times(part, own or usual, of_operations=of_operations)
        return times

    def keep_time_unit(self) -> None:
        """Convert whatever comes now. A wait in hours says nothing of the times' unit."""
        self._converter.knows_time = True

    def amounts(self, source: ColumnSlice) -> Cells:
        """Numbers without a unit, such as quantities."""

        def read(value: Value, place: Callable[[], str]) -> Cell:
            counted = isinstance(value, str) and _COUNTED.fullmatch(value.strip())
            return self._number(counted[1] if counted else value, source.table, place)

        return self._column(source, read, self._known.setdefault(("amount",), {}))

    def times(
        self,
        source: ColumnSlice,
        unit: str = "",
        *,
        of_operations: bool = False,
        signed: bool = False,
    ) -> Cells:
        """Times in the shop's unit, from a column in `unit`. Only `signed` ones may be negative."""
        units = self._converter.time_units(unit)
        header = source.table.headers[source.column]
        factor = units.seconds / self._converter.units.seconds * header.scale / header.pieces
        never = (self._options.cannot_run or ()) if of_operations else ()

        def read(value: Value, place: Callable[[], str]) -> Cell:
            cell = self._number(value, source.table, place)
            if isinstance(cell, str):
                cell = self._duration(cell, unit, units, source.table, place)
            if cell in never:
                return None
            return scaled(cell, factor) if isinstance(cell, float) else cell

        known = self._known.setdefault(("time", unit, units, factor, never, signed), {})
        return self._column(source, read, known, hints=of_operations, least=-LARGEST_VALUE * signed)

    def rates(self, source: ColumnSlice, unit: str) -> Cells:
        """Rates as the shop holds them, from a column in `unit`. The word placeholder stays."""
        factor = self._converter.rate_factor(unit)

        def read(value: Value, place: Callable[[], str]) -> Cell:
            cell = self._number(value, source.table, place)
            if isinstance(cell, str) and cell.lower() == PLACEHOLDER:
                return PLACEHOLDER
            if isinstance(cell, float) and cell in (self._options.cannot_run or ()) and cell != 0:
                return None
            return scaled(cell, factor) if isinstance(cell, float) else cell

        known = self._known.setdefault(("rate", factor), {})
        return self._column(source, read, known, allowed=PLACEHOLDER)

    def _column(
        self,
        source: ColumnSlice,
        read: Callable[[Value, Callable[[], str]], Cell],
        known: dict[Value, Cell],
        allowed: str | None = None,
        hints: bool = False,
        least: float = 0.0,
    ) -> Cells:
        column = source.table.cells(source.column)
        codes = column.codes[source.rows]
        found: list[Cell] = [None] * len(column.values)

        def place() -> str:
            return source.place(np.argmax(codes == code))

        for code in np.flatnonzero(np.bincount(codes, minlength=1)).tolist():
            if (value := column.values[code]) not in known:
                known[value] = cell = read(value, place)
                is_sound = isinstance(cell, float) and least <= cell <= LARGEST_VALUE
                if not is_sound and cell not in (None, allowed):
                    self._refuse(cell, place, hints)
            found[code] = known[value]
        return np.array(found, object)[codes]

    def _refuse(self, cell: Cell, place: Callable[[], str], hints: bool) -> None:
        if self._options.unfinished:
            if self._is_first("fault"):
                self._notes.warn(f"{place()}: {_fault(cell)}")
        elif hints and cell == -1:
            flag = "if it means “cannot run”, add --cannot-run=-1"
            raise AmbiguityError(f"{place()}: {_fault(cell)}", flag)
        else:
            raise InputError(f"{place()}: {_fault(cell)}")

    def _is_first(self, kind: str) -> bool:
        is_new = kind not in self._said
        self._said.add(kind)
        return is_new

    def _number(self, value: Value, table: Table, place: Callable[[], str]) -> Cell:
        if not isinstance(value, str) or _SIMPLE(value):
            return float(value) + 0.0
        text = table.sheet.text(value)
        mark = self._mark(text, table, place) if cells.reads_two_ways(text) else ""
        if (number := cells.parse_number(text, mark)) is not None:
            return number
        if not cells.means_cannot_run(text):
            return text
        if text.startswith("#") and self._is_first("error"):
            self._notes.warn(
                f"{place()}: {quoted(text)} was read as an empty cell, as all such were"
            )
        return None

    def _duration(
        self, text: str, unit: str, units: Units, table: Table, place: Callable[[], str]
    ) -> Cell:
        is_clock = ":" in text
        spelled = f"{text} min" if unit == "mm:ss" and text.count(":") == 1 else text
        mark = self._options.decimal or ("" if is_clock else self._proven_mark)
        if doubtful := next(filter(cells.reads_two_ways, re.findall(r"^[\d.,]+", text)), ""):
            mark = self._mark(doubtful, table, place)
        if (time := cells.parse_duration(spelled, units, mark)) is None:
            return text
        if self._is_first("clock" if is_clock else "unit"):
            self._converter.knows_time = True
            meaning = f"{cells.format_cell(time)} {units.time}"
            self._notes.warn(
                f"{place()}: {quoted(text)} was read as {meaning}, and others likewise"
            )
        return time

    def _mark(self, text: str, table: Table, place: Callable[[], str]) -> str:
        """The decimal mark for a number such as `1,234`."""
        own, separator = "," if "," in text else ".", table.sheet.separator
        if self._options.decimal:
            return self._options.decimal
        if self._proven_mark == own or (own, separator, self._proven_mark) == (".", ",", ""):
            return own
        usual = self._proven_mark or ("," if separator == ";" else ".")
        if self._is_first(own):
            small, large = (
                cells.format_cell(cells.parse_number(text, mark)) for mark in (own, "_")
            )
            if usual != own and not self._proven_mark:
                cause = f"{place()}: {quoted(text)} may be {small} or {large}"
                raise AmbiguityError(cause, DECIMAL_FLAG)
            taken, other = (small, large) if usual == own else (large, small)
            cause = f"{place()}: {quoted(text)} was read as {taken}, not {other}"
            self._notes.doubt(cause, DECIMAL_FLAG)
        return usual

    @cached_property
    def _proven_mark(self) -> str:
        return cells.decimal_mark(
            value
            for table in self._tables
            for column, role in enumerate(table.roles)
            if role not in _NAMES
            for value in table.cells(column).values
            if isinstance(value, str)
        )


def _fault(cell: Cell) -> str:
    if cell == UNCALCULATED:
        return "its formula has no saved result; open the file in a spreadsheet and save it"
    if not isinstance(cell, str):
        return cell_fault(cell)
    if DATE.match(cell):
        return f"{quoted(cell)} is a date, not a number"
    return f"{quoted(cell)} is not a number"


def by_key(keys: Indices, found: Cells, size: int, place: Callable[[int], str]) -> Cells:
    """The cell that each key from 0 to `size` is given. Two that differ are refused."""
    given = np.flatnonzero(np.not_equal(found, np.array(None)))
    result = np.full(size, None, object)
    result[keys[given[::-1]]] = found[given[::-1]]
    if len(clashes := given[result[keys[given]] != found[given]]):
        at = int(clashes[0])
        first, second = (quoted(format_moment(cell)) for cell in (result[keys[at]], found[at]))
        raise GivenTwiceError(f"{place(at)}: it is given twice, as {first} and as {second}")
    return result

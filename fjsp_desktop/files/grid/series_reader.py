"""From a table of the grid's data to series of carbon and prices per kWh."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from fjsp_desktop.files.cells import parse_number
from fjsp_desktop.files.dates import spoken
from fjsp_desktop.files.grid import time_stamps
from fjsp_desktop.files.grid.grid_table import GridTable, ValueColumn
from fjsp_desktop.files.grid.row_times import EPOCH, RowTimes, TimeOptions
from fjsp_desktop.files.grid.tariffs import parse_period, tariff_series
from fjsp_desktop.files.grid.value_units import Quantity, ValueUnit, likely_unit
from fjsp_desktop.files.shops.limits import MOST_BYTES, check_bytes
from fjsp_desktop.files.shops.read_options import AmbiguityError, Notes
from fjsp_desktop.files.shops.reading.number_columns import scaled
from fjsp_desktop.files.shops.sheets.delimited import read_delimited
from fjsp_desktop.files.shops.shop_reader import errors_naming, load_sheets
from fjsp_desktop.files.shops.wording import and_more, listed, quoted
from fjsp_desktop.model import InputError, Series, Shop
from fjsp_desktop.model.entities import LARGEST_VALUE

COLUMN_FLAG = 'say which, and its unit, like --grid-column "HEADER=g/kWh"'
_LAST_SPACE = re.compile(r"(?<=:\d\d) +(?=-?[\d.,]+\s*$)", re.MULTILINE)


class ColumnChoice(NamedTuple):
    """A column that is read, and its unit. Without one, the values are the shop's own per kWh."""

    column: ValueColumn
    unit: ValueUnit | None


@dataclass(frozen=True)
class GridOptions(TimeOptions):
    """Answers to what a table leaves open.

    `columns` take the place of the likely ones, and `None` among them leaves that quantity out.
    """

    columns: Mapping[Quantity, ColumnChoice | None] = field(default_factory=dict)


@dataclass(frozen=True)
class GridReading:
    """A table's series, the columns that they came from, and all that was assumed."""

    series: dict[Quantity, Series] = field(default_factory=dict)
    columns: dict[Quantity, ColumnChoice] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)


def load_grid_table(path: Path) -> GridTable:
    """The table in a file. An error begins with the path."""
    with errors_naming(path):
        return GridTable.find(load_sheets(path, "", Notes()), path.name)


def pasted_grid_table(text: str) -> GridTable:
    """The table in pasted text."""
    check_bytes(len(text), MOST_BYTES, "the text takes")
    if not re.search("[\t;|]", text):
        text = _LAST_SPACE.sub("\t", text)
    return GridTable.find([read_delimited(text)], "pasted values")


def likely_column(
    table: GridTable, quantity: Quantity, taken: list[ValueColumn]
) -> ValueColumn | None:
    """Of the columns that are about as full as any, the first. What was measured goes first."""
    own = [column for column in table.values if column.quantity == quantity and column not in taken]
    own = [column for column in own if column.unit] or own
    own = [column for column in own if "intensit" in column.name.lower()] or own
    own.sort(key=lambda column: bool(re.search("(?i)forecast|lca|life", column.name)))
    sizes = [sum(type(number) is float for number in table.numbers(c.at, "")) for c in own]
    return next((c for c, size in zip(own, sizes, strict=True) if size >= 0.95 * max(sizes)), None)


def usual_unit(
    table: GridTable, column: ValueColumn, quantity: Quantity, notes: Notes
) -> ValueUnit | None:
    """The header's unit, or else the one that the values' size suggests."""
    if column.unit and column.unit.quantity == quantity:
        return column.unit
    numbers = [abs(n) for n in table.numbers(column.at, "") if isinstance(n, float)]
    unit = likely_unit(quantity, median(numbers or [0]), column.about)
    if column.name != quantity:
        notes.doubt(
            f"{quoted(column.name)} names no unit, and was read in {unit.text}", COLUMN_FLAG
        )
        return unit
    if unit.factor != 1:
        cause = f"{quoted(column.name)} was read per kWh as it stands, but looks like {unit.text}"
        notes.doubt(cause, f'if it is, add --grid-column "{column.name}={unit.text}"')
    return None


def read_series(table: GridTable, shop: Shop, options: GridOptions) -> GridReading:
    """The table's series in the shop's units and on its clock."""
    notes = Notes()
    chosen = {quantity: choice for quantity, choice in options.columns.items() if choice}
    taken = [choice.column for choice in chosen.values()]
    likely = {q: likely_column(table, q, taken) for q in Quantity if q not in options.columns}
    columns = {q: ColumnChoice(c, usual_unit(table, c, q, notes)) for q, c in likely.items() if c}
    columns |= chosen
    if not columns:
        if not (names := [column.name for column in table.values]):
            raise InputError("it has no column of values")
        cause = f"no header says whether the values are carbon or prices: {listed(names)}"
        raise AmbiguityError(
            cause, COLUMN_FLAG.replace("HEADER", names[0] if len(names) == 1 else "HEADER")
        )
    reader = _SeriesReader(table, shop, options, notes)
    series = {quantity: reader.series(quantity, choice) for quantity, choice in columns.items()}
    return GridReading(series, columns, notes)


class _SeriesReader:
    def __init__(self, table: GridTable, shop: Shop, options: GridOptions, notes: Notes) -> None:
        self._table, self._shop, self._options, self._notes = table, shop, options, notes
        self._rows = RowTimes(table, shop.units, options, notes)

    def series(self, quantity: Quantity, choice: ColumnChoice) -> Series:
        table, (column, unit) = self._table, choice
        factor = unit.factor_in(self._shop.units) if unit else 1.0
        cells = table.numbers(column.at, self._options.decimal)
        is_tariff = table.date_column is None and table.number_column is None and self._is_daily
        values = {}
        for position in range(len(cells)) if is_tariff else self._rows.seconds:
            if (cell := cells[position]) is None:
                continue
            if (
                isinstance(cell, str)
                or abs(cell) > LARGEST_VALUE
                or (cell < 0 and quantity == Quantity.CARBON)
            ):
                fault = (
                    f"{quoted(cell)} is not a number"
                    if isinstance(cell, str)
                    else f"{cell:g} cannot be right"
                )
                raise InputError(f"{table.place(position, column.at)}: {fault}")
            values[position] = scaled(cell, factor)
        source = table.name if unit is None else f"{table.name}, {quoted(column.name)}"
        currency = unit.currency if unit else ""
        if is_tariff:
            return self._tariff(values, source, currency)
        return replace(self._steps(values, column), source=source, unit=currency)

    @cached_property
    def _is_daily(self) -> bool:
        """Times of day repeat. In a shop without dates, those from 0:00 count from its start."""
        table = self._table
        if table.days_column is not None or len(table.clock_columns) > 1:
            return True
        clocks = self._rows.clocks
        return len(clocks) == len(table.rows) and bool(self._shop.start or clocks[0])

    def _tariff(self, values: Mapping[int, float], source: str, currency: str) -> Series:
        table, periods = self._table, []
        start_column, end_column = (*table.clock_columns, None, None)[:2]
        days, starts, ends = map(table.texts, (table.days_column, start_column, end_column))
        is_alone = start_column is not None and end_column is None
        if is_alone and table.numbers_a_days_steps(start_column or 0) and starts[0].isdecimal():
            starts = [str(self._rows.clocks.get(at, text)) for at, text in enumerate(starts)]
        for position, value in values.items():
            start, _, end = starts[position].replace("–", "-").partition("-")
            if not (end := end or ends[position]) and start:
                # Without an end, a row holds until the next one of its days.
                own = [starts[other] for other in values if days[other] == days[position]]
                end = own[(own.index(start) + 1) % len(own)]
            with errors_naming(table.place(position)):
                periods.append(parse_period(days[position], start, end, value))
        return tariff_series(periods, source, currency)

    def _steps(self, values: Mapping[int, float], column: ValueColumn) -> Series:
        rows: dict[float, list[int]] = {}
        for position in self._one_group(values):
            rows.setdefault(self._rows.seconds[position], []).append(position)
        if len(rows) < 2:
            raise InputError(f"{quoted(column.name)} needs values for at least two times")
        starts = sorted(rows)
        for start in (start for start in starts if len(rows[start]) > 1):
            self._check_repeat(start, rows[start], values)
        own = tuple(fmean(values[position] for position in rows[start]) for start in starts)
        if self._rows.is_dated:
            lengths = [self._rows.stated_length(rows[start][0]) for start in starts]
            self._note_gaps(starts, lengths, rows, column)
            first, step = starts[0], min(b - a for a, b in pairwise(starts))
            if lengths[-1] and lengths[-1] != starts[-1] - starts[-2]:
                # The last value holds as long as the one before it, so two halves end on time.
                starts, own = [*starts, starts[-1] + lengths[-1] / 2], (*own, own[-1])
            origin = EPOCH + timedelta(seconds=first - step * self._rows.gives_ends)
            return Series(tuple(start - first for start in starts), own, origin)
        if missing := [position for position in self._rows.seconds if position not in values]:
            place = self._table.place(missing[0], column.at) + and_more(len(missing))
            self._notes.warn(f"{place}: it has no value, so the one before it holds")
        return Series(tuple(starts), own)

    def _one_group(self, values: Mapping[int, float]) -> list[int]:
        """A download may hold several zones or auctions, each with all the times."""
        table, positions = self._table, list(values)
        if len({self._rows.seconds[position] for position in positions}) > 0.9 * len(positions):
            return positions
        for column in range(len(table.headers)):
            texts = table.texts(column)
            groups = list(dict.fromkeys(texts[position] for position in positions))
            if not 1 < len(groups) <= len(positions) / 2 or parse_number(groups[0]) is not None:
                continue
            first = min(groups) if "sequence" in groups[0].lower() else groups[0]
            own = [position for position in positions if texts[position] == first]
            if len({self._rows.seconds[position] for position in own}) > 0.9 * len(own) > 1:
                self._notes.warn(f"only the rows of {quoted(first)} were read, of {listed(groups)}")
                return own
        return positions

    def _check_repeat(
        self, start: float, positions: list[int], values: Mapping[int, float]
    ) -> None:
        moment = EPOCH + timedelta(seconds=start) if self._rows.is_dated else None
        if moment and len(positions) == 2 and time_stamps.may_be_clock_change(moment):
            self._notes.warn(
                f"an hour of {spoken(moment)[:-6]} comes twice, as when the clocks go back, "
                "and got the mean of both"
            )
        elif len({values[position] for position in positions}) > 1:
            cause = f"its time was given before, at {self._table.place(positions[0])}"
            raise InputError(f"{self._table.place(positions[1])}: {cause}, with another value")

    def _note_gaps(
        self,
        starts: Sequence[float],
        lengths: Sequence[float],
        rows: Mapping[float, list[int]],
        column: ValueColumn,
    ) -> None:
        """A step that is longer than its neighbours is a gap, or the hour that spring skips."""
        steps = [b - a for a, b in pairwise(starts)]
        gaps = []
        for at, step in enumerate(steps):
            beside = steps[max(at - 1, 0) : at] + steps[at + 1 : at + 2]
            usual = lengths[at] or max(beside, default=step)
            moment = EPOCH + timedelta(seconds=starts[at] + usual)
            if step > usual and not (
                step - usual == 3600 and time_stamps.may_be_clock_change(moment)
            ):
                gaps.append((step - usual, moment, rows[starts[at]][0]))
        if gaps:
            length, moment, position = max(gaps)
            place = self._table.place(position, column.at) + and_more(len(gaps))
            cause = f"values are missing for {length / 3600:.3g} h from {spoken(moment)}"
            self._notes.warn(f"{place}: {cause}, so the one before holds")

"""When each row of a table of the grid's data begins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import cached_property, partial
from itertools import accumulate

from fjsp_desktop.files.cells import parse_cell, parse_number
from fjsp_desktop.files.dates import SPREADSHEET_ZERO, DateOrder
from fjsp_desktop.files.grid import time_stamps
from fjsp_desktop.files.grid.grid_table import GridTable
from fjsp_desktop.files.grid.time_stamps import Stamp, parse_stamp, time_of_day
from fjsp_desktop.files.shops.header_parsing import named_time_unit, parse_header
from fjsp_desktop.files.shops.read_options import Notes
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import InputError, Units

EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class TimeOptions:
    """How times are read. `time_zone` is the shop's; the computer's if empty."""

    time_zone: str = ""
    decimal: str = ""
    date_order: DateOrder | None = None


class RowTimes:
    """A table's times on the shop's clock. Rows count from the first that holds data."""

    def __init__(self, table: GridTable, units: Units, options: TimeOptions, notes: Notes) -> None:
        self._table, self._units, self._options, self._notes = table, units, options, notes

    @cached_property
    def is_dated(self) -> bool:
        """Whether the rows have dates, and not times after the plan's start."""
        return self._table.date_column is not None or bool(self._numbered_stamps)

    @cached_property
    def seconds(self) -> dict[int, float]:
        """Each timed row's seconds: since 1970 if dated, or else since the plan's start."""
        table = self._table
        if not self.is_dated:
            column = (
                table.number_column if table.number_column is not None else table.clock_columns[0]
            )
            unit = named_time_unit(
                parse_header(table.headers[column]).unit or table.headers[column]
            )
            units = replace(self._units, seconds=unit[1]) if unit else self._units
            cells = [parse_cell(t, units, self._options.decimal) for t in table.texts(column)]
            found = {
                at: cell * units.seconds for at, cell in enumerate(cells) if type(cell) is float
            }
            self._refuse_untimed(found, column)
            return found
        column = table.date_column if table.date_column is not None else table.number_column or 0
        stamps = self._numbered_stamps or self._stamps(column)
        self._refuse_untimed(stamps, column)
        headers = [*(table.headers[c] for c in (column, *table.clock_columns[:1])), table.title]
        usual = next(filter(None, map(time_stamps.header_zone, headers)), None)
        own = list(stamps.values())
        zone = time_stamps.time_zone(self._options.time_zone)
        is_entso_e = "MTU" in table.headers[column]
        likely = DateOrder.DAY_FIRST if is_entso_e else self._options.date_order
        first = table.texts(column)[min(stamps)]
        order = time_stamps.date_order(own, first, likely, partial(table.place, 0))
        if (usual or own[0].zone) and not self._options.time_zone:
            cause = f"its times were placed in this computer's time zone, {zone.key}"
            self._notes.doubt(cause, "if the shop is elsewhere, add --time-zone NAME")
        moments = time_stamps.on_wall_clock(own, usual, zone, order)
        return {
            at: (moment - EPOCH).total_seconds() for at, moment in zip(stamps, moments, strict=True)
        }

    @cached_property
    def clocks(self) -> dict[int, timedelta]:
        """Each row's time of day. The steps of a day may be numbered, from 0 or from 1."""
        column = self._table.clock_columns[0]
        texts = dict(enumerate(self._table.texts(column)))
        if not (numbers := {at: int(t) for at, t in texts.items() if t.isdecimal() and len(t) < 4}):
            return {at: clock for at, t in texts.items() if (clock := time_of_day(t)) is not None}
        first = min(*numbers.values(), 1)
        most = max(numbers.values()) - first
        lengths = (30,) if "settlement" in self._table.headers[column].lower() else (60, 30, 15)
        minutes = next((length for length in lengths if most * length < 25 * 60), 5)
        return {at: timedelta(minutes=(n - first) * minutes) for at, n in numbers.items()}

    @property
    def gives_ends(self) -> bool:
        """Whether each row's time is the end of its step, as under `Hour ending`."""
        table = self._table
        clocks = [c for c in table.clock_columns[:1] if ":" in table.texts(c)[0]]
        column = clocks[0] if clocks else table.date_column
        return column is not None and table.is_end(column)

    def stated_length(self, position: int) -> float:
        """The seconds from a row's start to its end; 0 if it gives no end."""
        table = self._table
        if table.date_column is None or table.end_column is None:
            return 0.0
        cells = table.sheet.rows[table.rows[position]]
        texts = (table.sheet.text(cells[c]) for c in (table.date_column, table.end_column))
        start, end = map(parse_stamp, texts)
        if not (start and end):
            return 0.0
        days = (end.days[order] - day for order, day in start.days.items() if order in end.days)
        lengths = [(own + end.clock - start.clock).total_seconds() for own in days]
        return min((length for length in lengths if length > 0), default=0.0)

    def _stamps(self, column: int) -> dict[int, Stamp]:
        """The time of day and the zone may have columns of their own."""
        table = self._table
        texts = table.texts(column)
        stamps = {at: stamp for at, text in enumerate(texts) if (stamp := parse_stamp(text))}
        if table.clock_columns and not any(stamp.clock for stamp in stamps.values()):
            days = list(accumulate(texts, _or_above))
            clocks = self._clocks_on(days)
            dated = ((at, parse_stamp(days[at])) for at in clocks)
            stamps = {at: stamp._replace(clock=clocks[at]) for at, stamp in dated if stamp}
        if table.zone_column is None or time_stamps.header_zone(table.headers[column]):
            return stamps
        zones = [time_stamps.fixed_zone(text.lower()) for text in table.texts(table.zone_column)]
        return {at: stamp._replace(zone=stamp.zone or zones[at]) for at, stamp in stamps.items()}

    def _clocks_on(self, days: Sequence[str]) -> dict[int, timedelta]:
        """A day on which the clocks change numbers 23 or 25 hours' worth of steps."""
        table, clocks = self._table, dict(self.clocks)
        if not table.texts(table.clock_columns[0])[0].isdecimal():
            return clocks
        zone, last = time_stamps.time_zone(self._options.time_zone), dict[str, timedelta]()
        for at, clock in clocks.items():
            last[days[at]] = max(clock, last.get(days[at], clock))
        for at, clock in clocks.items():
            if last[days[at]] // timedelta(hours=1) != 23 and (stamp := parse_stamp(days[at])):
                own = (time_stamps.on_clock_change(day, clock, zone) for day in stamp.days.values())
                clocks[at] = next((changed for changed in own if changed != clock), clock)
        return clocks

    @cached_property
    def _numbered_stamps(self) -> dict[int, Stamp]:
        """Unix times, and a spreadsheet's dates that lost their format."""
        column = self._table.number_column
        numbers = dict(enumerate(map(parse_number, self._table.texts(column))))
        if not (own := {at: number for at, number in numbers.items() if number is not None}):
            return {}
        low, high = min(own.values()), max(own.values())
        has_fractions = any(number % 1 for number in own.values())
        for zero, seconds, zone, fits in (
            (EPOCH, 1, UTC, 1e9 < low <= high < 4e9),
            (EPOCH, 1e-3, UTC, 1e12 < low <= high < 4e12),
            (SPREADSHEET_ZERO, 86400, None, 4e4 < low <= high < 6e4 and has_fractions),
        ):
            if fits:
                moments = {
                    at: zero + timedelta(minutes=round(n * seconds / 60)) for at, n in own.items()
                }
                return {
                    at: Stamp(
                        dict.fromkeys(DateOrder, m.date()),
                        timedelta(hours=m.hour, minutes=m.minute),
                        zone,
                    )
                    for at, m in moments.items()
                }
        return {}

    def _refuse_untimed(self, timed: Mapping[int, object], column: int) -> None:
        """Remarks and totals may follow the last time, and the header may come again."""
        table, texts = self._table, self._table.texts(column)
        for position in range(max(timed, default=0) + 1):
            if position not in timed and not (
                texts[position] and texts[position] in table.headers[column]
            ):
                cause = f"{quoted(texts[position])} is no time; write one like 2027-03-05 14:00"
                raise InputError(f"{table.place(position, column)}: {cause}")
        if (after := max(timed) + 1) < len(texts):
            self._notes.warn(
                f"{table.place(after)}: all from here on has no time, and was left out"
            )


def _or_above(above: str, text: str) -> str:
    return text or above

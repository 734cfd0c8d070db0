"""Where a publisher's download, or any table of times and values, has its columns."""

import re
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from statistics import median
from typing import NamedTuple

from fjsp_desktop.files.cells import decimal_mark, means_cannot_run, parse_number, reads_two_ways
from fjsp_desktop.files.dates import SPREADSHEET_ZERO
from fjsp_desktop.files.grid.table_shapes import with_row_for_each_time
from fjsp_desktop.files.grid.time_stamps import fixed_zone, header_zone, parse_stamp, time_of_day
from fjsp_desktop.files.grid.value_units import (
    Quantity,
    ValueUnit,
    is_unit_or_currency,
    parse_unit,
    quantity_of,
)
from fjsp_desktop.files.shops.header_parsing import parse_header, words
from fjsp_desktop.files.shops.limits import check_count
from fjsp_desktop.files.shops.roles import Role
from fjsp_desktop.files.shops.sheets.cell_grid import Sheet
from fjsp_desktop.files.shops.wording import column_letter
from fjsp_desktop.model import InputError

MOST_STEPS = 250_000
_ROWS_SEARCHED = 200
_NO_DATA = "no row has a time and a value; a grid's table is headed start, carbon, price"
_NO_VALUE = re.compile(r"n/e|#[a-z/0]+[!?]?|nd", re.IGNORECASE)
_OF_STARTS = {"start", "from", "begin", "von", "ab", "beginn", "début"}
_OF_ENDS = {"end", "ending", "to", "until", "bis", "ende", "fin"}
_OF_DATES = {"date", "datum", "fecha", "day", "tag"}
_DAY_COUNT = re.compile(r"([45]\d{4})(?:\.0+)?")
_OF_HOURS = {"hour", "hr", "he", "stunde", "heure", "hora", "ora"}
_OF_PERIODS = {"period", "periode", "periodo", "interval", "quarter", "viertelstunde"}
_WITH_UNIT = re.compile(r"([€$£¥]?) ?([-+−]?[\d.,]*\d) ?(\D.{0,24})?")
_PLAIN_WORDS = {"value", "wert", "valeur", "valor", "actual", "forecast"}
_OF_DAYS = {"day", "days", "weekday", "weekdays", "tag", "tage", "jours"}


class ValueColumn(NamedTuple):
    """A column of numbers, and what is said of them. `about` is its header with any unit beside."""

    at: int
    name: str
    quantity: Quantity | None
    unit: ValueUnit | None
    about: str


@dataclass(frozen=True)
class GridTable:
    """`rows` are the sheet's rows of data. `name` says where they came from.

    `title` is all that stands above the headers.
    """

    sheet: Sheet
    name: str
    headers: list[str]
    rows: list[int]
    title: str

    @staticmethod
    def find(sheets: list[Sheet], name: str) -> "GridTable":
        """The first sheet that has rows with a time and a number."""
        for sheet in map(with_row_for_each_time, sorted(sheets, key=lambda own: own.hidden)):
            searched = range(min(len(sheet.rows), _ROWS_SEARCHED))
            first = next((row for row in searched if _is_data(sheet.filled(row))), None)
            if first is not None:
                check_count(len(sheet.rows) - first, MOST_STEPS, "rows")
                rows = [
                    r for r in range(first, len(sheet.rows)) if any(c != "" for c in sheet.rows[r])
                ]
                headers, title = _headers(sheet, first)
                return GridTable(sheet, name, headers, rows, title)
        raise InputError(_NO_DATA)

    def texts(self, column: int | None) -> list[str]:
        """A column's cell on each row; all empty where there is no such column."""
        if column is None:
            return [""] * len(self.rows)
        texts = [self.sheet.text(self.sheet.rows[row][column]) for row in self.rows]
        return list(map(_spelt_day, texts)) if self._is_headed(column, _OF_DATES) else texts

    def place(self, position: int, column: int | None = None) -> str:
        """A row or a cell as messages name it."""
        return self.sheet.place(self.rows[position], column)

    @cached_property
    def date_column(self) -> int | None:
        """That of the steps' beginnings, in UTC if there is a choice."""
        dated = [column for column, text in self._first.items() if parse_stamp(text)]
        return min(
            dated, key=lambda c: (self.is_end(c), not header_zone(self.headers[c])), default=None
        )

    @cached_property
    def clock_columns(self) -> list[int]:
        """Those with a time of day and no date, or with the number of a day's hour."""
        found = [
            column
            for column, text in self._first.items()
            if (not parse_stamp(text) and time_of_day(text) is not None)
            or (text.isdecimal() and self.numbers_a_days_steps(column))
            or self._bounds_a_tariffs_periods(column)
        ]
        return sorted(found, key=self.is_end)

    @cached_property
    def end_column(self) -> int | None:
        """That of the steps' ends, in a table that dates both."""
        dated = (column for column, text in self._first.items() if parse_stamp(text))
        return next((c for c in dated if c != self.date_column and self.is_end(c)), None)

    @cached_property
    def zone_column(self) -> int | None:
        """That in which each row names its time zone."""
        named = (c for c, text in self._first.items() if fixed_zone(text.lower()))
        return next((c for c in named if "zone" in self.headers[c].lower()), None)

    @cached_property
    def days_column(self) -> int | None:
        """That of a tariff's weekdays."""
        named = (c for c in range(len(self.headers)) if self._is_headed(c, _OF_DAYS))
        return next((c for c in named if parse_number(self._first.get(c, "")) is None), None)

    @cached_property
    def number_column(self) -> int | None:
        """That of the times, in a table that counts them in plain numbers."""
        if self.date_column is not None or self.clock_columns or self.days_column is not None:
            return None
        numbers = [c for c, text in self._first.items() if parse_number(text) is not None]
        if not numbers:
            raise InputError(_NO_DATA)
        named = [
            c for c in numbers if parse_header(self.headers[c]).role in (Role.START, Role.TIME)
        ]
        return (named or numbers)[0]

    @cached_property
    def values(self) -> list[ValueColumn]:
        """The columns that may hold carbon or prices."""
        timing = (self.date_column, self.number_column, *self.clock_columns)
        columns = [
            column
            for column in range(len(self.headers))
            if column not in timing
            and any(parse_number(_without_unit(t)[0]) is not None for t in self.texts(column))
        ]
        found = [self._value_column(column) for column in columns]
        if any(column.quantity for column in found):
            return found
        # Where no header tells, the title or the file's name may.
        plain = [c for c in columns if len(columns) == 1 or self._is_headed(c, _PLAIN_WORDS)]
        hint = f"{self.title} {self.sheet.name} {self.name}"
        return [self._value_column(column, hint * (column in plain)) for column in columns]

    def is_end(self, column: int) -> bool:
        """Whether a column's header says that its times end their steps."""
        return self._is_headed(column, _OF_ENDS)

    def numbers(self, column: int, decimal: str) -> list[float | str | None]:
        """A column's numbers, `None` where a value is missing, and any other text as it is."""
        texts = self.texts(column)
        usual = "," if self.sheet.separator == ";" and any("," in t for t in texts) else ""
        bare = [_without_unit(text)[0] for text in set(texts)]
        mark = decimal or decimal_mark(bare) or usual or _mark_by_size(bare)

        def number(text: str) -> float | str | None:
            found = parse_number(_without_unit(text)[0], mark if self.sheet.separator else "")
            if found is not None:
                return found
            return None if means_cannot_run(text) or _NO_VALUE.fullmatch(text) else text

        known = {text: number(text) for text in set(texts)}
        return [known[text] for text in texts]

    @cached_property
    def _first(self) -> dict[int, str]:
        """Each column's first cell that holds something, among the first rows."""
        rows = [self.sheet.filled(row) for row in self.rows[:3]]
        first = {column: text for row in rows[::-1] for column, text in row.items()}
        return {
            column: _spelt_day(text) if self._is_headed(column, _OF_DATES) else text
            for column, text in sorted(first.items())
        }

    def _value_column(self, column: int, hint: str = "") -> ValueColumn:
        header = self.headers[column]
        currencies = [text for text in self._first.values() if is_unit_or_currency(text)]
        beside = _without_unit(self._first.get(column, ""))[1] or "".join(currencies[:1])
        about = " ".join(filter(None, (header, beside, hint)))
        unit = parse_unit(about)
        quantity = unit.quantity if unit else quantity_of(about)
        if unit is None and quantity and (titled := parse_unit(self.title)):
            unit = titled if titled.quantity == quantity else None
        return ValueColumn(
            column, header or f"column {column_letter(column)}", quantity, unit, about
        )

    def _bounds_a_tariffs_periods(self, column: int) -> bool:
        is_tariff = self.date_column is None and self.days_column is not None
        is_value = quantity_of(self.headers[column]) is not None
        return is_tariff and not is_value and self._is_headed(column, _OF_STARTS | _OF_ENDS)

    def numbers_a_days_steps(self, column: int) -> bool:
        """Whether a column's header says that it numbers the hours or periods of a day."""
        if self.date_column is not None:
            return self._is_headed(column, _OF_HOURS | _OF_PERIODS)
        is_daily = self.days_column is not None or len(self.rows) == 24
        return is_daily and self._is_headed(column, _OF_HOURS)

    def _is_headed(self, column: int, among: set[str]) -> bool:
        return not among.isdisjoint(words(self.headers[column]))


def _without_unit(text: str) -> tuple[str, str]:
    """The number and the unit of `23.86 EUR`, `$0.12` or `12 ct/kWh`."""
    match = _WITH_UNIT.fullmatch(text)
    if match and is_unit_or_currency(unit := match[1] + (match[3] or "")):
        return match[2], unit
    return text, ""


def _spelt_day(text: str) -> str:
    """A spreadsheet's count of days as a date. Any other text stays."""
    match = _DAY_COUNT.fullmatch(text)
    return f"{SPREADSHEET_ZERO + timedelta(days=int(match[1])):%Y-%m-%d}" if match else text


def _mark_by_size(texts: list[str]) -> str:
    """Beside 950 and 987, `1,104` is over a thousand. Empty if no other values say so."""
    if not (doubtful := [text for text in texts if reads_two_ways(text)]):
        return ""
    others = [abs(n) for t in texts if not reads_two_ways(t) and (n := parse_number(t)) is not None]
    as_decimals = median(abs(parse_number(text) or 0.0) for text in doubtful)
    if not others or median(others) < as_decimals * 1000**0.5:
        return ""
    return "." if "," in doubtful[0] else ","


def _is_data(cells: dict[int, str]) -> bool:
    texts = list(cells.values())
    numbers = sum(parse_number(_without_unit(text)[0]) is not None for text in texts)
    if len(texts) > 1 and any(parse_stamp(text) for text in texts):
        return numbers > 0 or parse_stamp(texts[0]) is not None
    has_clock = any(time_of_day(text) is not None for text in texts)
    is_all_week = len(texts) == 2 and re.fullmatch(r"(?i)mon.*sun\w*|all|daily|every day", texts[0])
    return numbers > 1 or (numbers == 1 and bool(has_clock or is_all_week))


def _headers(sheet: Sheet, first: int) -> tuple[list[str], str]:
    """The row above the data, joined to the one above it where that is as wide; and the title."""
    every = [cells for row in range(first) if (cells := sheet.filled(row))]
    above = every[-2:]
    if len(above) == 2 and len(above[0]) < max(len(above[1]), 2):
        above = above[1:]
    width = range(len(sheet.rows[first]))
    headers = [" ".join(cells[column] for cells in above if column in cells) for column in width]
    titles = every[: len(every) - len(above)]
    return headers, " ".join(text for cells in titles for text in cells.values())[:1000]

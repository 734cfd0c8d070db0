"""The cells that may hold a date in place of a time."""

import contextlib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property, partial

import numpy as np

from fjsp_desktop.files.cells import parse_cell, parse_number
from fjsp_desktop.files.dates import (
    SPREADSHEET_ZERO,
    Dated,
    DateOrder,
    both_ways,
    date_readings,
    is_dotted,
    proven_orders,
    spoken_day,
)
from fjsp_desktop.files.shops.header_phrases import split_words
from fjsp_desktop.files.shops.read_options import DATES_FLAG, AmbiguityError, Notes, ReadOptions
from fjsp_desktop.files.shops.reading.number_columns import ColumnSlice, NumberReader
from fjsp_desktop.files.shops.roles import Content, Role, field_roles
from fjsp_desktop.files.shops.sheets.cell_grid import UNCALCULATED
from fjsp_desktop.files.shops.tables.source_table import Cells, Table
from fjsp_desktop.files.shops.vocabulary import Sense
from fjsp_desktop.files.shops.wording import quoted
from fjsp_desktop.model import FIELDS, Field, InputError
from fjsp_desktop.model.fields import ValueKind
from fjsp_desktop.model.problems import cell_fault, moment_fault

_MIDNIGHT = re.compile(r"(?i)[ t](?:0?0:00:00(?:\.0+)?z?|12:00:00 ?am)$")
_WITH_DATES = (Content.DOWNTIME, Content.HOLIDAYS, Content.SETTINGS)
_SERIAL_DATES = ((40_000, 60_000), (20_000_101, 21_000_101))
"""Where a spreadsheet's count of days lies, and where a date like 20270305 does."""


def _as_date(number: float, may_count_days: bool) -> str:
    """The date that a number stands for; empty if it is none of these years."""
    if may_count_days and 45_000 <= number < 50_000:
        moment = SPREADSHEET_ZERO + timedelta(minutes=round(number * 24 * 60))
        return moment.isoformat(" ", "minutes").removesuffix(" 00:00")
    with contextlib.suppress(ValueError):
        if _SERIAL_DATES[1][0] <= number < _SERIAL_DATES[1][1] and not number % 1:
            return datetime.strptime(f"{number:.0f}", "%Y%m%d").date().isoformat()
    return ""


def _is_foreign(source: ColumnSlice) -> bool:
    table = source.table
    return not (
        table.is_own_long_layout or table.is_own_wide_layout or table.is_sure(source.column)
    )


def _without_midnights(texts: list[str]) -> list[str]:
    """A database adds 00:00:00 to each date of a column that has no times of day."""
    days = [_MIDNIGHT.sub("", text) for text in texts]
    is_bare = all(
        day != text and date_readings(day) for day, text in zip(days, texts, strict=True) if text
    )
    return days if is_bare else texts


class DateReader:
    """Reads dates under the one order of day and month that the user or the file gives."""

    def __init__(
        self, tables: Sequence[Table], options: ReadOptions, numbers: NumberReader, notes: Notes
    ) -> None:
        self._tables, self._options, self._numbers, self._notes = tables, options, numbers, notes
        self._said: set[str] = set()

    def date(self, text: str, place: Callable[[], str]) -> Dated | None:
        """The date in a text, if it is one. One that reads two ways is asked about."""
        if not (found := date_readings(text)):
            return None
        if is_dotted(text) and self._options.date_order is None:
            found = (
                dict.fromkeys(DateOrder, found[DateOrder.DAY_FIRST]) if len(found) > 1 else found
            )
        if len(set(found.values())) > 1 and self._order is None:
            days = " or ".join(spoken_day(dated.day) for dated in found.values())
            raise AmbiguityError(f"{place()}: {quoted(text)} may be {days}", DATES_FLAG)
        dated = found.get(self._order or DateOrder.DAY_FIRST) or next(iter(found.values()))
        if self._order and self._order not in found:
            self.say("order", place, f"{quoted(text)} cannot be {self._order}, unlike the rest")
        if dated.zone:
            self.say("zone", place, "time zones were left out: all times are the shop's own clock")
        return dated

    def times(self, source: ColumnSlice) -> Cells:
        """Times in the shop's unit, of which a bad one is refused: the editor could not mend it."""
        found = self._cells(source)
        for position, cell in enumerate(found):
            if cause := cell_fault(cell):
                raise InputError(f"{source.place(position)}: {cause}")
        return found

    def of_jobs(self, source: ColumnSlice, field: Field) -> Cells:
        """Release or due times, each a time or a date. The editor asks about doubtful ones."""
        texts = source.table.names(source.column).take(source.rows)
        texts = replace(texts, values=self._spelt_dates(source, texts.values))
        if field == Field.DUE and _is_foreign(source):
            texts = replace(texts, values=_without_midnights(texts.values))
        is_word = texts.where(lambda t: t != UNCALCULATED and isinstance(parse_cell(t), str))
        found = np.full(len(source.rows), None, object)
        words = np.full(len(texts.values), None, object)
        for code, first in zip(*np.unique(texts.codes, return_index=True), strict=True):
            if is_word[first]:
                words[code] = self._moment(texts.values[code], field, partial(source.place, first))
        found[is_word], rest = words[texts.codes[is_word]], np.flatnonzero(~is_word)
        rest = rest[texts.where(bool)[rest]]
        found[rest] = self._cells(source.part(rest), signed=FIELDS[field].may_be_negative)
        self.doubt_serials(source.part(rest))
        return found

    def say(self, kind: str, place: Callable[[], str], text: str) -> None:
        """Warn at the first place of each kind."""
        if kind not in self._said:
            self._said.add(kind)
            self._notes.warn(f"{place()}: {text}")

    def _spelt_dates(self, source: ColumnSlice, texts: list[str]) -> list[str]:
        """Dates that came as numbers: SAP's 20270305, or a spreadsheet's count of days."""
        table, header = source.table, source.table.headers[source.column]
        if header.unit or not _is_foreign(source):
            return texts
        numbers = [parse_number(text) if text else 0.0 for text in texts]
        says_date = any(word.sense == Sense.DATE for word in split_words(header.text))
        dates = [_as_date(number, says_date) if number else "" for number in numbers]
        if not any(dates) or any(n != 0 and not d for n, d in zip(numbers, dates, strict=True)):
            return texts
        at = dates.index(max(dates))
        cause = f"{table.column_name(source.column)} was read as dates, {texts[at]} as {dates[at]}"
        flag = f'if it holds times, add --unit "{table.column_key(source.column)}=min"'
        self._notes.doubt(f"{table.where}: {cause}", flag)
        return dates

    def _cells(self, source: ColumnSlice, *, signed: bool = False) -> Cells:
        return self._numbers.times(source, source.table.headers[source.column].unit, signed=signed)

    def _moment(self, text: str, field: Field, place: Callable[[], str]) -> object:
        if self._options.unfinished and self._order is None and both_ways(text):
            return text
        if (dated := self.date(text, place)) is None:
            if not self._options.unfinished:
                raise InputError(f"{place()}: {moment_fault(quoted(text)[1:-1], True)}")
            self.say("fault", place, moment_fault(quoted(text)[1:-1], True))
            return text
        if field == Field.DUE and dated.clock is None:
            self.say("due", place, "a due date without a time of day means the end of that day")
        return dated.moment(closing=field == Field.DUE)

    def doubt_serials(self, source: ColumnSlice) -> None:
        """Warn if all of a column's numbers look like dates that lost their format."""
        texts = source.table.names(source.column).take(source.rows).values
        numbers = [number for number in map(parse_number, texts) if number is not None]
        for low, high in _SERIAL_DATES if numbers else ():
            if low <= min(numbers) and max(numbers) <= high:
                self._notes.warn(
                    f"{source.table.where}: {source.table.column_name(source.column)} was read as "
                    "times after the plan's start; if it holds dates, write them like 2027-03-05"
                )

    @cached_property
    def _order(self) -> DateOrder | None:
        if self._options.date_order:
            return self._options.date_order
        orders = proven_orders(
            text
            for table in self._tables
            for column, role in enumerate(table.roles)
            if role in field_roles(ValueKind.MOMENT)
            or (table.content in _WITH_DATES and role != Role.MACHINE)
            for text in table.names(column).values
        )
        return next(iter(orders)) if len(orders) == 1 else None

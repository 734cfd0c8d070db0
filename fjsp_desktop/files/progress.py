"""Progress tables: what the floor reports as done, running or not started."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from fjsp_desktop.files.cells import decimal_mark, parse_cell, parse_number, trim
from fjsp_desktop.files.dates import DateOrder, date_readings, parse_clock, proven_orders
from fjsp_desktop.files.shops.header_parsing import parse_header, words
from fjsp_desktop.files.shops.limits import MOST_BYTES, check_bytes
from fjsp_desktop.files.shops.read_options import Notes
from fjsp_desktop.files.shops.sheets.cell_grid import Sheet
from fjsp_desktop.files.shops.sheets.delimited import read_delimited
from fjsp_desktop.files.shops.shop_reader import errors_naming, load_sheets
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.model.identity import present_names
from fjsp_desktop.model.problems import cell_fault
from fjsp_desktop.timing.reports import ProgressError, Report, Status

_HEADERS = {
    "job": "job",
    "operation": "operation",
    "status": "status, state, progress, operation status",
    "machine": "machine, actual machine",
    "start": "start, started, actual start",
    "end": "end, ended, finished, actual end, actual finish",
    "remaining": "remaining, time remaining, remaining time, time left",
    "quantity_done": "quantity done, qty done, pieces done, completed qty, yield",
}
_COLUMNS = {name: column for column, names in _HEADERS.items() for name in names.split(", ")}
_STATUS_WORDS = {
    Status.DONE: "done, finished, complete, completed, closed",
    Status.RUNNING: "running, started, in progress, in process, work in progress, active",
    Status.NOT_STARTED: "not started, notstarted, open, pending, waiting, planned, released, ready",
}
_STATUSES = {word: status for status, names in _STATUS_WORDS.items() for word in names.split(", ")}
_HEADER_ROWS = 12


class ProgressRow(NamedTuple):
    """A row's texts by the columns' own names, such as `status`, and where it stands."""

    place: str
    cells: Mapping[str, str]


def read_progress_rows(path: Path, encoding: str = "") -> list[ProgressRow]:
    """The rows of a text file, or of a workbook's first sheet that holds progress."""
    with errors_naming(path):
        rows = _rows(load_sheets(path, encoding, Notes()))
    return [row._replace(place=f"{path}: {row.place}") for row in rows]


def pasted_progress_rows(text: str) -> list[ProgressRow]:
    """The rows of a table that was copied with its headers."""
    check_bytes(len(text), MOST_BYTES, "the text takes")
    return _rows([read_delimited(text)] if text.strip() else [])


def progress_rows_of(records: Iterable[Mapping[str, object]]) -> list[ProgressRow]:
    """Rows from mappings whose keys are the columns' own names."""
    rows = []
    for number, record in enumerate(records, 1):
        if unknown := sorted(record.keys() - _HEADERS.keys()):
            raise InputError(f"progress row {number}: there is no column “{unknown[0]}”")
        cells = {column: "" if value is None else str(value) for column, value in record.items()}
        rows.append(ProgressRow(f"progress row {number}", cells))
    return rows


class ProgressReader:
    """Turns rows into reports on a shop, as of `now`.

    A row is passed over if its job was cleared away, or if only the `earlier` shop has its
    operation, as when a fresh export leaves finished steps out.
    """

    def __init__(
        self, shop: Shop, now: float, earlier: Shop | None = None, order: DateOrder | None = None
    ) -> None:
        self._shop, self._now, self._earlier, self._order = shop, now, earlier or Shop(), order

    def reports(self, rows: Sequence[ProgressRow]) -> list[Report]:
        """One for each row that counts. Raises `ProgressError`, which names every bad row."""
        texts = {text for row in rows for column, text in row.cells.items() if column in _NUMERIC}
        proven = proven_orders(texts, self._shop.start)
        order = self._order or (next(iter(proven)) if len(proven) == 1 else None)
        found, faults, decimal = [], [], decimal_mark(texts)
        for row in rows:
            try:
                if (operation := self.operation(row)) is not None:
                    found.append(self._report(operation, row, order, decimal))
            except InputError as error:
                place = row.place or f"{row.cells['job']}, operation {row.cells['operation']}"
                faults.append(f"{place}: {error}")
        if faults:
            raise ProgressError(faults)
        return found

    def operation(self, row: ProgressRow) -> int | None:
        """The operation that a row is about; None if the row is passed over."""
        job, label = row.cells.get("job", ""), row.cells.get("operation", "")
        for key in ((job, label), _loose(job, label)):
            if key in self._operations:
                return self._operations[key]
        if _loose(job, label) in self._former or _loose(job, label)[0] in self._cleared:
            return None
        is_known = any(each.name == job for each in self._shop.jobs)
        raise InputError(
            f"{job} has no operation “{label}”" if is_known else f"there is no job “{job}”"
        )

    def _report(
        self, operation: int, row: ProgressRow, order: DateOrder | None, decimal: str
    ) -> Report:
        cells = row.cells
        if (status := _STATUSES.get(" ".join(words(cells.get("status", ""))))) is None:
            raise InputError(
                f"the status “{cells.get('status', '')}” is not done, running or not started"
            )
        machine = None
        if name := cells.get("machine", ""):
            name = present_names(self._shop, self._shop.machines).get(name, name)
            names = [machine.name for machine in self._shop.machines]
            folded = [each.casefold() for each in names]
            if name.casefold() in folded:
                machine = names.index(name) if name in names else folded.index(name.casefold())
            elif name not in self._shop.work_centres:
                raise InputError(f"there is no machine “{name}”")
        is_done = status == Status.DONE
        end = self._moment("end", cells.get("end", ""), order, decimal, is_past=is_done)
        start = self._moment("start", cells.get("start", ""), order, decimal, is_past=True)
        if is_done and ":" in cells.get("start", "") and parse_clock(cells["start"]) is not None:
            start = self._on_a_day_before(start, end)
        remaining = self._amount("remaining", cells.get("remaining", ""), decimal)
        pieces = self._amount("quantity_done", cells.get("quantity_done", ""), decimal)
        return Report(operation, status, machine, start, end, remaining, pieces, row.place)

    def _on_a_day_before(self, start: float | None, end: float | None) -> float | None:
        """A time of day at which finished work began is the last such time before its end."""
        if self._shop.clock is None or start is None or end is None or start <= end:
            return start
        day = timedelta(days=1).total_seconds() / self._shop.units.seconds
        return max(start - math.ceil((start - end) / day) * day, 0.0)

    def _amount(self, column: str, text: str, decimal: str) -> float | None:
        cell = parse_cell(text, self._shop.units, decimal)
        if column == "quantity_done" and cell is not None and parse_number(text, decimal) is None:
            cell = text
        if (cause := cell_fault(cell)) or isinstance(cell, str):
            raise InputError(f"{column.replace('_', ' ')}: {cause}")
        return cell

    def _moment(
        self, column: str, text: str, order: DateOrder | None, decimal: str, *, is_past: bool
    ) -> float | None:
        """A time after the plan's start, or a date. An earlier date counts as the start."""
        clock = self._shop.clock
        if clock is None or parse_number(text, decimal) is not None or not text:
            if clock is None and date_readings(text) and parse_number(text, decimal) is None:
                raise InputError(f"{column}: “{text}” is a date, but the plan has no start date")
            return self._amount(column, text, decimal)
        now = clock.date_of(self._now)
        today = datetime.combine(now, time())
        if (of_day := parse_clock(text)) is not None:
            days = -(today + of_day > now) if is_past else today + of_day <= now
            return max(clock.time_of(today + of_day + timedelta(days=days)), 0.0)
        readings = date_readings(text, today - timedelta(days=6 * is_past))
        if not readings:
            return self._amount(column, text, decimal)
        # Of 03/04 and 04/03, a report on these days means the nearer one.
        dated = readings.get(order) if order else None
        dated = dated or min(readings.values(), key=lambda each: abs(each.day - now.date()))
        moment = dated.moment(closing=column == "end")
        if is_past and dated.clock is None and dated.day == now.date():
            moment = min(moment, now)
        return max(clock.time_of(moment), 0.0)

    @cached_property
    def _operations(self) -> dict[tuple[str, str], int]:
        names = list(_names(self._shop))
        first = {_loose(*name): index for index, name in _first_names(self._shop)}
        exact = {name: index for index, name in enumerate(names)}
        return first | {_loose(*name): index for index, name in enumerate(names)} | exact

    @cached_property
    def _former(self) -> set[tuple[str, str]]:
        return {_loose(*name) for name in _names(self._earlier)}

    @cached_property
    def _cleared(self) -> set[str]:
        return {_loose(job, "")[0] for job in self._shop.cleared_jobs}


_NUMERIC = ("start", "end", "remaining", "quantity_done")


def _names(shop: Shop) -> Iterable[tuple[str, str]]:
    return ((job.name, operation.label) for job in shop.jobs for operation in job.operations)


def _first_names(shop: Shop) -> Iterator[tuple[int, tuple[str, str]]]:
    """What the floor may still call operations that the user renamed, or whose jobs."""
    first = dict(shop.first_names)
    for index, operation in enumerate(shop.operations if first else ()):
        job = shop.jobs[shop.job_of[index]]
        jobs, labels = (job.name, first.get(job.id)), (operation.label, first.get(operation.id))
        yield from ((index, (name, label)) for name in jobs for label in labels if name and label)


def _loose(job: str, label: str) -> tuple[str, str]:
    """A spreadsheet drops the zeros of 0010, and people change case."""
    return job.casefold().lstrip("0"), label.casefold().lstrip("0")


def _rows(sheets: Sequence[Sheet]) -> list[ProgressRow]:
    for sheet in sheets:
        for top in range(min(len(sheet.rows), _HEADER_ROWS)):
            columns = _columns(sheet.filled(top))
            if {"job", "operation", "status"} <= columns.keys():
                rows = ((row, sheet.filled(row)) for row in range(top + 1, len(sheet.rows)))
                # Counting a text file's line breaks for every row would take quadratic time.
                is_plain = not any("\n" in str(cell) for cells in sheet.rows for cell in cells)
                return [
                    ProgressRow(
                        f"line {row + 1}" if is_plain and sheet.separator else sheet.place(row),
                        {
                            name: _with_unit(cells.get(at, ""), unit)
                            for name, (at, unit) in columns.items()
                        },
                    )
                    for row, cells in rows
                    if cells
                ]
    raise InputError("a progress table needs the headers job, operation and status")


def _columns(headers: Mapping[int, str]) -> dict[str, tuple[int, str]]:
    """Each column that is known, with its position and its unit. An exact name goes first."""
    exact: dict[str, tuple[int, str]] = {}
    guessed: dict[str, tuple[int, str]] = {}
    for position, text in headers.items():
        header = parse_header(text)
        role = "operation" if header.role == "step" else header.role
        if name := _COLUMNS.get(" ".join(words(text))) or _COLUMNS.get(
            " ".join(words(header.name))
        ):
            exact.setdefault(name, (position, header.unit if name == "remaining" else ""))
        elif role in ("job", "operation", "machine"):
            guessed.setdefault(str(role), (position, ""))
    return guessed | exact


def _with_unit(text: str, unit: str) -> str:
    return trim(f"{text} {unit}") if parse_number(text) is not None else text

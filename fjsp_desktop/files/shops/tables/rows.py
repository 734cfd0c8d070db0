"""Which rows of a table are operations, and of which job."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from fjsp_desktop.files.cells import means_cannot_run, parse_number
from fjsp_desktop.files.shops.limits import MOST_OPERATIONS, check_count
from fjsp_desktop.files.shops.options import Notes, Role
from fjsp_desktop.files.shops.tables.table import Column, Indices, Mask, Table, number_in_order
from fjsp_desktop.files.shops.vocabulary import Header, is_total, parse_header, rate_unit
from fjsp_desktop.files.shops.wording import and_more, quoted
from fjsp_desktop.shop import InputError

_RATES = (Role.CARBON_RATE, Role.STANDBY_RATE)
_CONTENT = (Role.MACHINE, Role.TIME, Role.MACHINE_TIMES)
_MOST_RATE_ROWS = 100


@dataclass(frozen=True)
class Routes:
    """`rows` are a table's rows of operations, and `operation_at` says which each is about.

    Operations are numbered job by job, in the order in which they run.
    """

    rows: Indices
    operation_at: Indices
    jobs: list[str]
    job_of: Indices
    labels: list[str]
    rate_rows: dict[int, Header]

    def describe(self, operation: int | np.intp) -> str:
        """An operation as messages name it."""
        job, label = self.jobs[self.job_of[operation]], self.labels[operation]
        return f"{quoted(job)[1:-1]}, operation {quoted(label)[1:-1]}"

    def about(self, position: int) -> str:
        """The operation of one of `rows`."""
        return self.describe(self.operation_at[position])

    @property
    def keys(self) -> list[tuple[str, str]]:
        """Each operation's job and label."""
        jobs = (self.jobs[job] for job in self.job_of.tolist())
        return list(zip(jobs, self.labels, strict=True))


def read_routes(table: Table, notes: Notes) -> Routes:
    """The operations of a table. Rows that are none are named in a warning."""
    sorter = _Sorter(table, notes)
    rows, named = sorter.operation_rows()
    if not len(rows):
        raise InputError(f"{table.where}: there are no operations beneath the header")
    jobs = _filled_down(table, sorter.jobs, named, rows, "job")
    check_count(len(jobs.values), MOST_OPERATIONS, "jobs")
    labels, steps = _labels(table, sorter, rows, jobs, notes)
    first, operation_at = number_in_order(jobs.codes * len(steps.values) + steps.codes)
    check_count(len(first), MOST_OPERATIONS, "operations")
    job_of = jobs.codes[first]
    order = _running_order(job_of, [steps[row] for row in first])
    names = _distinct(job_of[order].tolist(), [labels[row] or steps[row] for row in first[order]])
    operation_at = np.argsort(order)[operation_at]
    return Routes(rows, operation_at, jobs.values, job_of[order], names, sorter.rate_rows)


class _Sorter:
    """Tells operations from rate rows, totals, repeated headers, headings and remarks."""

    def __init__(self, table: Table, notes: Notes) -> None:
        self._table, self._notes = table, notes
        self.is_long = Role.MACHINE in table.roles
        keys = [column for role in (Role.OPERATION, Role.STEP) for column in table.all(role)]
        self.label_columns = [column for column in keys if any(table.names(column).values)]
        self.jobs = table.names(table.find(Role.JOB))
        self._labels = table.names(next(iter(self.label_columns), None))
        self._content = [column for role in _CONTENT for column in table.all(role)]
        self.rate_rows: dict[int, Header] = {}

    def operation_rows(self) -> tuple[Indices, Mask]:
        """The rows of operations, and those that may name the job of the rows beneath."""
        table = self._table
        has_job, has_label = self.jobs.where(bool), table.filled(self.label_columns)
        has_content = table.filled(self._content)
        left = (has_job | has_label | has_content) & ~self._repeated_headers()
        left &= ~self._rates(left) & ~self._totals(left & has_content)
        remarks = self._remarks(left, has_content)
        self._leave_out(remarks, "is a remark")
        headings = left & ~remarks & ~has_label & ~has_content
        rows = np.flatnonzero(left & ~remarks & ~headings)
        following = (
            rows[np.minimum(np.searchsorted(rows, np.flatnonzero(headings)), len(rows) - 1)]
            if len(rows)
            else rows
        )
        idle = headings.copy()
        if len(rows):
            is_next = ~has_job[following] & (following > np.flatnonzero(headings))
            is_last = np.diff(following, append=-1) != 0
            idle[headings] = ~(is_next & is_last)
        self._leave_out(idle, "has no operation and no time")
        return rows, has_job & left & ~remarks & ~idle

    def _repeated_headers(self) -> Mask:
        table = self._table
        mask = np.ones(len(table.body), np.bool_)
        for column in [*table.all(Role.JOB), *self.label_columns, *self._content[:1]]:
            header = table.headers[column].text.casefold()
            mask &= table.names(column).where(lambda text, own=header: text.casefold() == own)  # type: ignore[misc]
        return mask

    def _unlabelled(self) -> Mask:
        return self._labels.where(lambda text: means_cannot_run(text) or _is_rate_unit(text))

    def _rates(self, among: Mask) -> Mask:
        if self.is_long:
            return np.zeros_like(among)
        by_job = self.jobs.where(lambda text: parse_header(text).role in _RATES)
        by_label = self._labels.where(_is_rate_label)
        mask = among & (
            by_job & (self._unlabelled() | by_label) | by_label & ~self.jobs.where(bool)
        )
        check_count(int(mask.sum()), _MOST_RATE_ROWS, "rows of rates")
        for row in np.flatnonzero(mask).tolist():
            header, label = parse_header(self.jobs[row] or self._labels[row]), self._labels[row]
            unit = label.strip("()[] ") if _is_rate_unit(label) else header.unit
            self.rate_rows[row] = replace(header, unit=unit)
        return mask

    def _totals(self, among: Mask) -> Mask:
        by_job = self.jobs.where(is_total if self.label_columns else _is_bare_total)
        by_label = self._labels.where(_is_bare_total) & ~self.jobs.where(bool)
        by_label |= self._labels.where(lambda text: text.lower() in ("total", "subtotal", "summe"))
        mask = by_job & self._unlabelled() | by_label
        if self.is_long:
            machines = self._table.names(self._content[0])
            mask &= machines.where(means_cannot_run)
            mask |= machines.where(_is_bare_total) & ~self._labels.where(bool)
        self._leave_out(among & mask, "is a total")
        return mask

    def _remarks(self, left: Mask, has_content: Mask) -> Mask:
        """Comments, and lines such as `Printed:, Monday` that have nothing where times are."""
        mask = left & ~has_content & self.jobs.where(lambda text: text.endswith(":"))
        if (
            comments := left & self.jobs.where(lambda text: re.match(r"#\s*[^\d\s]|//", text))
        ).any():
            for column in self._content[self.is_long :]:
                comments &= ~self._table.names(column).where(lambda t: parse_number(t) is not None)
        return mask | comments

    def _leave_out(self, mask: Mask, cause: str) -> None:
        if len(rows := np.flatnonzero(mask)):
            name = quoted(self.jobs[rows[0]] or self._labels[rows[0]])
            place = self._table.place(rows[0]) + and_more(len(rows))
            self._notes.warn(f"{place}: {name} {cause}, so the row was left out")


def _is_rate_unit(text: str) -> bool:
    return len(text) > 1 and rate_unit(text.strip("()[] ")) is not None


def _is_rate_label(text: str) -> bool:
    header = parse_header(text)
    return header.role in _RATES and header.rank == 0


def _is_bare_total(text: str) -> bool:
    return is_total(text) and parse_header(text).role == Role.IGNORE


def _filled_down(
    table: Table, names: Column[str], named: Mask, rows: Indices, what: str
) -> Column[str]:
    """For each of `rows`, the name in it or in the nearest named row above."""
    named = named & ~names.where(lambda text: text in ('"', "〃"))
    source = np.maximum.accumulate(np.where(named, np.arange(len(named)), -1))[rows]
    if source[0] < 0:
        raise InputError(f"{table.place(rows[0])}: it names no {what}")
    return names.take(source)


def _labels(
    table: Table, sorter: _Sorter, rows: Indices, jobs: Column[str], notes: Notes
) -> tuple[Column[str], Column[str]]:
    """What each row's operation is called, and what tells it from the others of its job."""
    if not sorter.label_columns:
        check_count(len(rows), MOST_OPERATIONS, "operations")
        cause = f"{table.where}: no column names the operation, so each row is its job's next one"
        notes.doubt(cause, "name one with --column HEADER=operation")
        counted = Column.of(map(str, _occurrences(jobs.codes.tolist())))
        return counted, counted
    steps = table.names(sorter.label_columns[-1])
    is_blank = ~steps.where(bool)[rows]
    may_follow = (np.diff(jobs.codes, prepend=-1) == 0) & sorter.is_long
    if len(bare := rows[is_blank & ~may_follow]):
        name = quoted(sorter.jobs[bare[0]]) if sorter.jobs[bare[0]] else "the row"
        raise InputError(
            f"{table.place(bare[0])}: {name} has no operation. Give it one, or begin the row "
            "with “Total”, “Processing rate” or “Standby rate”"
        )
    named = np.zeros(len(table.body), np.bool_)
    named[rows[~is_blank]] = True
    steps = _filled_down(table, steps, named, rows, "operation")
    if len(sorter.label_columns) > 1:
        return table.names(sorter.label_columns[0]).take(rows), steps
    if not sorter.is_long:
        steps = _told_apart(table, rows, jobs, steps, notes)
    return steps, steps


def _told_apart(
    table: Table, rows: Indices, jobs: Column[str], labels: Column[str], notes: Notes
) -> Column[str]:
    """In a wide table, a second `Turning` is another operation, but a second `10` is the same."""
    check_count(len(rows), 2 * MOST_OPERATIONS, "rows of operations")
    texts = [labels.values[code] for code in labels.codes.tolist()]
    counts = _occurrences((jobs.codes * len(labels.values) + labels.codes).tolist())
    if not (again := [position for position, count in enumerate(counts) if count > 1]):
        return labels
    for position in again:
        if not re.search(r"\d", texts[position]):
            texts[position] += f" ({counts[position]})"
    at = again[0]
    outcome = (
        "the rows were merged" if texts[at] == labels[at] else f"it is now {quoted(texts[at])}"
    )
    place = table.place(rows[at]) + and_more(len(again))
    notes.warn(f"{place}: {quoted(jobs[at])} has operation {quoted(labels[at])} again; {outcome}")
    return Column.of(texts)


def _occurrences(keys: list[int]) -> list[int]:
    seen, counts = Counter[int](), []
    for key in keys:
        seen[key] += 1
        counts.append(seen[key])
    return counts


def _running_order(job_of: Indices, labels: list[str]) -> Indices:
    """Job by job: by number where all of a job's labels are numbers, else as they appear."""
    parsed = {label: parse_number(label) for label in set(labels)}
    numbers = np.array([parsed[label] for label in labels], np.float64)
    has_words = np.bincount(job_of, np.isnan(numbers)) > 0
    return np.lexsort((np.where(has_words[job_of], 0, numbers), job_of))


def _distinct(job_of: list[int], labels: list[str]) -> list[str]:
    taken, names = set(zip(job_of, labels, strict=True)), []
    seen = Counter[tuple[int, str]]()
    for key in zip(job_of, labels, strict=True):
        seen[key] += 1
        while seen[key] > 1 and (key[0], f"{key[1]} ({seen[key]})") in taken:
            seen[key] += 1
        names.append(key[1] if seen[key] == 1 else f"{key[1]} ({seen[key]})")
    return names

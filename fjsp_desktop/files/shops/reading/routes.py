"""The jobs and operations that the rows of a table are about, and their order."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.files.cells import parse_number
from fjsp_desktop.files.shops.header_parsing import Header
from fjsp_desktop.files.shops.limits import MOST_OPERATIONS, check_count
from fjsp_desktop.files.shops.read_options import Meaning, Notes
from fjsp_desktop.files.shops.reading.repeated_steps import told_apart
from fjsp_desktop.files.shops.reading.row_classification import RowClassifier
from fjsp_desktop.files.shops.roles import Role
from fjsp_desktop.files.shops.tables.source_table import (
    Column,
    Indices,
    Mask,
    Table,
    number_in_order,
)
from fjsp_desktop.files.shops.wording import and_more, quoted
from fjsp_desktop.model import InputError

_NUMBERED = re.compile(r"(?i)(?:.*[\d_-])?(?:op?|oper|operation|step|s|ag|工序)[ _.-]?(\d{1,6})")
_NUMBER_FIRST = re.compile(r"(\d{1,6})(?:[a-zA-Z]|[ _:-]+\D.*)?")


@dataclass(frozen=True)
class Routes:
    """`rows` are a table's rows of operations, and `operation_at` says which each is about.

    Operations are numbered job by job, in the order in which they run. `machine_rows` each give a
    field of every machine, such as a rate.
    """

    rows: Indices
    operation_at: Indices
    jobs: list[str]
    job_of: Indices
    labels: list[str]
    machine_rows: dict[int, Header]
    has_labels: bool

    @cached_property
    def job_index(self) -> dict[str, int]:
        """Each job's number, by its name."""
        return {name: number for number, name in enumerate(self.jobs)}

    def with_operations(self, operations: Indices) -> "Routes":
        """The routes with the given operations, which may repeat, as numbered steps."""
        job_of = self.job_of[operations]
        labels = list(map(str, _occurrences(job_of.tolist())))
        first = np.searchsorted(operations, self.operation_at).clip(max=len(operations) - 1)
        return replace(self, operation_at=first, job_of=job_of, labels=labels)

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
    classifier = RowClassifier(table, notes)
    rows, named = classifier.operation_rows()
    jobs = _filled_down(table, classifier.jobs, named, rows, "job")
    check_count(len(jobs.values), MOST_OPERATIONS, "jobs")
    labels, steps = _labels(table, classifier, rows, jobs, notes)
    keys = jobs.codes * len(steps.values) + steps.codes
    if classifier.label_columns:
        keys = told_apart(table, rows, jobs, steps, keys, notes)
    first, operation_at = number_in_order(keys)
    check_count(len(first), MOST_OPERATIONS, "operations")
    job_of = jobs.codes[first]
    order = _running_order(job_of, _step_numbers(table, job_of, steps.take(first), notes))
    names = _distinct(job_of[order].tolist(), [labels[row] or steps[row] for row in first[order]])
    operation_at = np.argsort(order)[operation_at]
    about = classifier.machine_rows, bool(classifier.label_columns)
    return Routes(rows, operation_at, jobs.values, job_of[order], names, *about)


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
    table: Table, classifier: RowClassifier, rows: Indices, jobs: Column[str], notes: Notes
) -> tuple[Column[str], Column[str]]:
    """What each row's operation is called, and what tells it from the others of its job."""
    if not classifier.label_columns:
        check_count(len(rows), MOST_OPERATIONS, "operations")
        cause = f"{table.where}: no column names the operation, so each row is its job's next one"
        if _may_list_choices(table, rows, jobs, notes):
            meanings = (Meaning.STEPS, Meaning.ALTERNATIVES)
            if notes.ask(table.where, "a job's rows", meanings) == Meaning.ALTERNATIVES:
                single = Column(["1"], np.zeros(len(rows), np.intp))
                return single, single
        if len(jobs.values) < len(rows):
            notes.doubt(cause, "name one with --column HEADER=operation")
        counted = Column.of(map(str, _occurrences(jobs.codes.tolist())))
        return counted, counted
    steps = table.names(classifier.label_columns[-1])
    is_blank = ~steps.where(bool)[rows]
    may_follow = (np.diff(jobs.codes, prepend=-1) == 0) & classifier.is_long
    if len(bare := rows[is_blank & ~may_follow]):
        name = quoted(classifier.jobs[bare[0]]) if classifier.jobs[bare[0]] else "the row"
        raise InputError(
            f"{table.place(bare[0])}: {name} has no operation. Give it one, or begin the row "
            "with “Total”, “Processing rate” or “Standby rate”"
        )
    named = np.zeros(len(table.body), np.bool_)
    named[rows[~is_blank]] = True
    steps = _filled_down(table, steps, named, rows, "operation")
    if len(classifier.label_columns) > 1:
        labels = table.names(classifier.label_columns[0]).take(rows)
        _doubt_queue_places(table, rows, jobs, labels, steps, notes)
        return labels, steps
    if not classifier.is_long:
        steps = _number_repeats(table, rows, jobs, steps, notes)
    return steps, steps


def _doubt_queue_places(
    table: Table,
    rows: Indices,
    jobs: Column[str],
    labels: Column[str],
    steps: Column[str],
    notes: Notes,
) -> None:
    """In a dispatch list, `Seq` is the place in a machine's queue, and no step of the job."""
    column, machine = table.find(Role.STEP), table.find(Role.MACHINE)
    if column is None or machine is None or table.is_sure(column):
        return
    by_label, by_step = (
        np.array(list(map(parse_number, own.values)), np.float64)[own.codes]
        for own in (labels, steps)
    )
    places = set(zip(table.names(machine).codes[rows].tolist(), by_step.tolist(), strict=True))
    if len(places) < len(rows) or np.isnan(by_label + by_step).any():
        return
    order = np.lexsort((by_label, by_step, jobs.codes))
    falls = (np.diff(by_label[order]) < 0) & (np.diff(jobs.codes[order]) == 0)
    if falls.any():
        first, second = order[falls.argmax() :][:2]
        steps_text = f"{quoted(labels[first])} before {quoted(labels[second])}"
        cause = f"{quoted(jobs[first])} runs {steps_text}, as {table.column_name(column)} says"
        flag = f'if that is the place in a queue, add --column "{table.column_key(column)}=ignore"'
        notes.doubt(f"{table.where}: {cause}", flag, pressing=True)


def _may_list_choices(table: Table, rows: Indices, jobs: Column[str], notes: Notes) -> bool:
    """Rows that go through the machines in the order of their numbers may be no route."""
    if (column := table.find(Role.MACHINE)) is None or len(jobs.values) == len(rows):
        return False
    machines = table.names(column).take(rows)
    found = [re.fullmatch(r"\D*(\d{1,9})", name) for name in machines.values]
    if not notes.read_as.isdisjoint(Meaning.STEPS.rivals) or not all(found):
        return not notes.read_as.isdisjoint(Meaning.STEPS.rivals)
    order = np.argsort(jobs.codes, kind="stable")
    numbers = np.array([int(match[1]) for match in found if match])[machines.codes[order]]
    rises = np.diff(numbers)[np.diff(jobs.codes[order]) == 0] > 0
    return len(rises) > 1 and len(jobs.values) > 1 and bool(rises.all())


def _number_repeats(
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


def _step_numbers(
    table: Table, job_of: Indices, steps: Column[str], notes: Notes
) -> NDArray[np.float64]:
    """Each operation's number, or NaN. That of `OP20` or `20 Turn` needs the role of step."""
    numbers = np.array(list(map(parse_number, steps.values)), np.float64)[steps.codes]
    inner = [_NUMBERED.fullmatch(own) or _NUMBER_FIRST.fullmatch(own) for own in steps.values]
    column = next(iter(table.all(Role.STEP) or table.all(Role.OPERATION)), None)
    if column is None or not all(inner) or table.is_own_long_layout or not np.isnan(numbers).any():
        return numbers
    own = np.array([float(match[1]) for match in inner if match])[steps.codes]
    if table.roles[column] == Role.STEP and column in table.chosen:
        return own
    by_job, by_number = np.argsort(job_of, kind="stable"), _running_order(job_of, own)
    if len(odd := np.flatnonzero(by_job != by_number)):
        both = f"{quoted(steps[by_job[odd[0]]])} before {quoted(steps[by_number[odd[0]]])}"
        flag = f'if their numbers give the order, add --column "{table.column_key(column)}=step"'
        notes.doubt(f"{table.where}: operations run as listed, so {both}", flag, pressing=True)
    return numbers


def _running_order(job_of: Indices, numbers: NDArray[np.float64]) -> Indices:
    """Job by job: by number where all of a job's operations have one, else as they appear."""
    has_words = np.bincount(job_of, np.isnan(numbers)) > 0
    order: Indices = np.lexsort((np.where(has_words[job_of], 0, numbers), job_of))
    return order


def _distinct(job_of: list[int], labels: list[str]) -> list[str]:
    taken, names = set(zip(job_of, labels, strict=True)), []
    seen = Counter[tuple[int, str]]()
    for key in zip(job_of, labels, strict=True):
        seen[key] += 1
        while seen[key] > 1 and (key[0], f"{key[1]} ({seen[key]})") in taken:
            seen[key] += 1
        names.append(key[1] if seen[key] == 1 else f"{key[1]} ({seen[key]})")
    return names

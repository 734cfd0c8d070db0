"""A schedule as rows of bars, in plan time. Nothing here knows of pixels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.app.chart.bar_labels import names_within_centres, short_names
from fjsp_desktop.app.chart.colouring import ColourBy, Colouring, colourings
from fjsp_desktop.app.chart.time_axis import closed_hours
from fjsp_desktop.model import TOLERANCE, Pin, Shop, SpanKind
from fjsp_desktop.model.edits import set_pins
from fjsp_desktop.model.identity import NEW, TimeMap, match
from fjsp_desktop.model.spans import within
from fjsp_desktop.results import NamedSchedule
from fjsp_desktop.results.answers import Delays, work_centres
from fjsp_desktop.results.answers.energy import switch_offs
from fjsp_desktop.results.comparison import moves
from fjsp_desktop.results.wording import TimeFormat, one_line
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.critical_path import critical_path
from fjsp_desktop.timing.pins import kept_pins, user_pins, without_user_pins
from fjsp_desktop.timing.segments import SegmentKind


class Rows(StrEnum):
    """What a row of the chart stands for."""

    MACHINES = "Machine"
    JOBS = "Job"


class Change(IntEnum):
    """How an operation differs in the other schedule."""

    NONE = 0
    TIME = 1
    MACHINE = 2
    MISSING = 3


class Intervals(NamedTuple):
    """Time intervals in rows. `owners` gives the operation, machine or job of each."""

    owners: NDArray[np.intp]
    rows: NDArray[np.intp]
    starts: NDArray[np.float64]
    ends: NDArray[np.float64]

    def only(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Intervals":
        """The intervals that a mask or an index array selects."""
        return Intervals(
            self.owners[chosen], self.rows[chosen], self.starts[chosen], self.ends[chosen]
        )


class RowGroup(NamedTuple):
    """The rows of one work centre."""

    name: str
    rows: range


@dataclass(frozen=True, eq=False)
class ScheduleScene:
    """One schedule, arranged in rows by machine or by job.

    `pins` holds the user's pins by operation. `reach` is the last time that can be in sight.
    `moves` is given in a comparison.
    """

    name: str
    schedule: Schedule
    rows: Rows
    clock: TimeFormat
    colouring: Colouring
    pins: Mapping[int, Pin]
    reach: float
    moves: NDArray[np.int_] | None = None

    @property
    def shop(self) -> Shop:
        """The shop that is scheduled."""
        return self.schedule.shop

    @cached_property
    def bound(self) -> Schedule:
        """The schedule under the pins that are shown, which may be newer than its own."""
        if self.pins == user_pins(self.shop):
            return self.schedule
        return replace(self.schedule, shop=set_pins(without_user_pins(self.shop), self.pins))

    @cached_property
    def delays(self) -> Delays:
        """What explains each job's finish."""
        return Delays(self.schedule)

    @cached_property
    def job_names(self) -> list[str]:
        """The jobs' names, fit for labels."""
        return [one_line(job.name) for job in self.shop.jobs]

    @cached_property
    def machine_names(self) -> list[str]:
        """The machines' names, fit for labels."""
        return [one_line(machine.name) for machine in self.shop.machines]

    @cached_property
    def row_owners(self) -> list[int]:
        """The machine or the job of each row. A work centre's machines are neighbours."""
        if self.rows == Rows.JOBS:
            return list(range(len(self.shop.jobs)))
        if not self.shop.work_centres:
            return list(range(len(self.shop.machines)))
        return [machine for centre in work_centres(self.shop) for machine in centre.machines]

    @cached_property
    def row_of(self) -> NDArray[np.intp]:
        """The row of each machine or job."""
        return np.argsort(self.row_owners)

    @cached_property
    def row_names(self) -> list[str]:
        """The name of each row, as it stands beside that of its group."""
        if self.rows == Rows.JOBS:
            return self.job_names
        names = names_within_centres(self.shop.machines)
        return [one_line(names[machine]) for machine in self.row_owners]

    @cached_property
    def groups(self) -> list[RowGroup]:
        """The work centres, where rows are machines."""
        centres = self.shop.work_centres.items() if self.rows == Rows.MACHINES else ()
        return [
            RowGroup(one_line(name), range(self.row_of[own[0]], self.row_of[own[-1]] + 1))
            for name, own in centres
        ]

    @cached_property
    def bar_names(self) -> list[tuple[str, ...]]:
        """For each operation, whichever of job and machine its row does not tell, ever shorter."""
        if self.rows == Rows.JOBS:
            return [(self.machine_names[machine],) for machine in self.schedule.machines.tolist()]
        names = short_names(tuple(self.job_names))
        return [names[job] for job in self.shop.job_of.tolist()]

    @cached_property
    def bars(self) -> Intervals:
        """Each operation from its start to its end, in the shop's order."""
        schedule = self.schedule
        rows = self.row_of[schedule.machines if self.rows == Rows.MACHINES else self.shop.job_of]
        return Intervals(np.arange(len(rows)), rows, schedule.starts, schedule.ends)

    @cached_property
    def blocks(self) -> Intervals:
        """Each operation with its set-up."""
        return self.bars._replace(starts=self.schedule.setup_starts)

    @cached_property
    def work(self) -> Intervals:
        """When operations are worked on. One that pauses for a break has several intervals."""
        return self._segments(SegmentKind.WORK)

    @cached_property
    def setups(self) -> Intervals:
        """When machines are set up."""
        return self._segments(SegmentKind.SETUP)

    @cached_property
    def pauses(self) -> Intervals:
        """The breaks within operations."""
        return self._segments(SegmentKind.PAUSE)

    @cached_property
    def instants(self) -> Intervals:
        """The operations that take no time."""
        return self.bars.only(self.schedule.ends - self.schedule.starts <= TOLERANCE)

    @cached_property
    def waits(self) -> Intervals:
        """The time after an operation in which its job cools, dries or travels."""
        ends, waits = self.schedule.ends, self.shop.waits
        return self.bars._replace(starts=ends, ends=ends + waits).only(waits > 0)

    @property
    def shows_standby(self) -> bool:
        """Standby belongs to machines, and matters only where it has a rate."""
        return self.rows == Rows.MACHINES and self.shop.has_rates

    @cached_property
    def standby(self) -> Intervals:
        """When machines are on and idle."""
        idle = self.schedule.segments.only(self.schedule.segments.kind == SegmentKind.STANDBY)
        return Intervals(idle.machine, self.row_of[idle.machine], idle.start, idle.end)

    @cached_property
    def switched_off(self) -> Intervals:
        """The gaps in which machines that have a warm-up time are off."""
        able = np.flatnonzero(np.isfinite(self.shop.warm_ups)).tolist()
        gaps = [(m, self.row_of[m], *gap) for m in able for gap in switch_offs(self.schedule, m)]
        return _intervals(np.reshape(gaps, (-1, 4)))

    @cached_property
    def active(self) -> Intervals:
        """From when to when each machine is in use, or each job is under way."""
        schedule = self.schedule
        if self.rows == Rows.MACHINES:
            used = np.flatnonzero(schedule.use.used)
            return Intervals(used, self.row_of[used], schedule.use.on[used], schedule.use.off[used])
        jobs = np.arange(len(self.shop.jobs))
        return Intervals(jobs, jobs, schedule.starts[self.shop.job_starts[:-1]], schedule.finishes)

    @cached_property
    def closed(self) -> dict[SpanKind, Intervals]:
        """The machines' downtime within reach, for the kinds that it has."""
        if self.rows != Rows.MACHINES or not any(self.shop.closed):
            return {}
        distinct = {id(spans): spans for spans in self.shop.closed}  # Machines share their shifts.
        near = {key: [*within(spans, 0.0, self.reach)] for key, spans in distinct.items()}
        found = {}
        for kind in SpanKind:
            times = {
                key: np.reshape([(s.start, s.end) for s in spans if s.kind == kind], (-1, 2))
                for key, spans in near.items()
            }
            own = [times[id(spans)] for spans in self.shop.closed]
            machines = np.repeat(np.arange(len(own)), list(map(len, own)))
            starts, ends = np.vstack(own).T
            if len(machines):
                ends = np.minimum(ends, 2 * self.reach)
                found[kind] = Intervals(machines, self.row_of[machines], starts, ends)
        return found

    @cached_property
    def shop_closed(self) -> NDArray[np.float64]:
        """The start and end of each stretch within reach in which most machines are off shift."""
        return closed_hours(self.schedule, self.reach)

    @cached_property
    def late_jobs(self) -> NDArray[np.bool_]:
        """Whether each job ends after its due time."""
        return self.schedule.tardiness > 0

    @cached_property
    def releases(self) -> NDArray[np.float64]:
        """Each job's release; infinite for one that is free from the start."""
        return np.where(self.shop.releases > 0, self.shop.releases, np.inf)

    @cached_property
    def overdue(self) -> Intervals:
        """The work done after its job's due time; in a job's row, all the time since then."""
        whole = self.work if self.rows == Rows.MACHINES else self.active
        jobs = self.shop.job_of[whole.owners] if self.rows == Rows.MACHINES else whole.owners
        dues = self.shop.dues[jobs]
        starts = np.maximum(whole.starts if self.rows == Rows.MACHINES else 0.0, dues)
        return whole._replace(starts=starts).only(whole.ends > dues + TOLERANCE)

    @cached_property
    def critical(self) -> NDArray[np.intp]:
        """The operations on the critical path, in order."""
        return np.array(critical_path(self.schedule), dtype=np.intp)

    def job_number(self, job: str | None) -> int | None:
        """The index of the job with that name, if the shop has it."""
        return self._job_numbers.get(job)

    def operations_of(self, job: str | None) -> range:
        """The operations of the job with that name; none if the shop has no such job."""
        index = self.job_number(job)
        return range(0) if index is None else range(*self.shop.job_starts[index : index + 2])

    def lit_jobs(self, job: str | None) -> list[int]:
        """The job with that name, and before it all that feed it."""
        index = self.job_number(job)
        if index is None:
            return []
        return self.shop.with_feeders([index]) if self.shop.feeders[index] else [index]

    def lit_operations(self, job: str | None) -> NDArray[np.intp]:
        """The operations of `lit_jobs`."""
        return np.flatnonzero(np.isin(self.shop.job_of, self.lit_jobs(job)))

    def queues(self, job: str | None) -> Intervals:
        """When the operations of `lit_jobs` wait for their machines, in their bars' rows."""
        waited = (queue for each in self.lit_jobs(job) for queue in self.delays.queues(each))
        rows = self.bars.rows
        table = [(q.operation, rows[q.operation], q.start, q.end) for q in waited if q.open_time]
        return _intervals(np.reshape(table, (-1, 4)))

    def find(self, job: str | None, label: str | None) -> int | None:
        """The operation with that job and label, if the shop has it."""
        operations = self.shop.operations
        return next((op for op in self.operations_of(job) if operations[op].label == label), None)

    @cached_property
    def _job_numbers(self) -> dict[str | None, int]:
        return {job.name: index for index, job in enumerate(self.shop.jobs)}

    def _segments(self, kind: SegmentKind) -> Intervals:
        own = self.schedule.segments.only(self.schedule.segments.kind == kind)
        return Intervals(own.operation, self.bars.rows[own.operation], own.start, own.end)


def build_scenes(
    named: Sequence[NamedSchedule],
    rows: Rows,
    colour_by: ColourBy = ColourBy.JOB,
    shop: Shop | None = None,
) -> tuple[ScheduleScene, ...]:
    """One scene, or two that are compared.

    The pins are those of `shop`, as far as a schedule keeps them, or else each schedule's own.
    """
    colours, scenes = colourings([entry.schedule for entry in named], colour_by), []
    for entry, other, colouring in zip(named, reversed(named), colours, strict=True):
        schedule, clock = entry.schedule, TimeFormat.of(entry.schedule)
        moved = _changes(schedule, other.schedule) if len(named) == 2 else None
        pins = user_pins(schedule.shop) if shop is None else kept_pins(schedule, shop)
        convert, name = TimeMap.between(other.schedule.shop, schedule.shop), one_line(entry.name)
        reach = max(schedule.makespan, convert(other.schedule.makespan))
        scenes.append(ScheduleScene(name, schedule, rows, clock, colouring, pins, reach, moved))
    return tuple(scenes)


def _intervals(table: NDArray[np.float64]) -> Intervals:
    owners, rows, starts, ends = table.T
    return Intervals(owners.astype(np.intp), rows.astype(np.intp), starts * 1.0, ends * 1.0)


def _changes(schedule: Schedule, other: Schedule) -> NDArray[np.int_]:
    """A `Change` for each operation. The shops may differ."""
    found = moves(schedule, other)
    kinds = np.full(len(schedule.starts), Change.NONE, dtype=np.int_)
    kinds[found.first] = np.where(found.other_machine, Change.MACHINE, Change.TIME)
    if found.unmatched:
        kinds[match(other.shop, schedule.shop).operations == NEW] = Change.MISSING
    return kinds

"""A shop as the user wrote it, and the arrays that follow from it."""

import contextlib
import graphlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model.calendar import ALWAYS, Clock, Shift
from fjsp_desktop.model.changeovers import Changeover
from fjsp_desktop.model.closed_time import MachineCalendar, closed_spans, limit_at
from fjsp_desktop.model.entities import Cell, Job, Machine, Moment, Operation
from fjsp_desktop.model.grid import Series
from fjsp_desktop.model.spans import Span

PLACEHOLDER_CARBON_RATE = 1.0
PLACEHOLDER_STANDBY_RATE = 0.2
ENERGY_UNIT = "kWh"
"""What stands in for the carbon unit where the rates are power and no grid factor is known."""
TOLERANCE = 1e-6
"""Times and figures closer than this count as equal."""

_Scalar = TypeVar("_Scalar", bound=np.generic)


class Standby(StrEnum):
    """When a machine that has work counts as switched on."""

    BETWEEN = "between"
    FROM_START = "from-start"
    WHOLE_PLAN = "whole-plan"


@dataclass(frozen=True)
class Units:
    """What the shop's numbers are counted in. `seconds` is the length of one time unit."""

    time: str = "min"
    carbon: str = "kg CO₂e"
    seconds: float = 60.0


@dataclass(frozen=True)
class Shop:
    """Jobs and machines. It is immutable, and it may be unfinished: see `find_problems`.

    Operations are numbered job by job from 0, and the arrays are indexed that way. With a
    `grid_factor` (carbon per kWh), every rate cell holds power in kW instead of carbon per time.
    Such a shop may have an `intensity`, which takes the factor's place hour by hour, and a `price`.

    `start` is the date of time 0, which shifts, holidays and all other dates need. `shifts` of
    `None` run around the clock. Only an operation that is pinned to a time starts before `now`. A
    replan leaves the `frozen_period` after it alone. `cleared_jobs` names finished jobs now gone.
    `old_delay` is the old plan's weighted tardiness, or without due dates its makespan.

    Each job, operation and machine has an `id`, which edits keep and comparisons ignore. By that
    id, `first_names` holds what a renamed one was called, and is still called in the user's files.
    """

    jobs: tuple[Job, ...] = ()
    machines: tuple[Machine, ...] = ()
    standby: Standby = Standby.BETWEEN
    units: Units = Units()
    grid_factor: float | None = None
    made_up_rates: bool = False
    name: str = ""
    start: datetime | None = None
    shifts: tuple[Shift, ...] | None = None
    holidays: tuple[date, ...] = ()
    now: float = 0.0
    changeovers: tuple[Changeover, ...] = ()
    intensity: Series | None = None
    price: Series | None = None
    frozen_period: float = 0.0
    cleared_jobs: tuple[str, ...] = ()
    old_delay: float | None = field(default=None, compare=False)
    first_names: tuple[tuple[int, str], ...] = field(default=(), compare=False)

    @classmethod
    def from_routes(
        cls,
        routes: Mapping[str, Sequence[Mapping[str, float]]],
        carbon_rates: Mapping[str, float] | None = None,
        standby_rates: Mapping[str, float] | None = None,
    ) -> Self:
        """Build a shop from `{job: [{machine: time, ...}, ...]}` and rates by machine."""
        carbon, standby = carbon_rates or {}, standby_rates or {}
        used = [name for route in routes.values() for step in route for name in step]
        names = list(dict.fromkeys([*carbon, *standby, *used]))

        def chain(route: Sequence[Mapping[str, float]]) -> tuple[Operation, ...]:
            return tuple(
                Operation(str(number), tuple(step.get(name) for name in names))
                for number, step in enumerate(route, 1)
            )

        return cls(
            tuple(Job(name, chain(route)) for name, route in routes.items()),
            tuple(Machine(name, carbon.get(name), standby.get(name)) for name in names),
        )

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """Every operation, job by job."""
        return tuple(operation for job in self.jobs for operation in job.operations)

    @cached_property
    def job_starts(self) -> NDArray[np.int32]:
        """Job j owns the operations from `job_starts[j]` up to `job_starts[j + 1]`."""
        sizes = [0, *(len(job.operations) for job in self.jobs)]
        return read_only(np.cumsum(sizes, dtype=np.int32))

    @cached_property
    def job_of(self) -> NDArray[np.int32]:
        """The job of each operation."""
        jobs = np.arange(len(self.jobs), dtype=np.int32)
        return read_only(np.repeat(jobs, np.diff(self.job_starts)))

    @cached_property
    def times(self) -> NDArray[np.float64]:
        """Operations × machines: the whole lot's processing time, or NaN where it cannot run."""
        times = self._matrix([operation.times for operation in self.operations])
        if rows := [row for row, operation in enumerate(self.operations) if operation.piece_times]:
            pieces = self._matrix([self.operations[row].piece_times for row in rows])
            pieces *= self.quantities[self.job_of[rows], None]
            times[rows] = np.where(
                np.isnan(pieces), times[rows], np.nan_to_num(times[rows]) + pieces
            )
        for row, operation in enumerate(self.operations):
            if operation.share_done:
                times[row] *= 1 - operation.share_done
        return read_only(times)

    @cached_property
    def setup_times(self) -> NDArray[np.float64]:
        """Operations × machines: the operation's own set-up time, which is 0 unless given."""
        times = np.zeros((len(self.operations), len(self.machines)))
        rows = [row for row, operation in enumerate(self.operations) if operation.setups]
        times[rows] = np.nan_to_num(self._matrix([self.operations[row].setups for row in rows]))
        return read_only(times)

    @cached_property
    def has_setups(self) -> bool:
        """Whether any operation may need a set-up."""
        given = (any(o.setups) or (o.pin and o.pin.setup) for o in self.operations)
        return bool(self.changeovers) or any(given)

    @cached_property
    def families(self) -> tuple[str, ...]:
        """Each operation's family: as given, or else that of its part and label, or else empty."""
        return tuple(
            operation.family or (f"{job.part}/{operation.label}" if job.part else "")
            for job in self.jobs
            for operation in job.operations
        )

    @cached_property
    def waits(self) -> NDArray[np.float64]:
        """The clock time after each operation before its job goes on."""
        return read_only(np.nan_to_num(_numbers([step.wait for step in self.operations])))

    @cached_property
    def quantities(self) -> NDArray[np.float64]:
        """How many pieces each job makes."""
        return read_only(np.nan_to_num(_numbers([job.quantity for job in self.jobs]), nan=1.0))

    @cached_property
    def weights(self) -> NDArray[np.float64]:
        """What each job's tardiness is multiplied by."""
        return read_only(np.nan_to_num(_numbers([job.weight for job in self.jobs]), nan=1.0))

    @cached_property
    def feeders(self) -> tuple[tuple[int, ...], ...]:
        """For each job, the jobs that it comes after. A name that no job has is left out."""
        index = {job.name: number for number, job in enumerate(self.jobs)}
        return tuple(
            tuple(index[name] for name in dict.fromkeys(job.after) if name in index)
            for job in self.jobs
        )

    @cached_property
    def job_order(self) -> tuple[int, ...]:
        """The jobs, each behind those that it comes after. Raises `graphlib.CycleError`."""
        return tuple(graphlib.TopologicalSorter(dict(enumerate(self.feeders))).static_order())

    def predecessors(self, operation: int) -> list[int]:
        """The operation before it in its job, or else the last ones of its job's feeders."""
        job = self.job_of[operation]
        if operation > self.job_starts[job]:
            return [operation - 1]
        return [int(self.job_starts[feeder + 1]) - 1 for feeder in self.feeders[job]]

    def with_feeders(self, jobs: Iterable[int]) -> list[int]:
        """Some jobs and all that they come after, directly or not, in `job_order`."""
        wanted = set(jobs)
        for job in reversed(self.job_order):
            if job in wanted:
                wanted.update(self.feeders[job])
        return [job for job in self.job_order if job in wanted]

    @cached_property
    def work_centres(self) -> dict[str, tuple[int, ...]]:
        """The machines of each work centre, in the order in which the centres first appear."""
        centres: dict[str, tuple[int, ...]] = {}
        for index, machine in enumerate(self.machines):
            if machine.work_centre:
                centres[machine.work_centre] = (*centres.get(machine.work_centre, ()), index)
        return centres

    @cached_property
    def warm_ups(self) -> NDArray[np.float64]:
        """Each machine's warm-up time; infinite for one that stays on while idle."""
        return read_only(np.fmin(_numbers([machine.warm_up for machine in self.machines]), np.inf))

    @cached_property
    def carbon_rates(self) -> NDArray[np.float64]:
        """Operations × machines, in carbon per time unit, with overrides and placeholders."""
        given = self._given_rates * self._rate_scale
        return read_only(np.where(np.isnan(given), PLACEHOLDER_CARBON_RATE, given))

    @cached_property
    def standby_rates(self) -> NDArray[np.float64]:
        """Each machine's carbon per time unit while it is on and idle."""
        given = _numbers([machine.standby_rate for machine in self.machines]) * self._rate_scale
        return read_only(np.where(np.isnan(given), PLACEHOLDER_STANDBY_RATE, given))

    @cached_property
    def powers(self) -> NDArray[np.float64]:
        """Operations × machines, in kW. It means something only with a `grid_factor`."""
        return read_only(np.nan_to_num(self._given_rates, nan=PLACEHOLDER_CARBON_RATE))

    @cached_property
    def idle_powers(self) -> NDArray[np.float64]:
        """Each machine's kW while it is on and idle, as for `powers`."""
        given = _numbers([machine.standby_rate for machine in self.machines])
        return read_only(np.nan_to_num(given, nan=PLACEHOLDER_STANDBY_RATE))

    def edges_of(self, series: Series) -> NDArray[np.float64]:
        """The `edges` of a series in the shop's time."""
        lead = (series.origin - self.start).total_seconds() if series.origin and self.start else 0
        return read_only((np.array(series.edges, np.float64) + lead) / self.units.seconds)

    def coverage(self, series: Series, end: float) -> float:
        """The share of the time from `now` to `end` for which a series has its own values."""
        first, last = self.edges_of(series)[[0, -1]].tolist()
        if series.period is not None or end <= self.now:
            return float(series.period is not None or first <= self.now < last)
        return max(min(last, end) - max(first, self.now), 0.0) / (end - self.now)

    @cached_property
    def releases(self) -> NDArray[np.float64]:
        """The earliest start of each job."""
        return read_only(np.fmax(_numbers([self.time_of(job.release) for job in self.jobs]), 0))

    @cached_property
    def dues(self) -> NDArray[np.float64]:
        """When each job should be finished; infinite where that is not given."""
        return read_only(np.fmin(_numbers([self.time_of(job.due) for job in self.jobs]), np.inf))

    @property
    def has_due_dates(self) -> bool:
        """Whether any job can be late."""
        return bool(np.isfinite(self.dues).any())

    @cached_property
    def pinned_machines(self) -> NDArray[np.intp]:
        """The machine that each operation is pinned to, or -1."""
        index = {machine.name: number for number, machine in enumerate(self.machines)}
        numbers = [index.get(o.pin.machine, -1) if o.pin else -1 for o in self.operations]
        return read_only(np.array(numbers, dtype=np.intp))

    @cached_property
    def pinned_starts(self) -> NDArray[np.float64]:
        """The time that each operation is pinned to, or NaN."""
        return read_only(_numbers([o.pin.start if o.pin else None for o in self.operations]))

    @cached_property
    def reported_ends(self) -> NDArray[np.float64]:
        """The end that the floor reported for each operation, or NaN."""
        return read_only(_numbers([o.pin.end if o.pin else None for o in self.operations]))

    @cached_property
    def has_started(self) -> NDArray[np.bool_]:
        """Which operations, or their set-ups, were under way or done at the time of replanning."""
        return read_only(
            np.array([bool(o.pin and o.pin.has_started(self.now)) for o in self.operations], bool)
        )

    @cached_property
    def earliest_starts(self) -> NDArray[np.float64]:
        """For each operation its pinned time, or else the later of its job's release and `now`."""
        free = np.maximum(self.releases[self.job_of], self.now)
        return read_only(np.where(np.isnan(self.pinned_starts), free, self.pinned_starts))

    @cached_property
    def allowed_times(self) -> NDArray[np.float64]:
        """`times`, with NaN also where a pin rules the machine out."""
        pinned = self.pinned_machines[:, None]
        ruled_out = (pinned >= 0) & (pinned != np.arange(len(self.machines)))
        return read_only(np.where(ruled_out, np.nan, self.times)) if ruled_out.any() else self.times

    @cached_property
    def closed(self) -> tuple[tuple[Span, ...], ...]:
        """Each machine's breaks and downtime of every origin, as sorted, disjoint spans."""
        if self.clock is None:
            return tuple(machine._merged_downtime for machine in self.machines)
        calendars = [
            MachineCalendar(self.shifts_of(m), m.downtime, m.outages, m.can_pause)
            for m in self.machines
        ]
        ready = float(self.earliest_starts.max(initial=0) + self.waits.sum())
        longest = max((rule.time for rule in self.changeovers), default=0.0)
        times = (
            self.times + np.maximum(self.setup_times, longest) if self.has_setups else self.times
        )
        return closed_spans(calendars, self.clock, self.holidays, times, ready)

    def calendar_limit(self, time: float) -> str:
        """If a machine closes for good at a time because its shifts end there, the reason."""
        return limit_at(self.clock, time) if self.clock else ""

    def shifts_of(self, machine: Machine) -> tuple[Shift, ...]:
        """The shifts that a machine works: its own, or else the shop's."""
        return next(given for given in (machine.shifts, self.shifts, ALWAYS) if given is not None)

    @property
    def clock(self) -> Clock | None:
        """What turns dates into times, once the plan has a start."""
        return None if self.start is None else Clock(self.start, self.units.seconds)

    @property
    def has_calendar(self) -> bool:
        """Whether it has shifts, holidays or dated maintenance."""
        dated = any(machine.outages or machine.shifts is not None for machine in self.machines)
        return dated or bool(self.holidays) or self.shifts is not None

    @cached_property
    def uses_dates(self) -> bool:
        """Whether it has a calendar or any date, all of which need a `start`."""
        moments = (moment for job in self.jobs for moment in (job.release, job.due))
        has_series = any(series and series.origin for series in (self.intensity, self.price))
        return self.has_calendar or has_series or any(isinstance(m, datetime) for m in moments)

    def time_of(self, moment: Moment) -> Cell:
        """A date as a time, or `None` while the plan has no start. Anything else is kept."""
        if isinstance(moment, datetime):
            return self.clock.time_of(moment) if self.clock else None
        return moment

    def when(self, time: float) -> str:
        """A time as messages give it."""
        if self.clock:
            with contextlib.suppress(OverflowError):
                return f"{self.clock.date_of(float(time)):%a %Y-%m-%d %H:%M}"
        return f"{time:.10g} {self.units.time}"

    def eligible(self, operation: int) -> NDArray[np.intp]:
        """The machines that can run an operation, and that no pin rules out."""
        return np.flatnonzero(~np.isnan(self.allowed_times[operation]))

    def describe(self, operation: int) -> str:
        """An operation as messages name it."""
        job = self.jobs[self.job_of[operation]]
        return f"{job.name}, operation {self.operations[operation].label}"

    def machine_names(self, machines: NDArray[np.intp]) -> str:
        """The first few of some machines, as messages list them."""
        return ", ".join(self.machines[m].name for m in machines[:5]) + ", …" * (len(machines) > 5)

    @cached_property
    def has_placeholder_rates(self) -> bool:
        """Whether a rate that counts was never given. Cheap enough to ask after every edit."""
        return any(
            step.can_run(index)
            and (machine.standby_rate is None or not step.rates or step.rates[index] is None)
            for index, machine in enumerate(self.machines)
            if machine.carbon_rate is None or machine.standby_rate is None
            for step in self.operations
        )

    @cached_property
    def has_rates(self) -> bool:
        """Whether any rate at all is given, so that carbon says something about this shop."""
        rates = (r for m in self.machines for r in (m.carbon_rate, m.standby_rate) if r is not None)
        return any(True for _ in rates) or any(step.rates for step in self.operations)

    @property
    def carbon_caveat(self) -> str:
        """What to say beside every carbon figure; empty when the rates are the user's own."""
        if self.has_placeholder_rates:
            return "placeholder rates"
        return "made-up rates" if self.made_up_rates else ""

    @property
    def _rate_scale(self) -> float:
        if self.grid_factor is None:
            return 1.0
        has_series = self.intensity is not None and not self.intensity.fault
        factor = self.intensity.mean if self.intensity and has_series else self.grid_factor
        return factor * self.units.seconds / 3600

    @cached_property
    def _given_rates(self) -> NDArray[np.float64]:
        base = _numbers([machine.carbon_rate for machine in self.machines])
        rates = np.tile(base, (len(self.operations), 1))
        rows = [row for row, operation in enumerate(self.operations) if operation.rates]
        overrides = self._matrix([self.operations[row].rates for row in rows])
        rates[rows] = np.where(np.isnan(overrides), base, overrides)
        return rates

    def _matrix(self, rows: Sequence[Sequence[Cell]]) -> NDArray[np.float64]:
        return _table(_Rows(rows)).reshape(len(rows), len(self.machines)).copy()


class _Rows(tuple[Sequence[Cell], ...]):
    """Rows of cells as a key. Comparing shared rows is quick, and hashing their cells is not."""

    def __hash__(self) -> int:
        return len(self)


@lru_cache(maxsize=5)
def _table(rows: _Rows) -> NDArray[np.float64]:
    """One shop's tables are kept, since most edits and every replan leave the cells alone."""
    cells = np.array(rows, dtype=object)
    table, is_given = np.full(cells.shape, np.nan), cells != np.array(None)
    try:
        table[is_given] = cells[is_given]  # NumPy is slow to turn None into NaN.
    except ValueError:
        return np.array([_numbers(row) for row in rows])
    return table


def read_only(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """A view through which the array cannot be changed."""
    view = array.view()
    view.flags.writeable = False
    return view


def _numbers(cells: Sequence[Cell]) -> NDArray[np.float64]:
    return np.array([None if isinstance(cell, str) else cell for cell in cells], dtype=np.float64)

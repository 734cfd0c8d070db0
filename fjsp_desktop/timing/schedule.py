"""A schedule, and what follows from it."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsp_desktop.model import FjspError
from fjsp_desktop.model.shop import TOLERANCE, Shop, read_only
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.decoder import score
from fjsp_desktop.timing.energy import Usage, usages_of
from fjsp_desktop.timing.moved import moved_operations
from fjsp_desktop.timing.segments import (
    MachineUse,
    SegmentKind,
    Segments,
    Timing,
    cut_segments,
    machine_use,
)
from fjsp_desktop.timing.validator import first_fault

CORE_OBJECTIVES = ("makespan", "total_load", "carbon")
"""The figures that every schedule has, in the order of the columns that hold them."""


class Task(NamedTuple):
    """One operation as it is scheduled. `duration` leaves out any break inside it."""

    job: str
    operation: str
    machine: str
    start: float
    end: float
    duration: float
    carbon: float


@dataclass(frozen=True, eq=False)
class Schedule:
    """A machine, a start and an end for each operation of a shop, job by job.

    `figures` holds its value under each objective of the run, by the objective's name.
    """

    shop: Shop
    machines: NDArray[np.int32]
    starts: NDArray[np.float64]
    ends: NDArray[np.float64]
    figures: Mapping[str, float]

    @classmethod
    def build(cls, shop: Shop, machines: ArrayLike, starts: ArrayLike) -> Self:
        """Work out the ends and the three figures from eligible machines and starts."""
        chosen = read_only(np.array(machines, dtype=np.int32))
        begin = read_only(np.array(starts, dtype=np.float64))
        tables = score(arrays_of(shop), chosen[None], np.nan_to_num(begin)[None])
        figures = dict(zip(CORE_OBJECTIVES, tables.figures[0].tolist(), strict=True))
        return cls(shop, chosen, begin, read_only(tables.ends[0]), figures)

    def with_figures(self, more: Mapping[str, float]) -> Self:
        """With its values under more objectives. What has been worked out of it is kept."""
        scored = copy.copy(self)
        vars(scored)["figures"] = {**self.figures, **more}
        return scored

    @property
    def makespan(self) -> float:
        """The latest finish of a job."""
        return self.figures["makespan"]

    @property
    def total_load(self) -> float:
        """The sum of the processing and set-up times."""
        return self.figures["total_load"]

    @property
    def carbon(self) -> float:
        """Processing and standby emissions together."""
        return self.figures["carbon"]

    @cached_property
    def durations(self) -> NDArray[np.float64]:
        """Each operation's processing time on its machine."""
        return read_only(self.shop.times[np.arange(len(self.machines)), self.machines])

    @cached_property
    def emissions(self) -> NDArray[np.float64]:
        """Each operation's processing carbon."""
        if self.shop.intensity:
            works = self.segments.kind == SegmentKind.WORK
            owners, carbon = self.segments.operation[works], self.segments.carbon[works]
            return read_only(np.bincount(owners, carbon, len(self.machines)).astype(np.float64))
        rates = self.shop.carbon_rates[np.arange(len(self.machines)), self.machines]
        return read_only(self.durations * rates)

    @property
    def setups(self) -> NDArray[np.float64]:
        """Each operation's set-up time, which follows from the one before it on its machine."""
        return read_only(self._usage.setups if self.shop.has_setups else 0 * self.starts)

    @property
    def setup_starts(self) -> NDArray[np.float64]:
        """When each operation's set-up begins. Without one, that is its start."""
        return read_only(self._usage.setup_starts) if self.shop.has_setups else self.starts

    @cached_property
    def finishes(self) -> NDArray[np.float64]:
        """When each job is finished: its last end plus that operation's wait."""
        return read_only((self.ends + self.shop.waits)[self.shop.job_starts[1:] - 1])

    @cached_property
    def ready_times(self) -> NDArray[np.float64]:
        """When each operation's job lets it start: after its release, feeders, steps and waits."""
        shop, ready = self.shop, np.concatenate(([0.0], (self.ends + self.shop.waits)[:-1]))
        arrays, first = arrays_of(shop), shop.releases.copy()
        if len(arrays.feeders):
            consumers = np.repeat(np.arange(len(first)), np.diff(arrays.feeder_starts))
            np.maximum.at(first, consumers, self.finishes[arrays.feeders])
        ready[shop.job_starts[:-1]] = first
        return read_only(ready)

    @cached_property
    def tardiness(self) -> NDArray[np.float64]:
        """How long after its due time each job is finished, without its weight; 0 if on time."""
        late = self.finishes - self.shop.dues
        return read_only(np.where(late > TOLERANCE, late, 0.0))

    @property
    def weighted_tardiness(self) -> float:
        """The sum of each job's tardiness times its weight."""
        return float(self.tardiness @ self.shop.weights)

    @cached_property
    def moved(self) -> NDArray[np.bool_]:
        """In a replan, the operations that left their machine or their order in the old plan."""
        times = self.machines, self.starts, self.ends
        return read_only(moved_operations(arrays_of(self.shop), *times))

    @cached_property
    def use(self) -> MachineUse:
        """When each machine is on, and what it does and emits meanwhile."""
        return machine_use(arrays_of(self.shop), self._timing, self.segments)

    @cached_property
    def segments(self) -> Segments:
        """What each machine does from moment to moment."""
        return cut_segments(arrays_of(self.shop), self._timing)

    @cached_property
    def _usage(self) -> Usage:
        rows = self.machines[None], self.starts[None], self.ends[None]
        return next(usages_of(arrays_of(self.shop), *rows))[0]

    @property
    def _timing(self) -> Timing:
        return Timing(self.machines, self.starts, self.ends, self._usage, self.makespan)

    def tasks(self) -> Iterator[Task]:
        """Every operation by name, job by job."""
        shop = self.shop
        numbers = np.column_stack([self.starts, self.ends, self.durations, self.emissions]).tolist()
        rows = zip(shop.job_of.tolist(), shop.operations, self.machines.tolist(), strict=True)
        for (job, operation, machine), row in zip(rows, numbers, strict=True):
            yield Task(shop.jobs[job].name, operation.label, shop.machines[machine].name, *row)

    def fault(self) -> str:
        """The first rule of the shop that the schedule breaks; empty if it is feasible."""
        return self._fault

    def require_valid(self) -> Self:
        """The schedule itself, if it is feasible. Nothing is shown, saved or exported without."""
        if self._fault:
            raise FjspError(f"the schedule breaks a rule of its shop: {self._fault}")
        return self

    @cached_property
    def _fault(self) -> str:
        return first_fault(self)

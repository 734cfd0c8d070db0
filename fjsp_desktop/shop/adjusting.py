"""Changing a schedule by hand. Each change gives a new, feasible schedule, or says why not."""

import heapq
import math
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from fjsp_desktop.shop.downtime import SpanKind, after, earliest_slot
from fjsp_desktop.shop.errors import InputError
from fjsp_desktop.shop.model import LARGEST_VALUE, Shop
from fjsp_desktop.shop.schedule import TOLERANCE, Schedule

_NOISE = TOLERANCE / 10
_Slot = tuple[float, float]


def moved(schedule: Schedule, operation: int, machine: int, start: float) -> Schedule:
    """With an operation at another place. What is in its way moves later, and nothing earlier."""
    slot = landing(schedule, operation, machine, start)
    machines = schedule.machines.tolist()
    machines[operation] = machine
    fixed = {**_pinned_slots(schedule), operation: slot}
    return _Retiming(schedule, machines, fixed).schedule()


def closed_up(schedule: Schedule) -> Schedule:
    """With every operation as early as its machine's order, its job and the shop allow."""
    shop, machines = schedule.shop, schedule.machines.tolist()
    starts, ends = schedule.starts.tolist(), schedule.ends.tolist()
    floors, firsts = shop.earliest_starts.tolist(), set(shop.job_starts.tolist())
    times, free = schedule.durations.tolist(), [0.0] * len(shop.machines)
    for op in np.lexsort((schedule.ends.round(7), schedule.starts.round(7))).tolist():
        ready = max(floors[op], free[machines[op]], 0.0 if op in firsts else ends[op - 1])
        slot = earliest_slot(shop.closed[machines[op]], ready, times[op])
        if slot[0] < starts[op] - _NOISE:
            starts[op], ends[op] = slot
        free[machines[op]] = ends[op]
    return Schedule.build(shop, machines, starts)


def ready_time(schedule: Schedule, operation: int) -> float:
    """The earliest that an operation can start, with the rest of its job where it is."""
    shop = schedule.shop
    job = shop.job_of[operation]
    before = schedule.ends[operation - 1] if operation > shop.job_starts[job] else 0.0
    return float(max(before, shop.releases[job], shop.now))


def landing(schedule: Schedule, operation: int, machine: int, start: float) -> _Slot:
    """The start and end of an operation that is put at a place. In a break it waits for the end.

    Raises `InputError` with a sentence that says why it cannot go there.
    """
    shop = schedule.shop
    if cause := _machine_fault(shop, operation, machine) or _time_fault(schedule, operation, start):
        raise InputError(cause)
    spans, name = shop.closed[machine], shop.machines[machine].name
    start = max(start, ready_time(schedule, operation))
    begin, end = earliest_slot(spans, start, float(shop.times[operation, machine]))
    down = next((span for span in after(spans, start) if span.kind == SpanKind.DOWN), None)
    if down and down.start < begin:
        until = "on" if down.end == math.inf else f"to {shop.when(down.end)}"
        raise InputError(
            f"It would run while {name} is down, from {shop.when(down.start)} {until}."
        )
    if end == math.inf:
        raise InputError(f"{name} does not work again after {shop.when(start)}.")
    clashes = (schedule.starts < end - _NOISE) & (schedule.ends > begin + _NOISE)
    clashes &= (schedule.machines == machine) & ~np.isnan(shop.pinned_starts)
    if clashes.any():
        other = int(clashes.argmax())
        state = "has already started" if schedule.starts[other] < shop.now else "is pinned there"
        raise InputError(f"It would overlap {shop.describe(other)}, which {state}.")
    return begin, end


def _machine_fault(shop: Shop, operation: int, machine: int) -> str:
    pin = shop.operations[operation].pin
    if pin and pin.start is not None:
        started = pin.start < shop.now
        return "It has already started." if started else "It is pinned to its time. Unpin it first."
    if np.isnan(shop.times[operation, machine]):
        able = [shop.machines[m].name for m in np.flatnonzero(~np.isnan(shop.times[operation]))]
        names = ", ".join(able[:5]) + ", …" * (len(able) > 5)
        return f"{shop.machines[machine].name} cannot run it. It runs on {names}."
    if pin and shop.pinned_machines[operation] != machine:
        return f"It is pinned to {pin.machine}. Unpin it first."
    return ""


def _time_fault(schedule: Schedule, operation: int, start: float) -> str:
    shop, ready = schedule.shop, ready_time(schedule, operation)
    job = shop.job_of[operation]
    if not start <= LARGEST_VALUE:
        return f"It cannot start after {LARGEST_VALUE:g} {shop.units.time}."
    if start >= ready - TOLERANCE:
        return ""
    if operation > shop.job_starts[job] and ready == schedule.ends[operation - 1]:
        label = shop.operations[operation - 1].label
        return f"It must wait for operation {label} of its job, which ends at {shop.when(ready)}."
    if ready > shop.now:
        return f"Its job is not released before {shop.when(ready)}."
    return f"It cannot start before {'now,' if ready else 'the plan does, at'} {shop.when(ready)}."


def _pinned_slots(schedule: Schedule) -> dict[int, _Slot]:
    pinned = np.flatnonzero(~np.isnan(schedule.shop.pinned_starts)).tolist()
    return {op: (float(schedule.starts[op]), float(schedule.ends[op])) for op in pinned}


class _Retiming:
    """Places the free operations around the fixed ones, in the order in which they are ready."""

    def __init__(self, old: Schedule, machines: Sequence[int], fixed: dict[int, _Slot]) -> None:
        self._shop, self._machines, self._fixed = old.shop, machines, fixed
        self._starts, self._ends = old.starts.tolist(), old.ends.tolist()
        self._times = old.durations.tolist()
        self._free = [0.0] * len(old.shop.machines)
        self._taken: list[list[_Slot]] = [[] for _ in old.shop.machines]
        for operation, slot in sorted(fixed.items(), key=lambda item: sum(item[1])):
            self._starts[operation], self._ends[operation] = slot
            self._taken[machines[operation]].append(slot)

    def schedule(self) -> Schedule:
        bounds = self._shop.job_starts.tolist()
        waiting, firsts = sorted(self._turn(op, 0.0) for op in bounds[:-1]), set(bounds)
        while waiting:
            *_, operation, ready = heapq.heappop(waiting)
            end = self._place(operation, ready)
            if operation + 1 not in firsts:
                heapq.heappush(waiting, self._turn(operation + 1, end))
        return Schedule.build(self._shop, self._machines, self._starts)

    def _turn(self, operation: int, ready: float) -> tuple[float, float, int, float]:
        start = max(self._starts[operation], ready)
        return round(start, 7), self._ends[operation], operation, ready

    def _place(self, operation: int, ready: float) -> float:
        shop, start, end = self._shop, self._starts[operation], self._ends[operation]
        if operation in self._fixed:
            if ready > start + TOLERANCE:
                name = shop.describe(operation)
                raise InputError(f"{name} would have to move, but is pinned to {shop.when(start)}.")
            return float(end)
        machine = self._machines[operation]
        ready = max(ready, self._free[machine])
        while ready > start + _NOISE or (ready := self._clash(machine, start, end)) > start:
            start, end = earliest_slot(shop.closed[machine], ready, self._times[operation])
        if end == math.inf:
            name = shop.machines[machine].name
            raise InputError(f"That leaves {shop.describe(operation)} no time to run on {name}.")
        self._starts[operation], self._free[machine] = start, end
        return float(end)

    def _clash(self, machine: int, start: float, end: float) -> float:
        """The end of the first fixed operation that is in the way; 0 if there is none."""
        taken = self._taken[machine]
        first = bisect_right(taken, start + _NOISE, key=lambda slot: slot[1])
        return taken[first][1] if first < len(taken) and taken[first][0] < end - _NOISE else 0.0

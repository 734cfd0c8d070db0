"""Changing a schedule by hand. Each change gives a new, feasible schedule, or says why not."""

import math

import numpy as np

from fjsp_desktop.model import TOLERANCE, InputError, Shop, SpanKind
from fjsp_desktop.model.entities import LARGEST_VALUE
from fjsp_desktop.model.spans import after
from fjsp_desktop.timing.arrays import arrays_of, with_fixed_times
from fjsp_desktop.timing.calendars import EPSILON, NEVER
from fjsp_desktop.timing.dispatcher import dispatch_schedule, in_order, right_shift
from fjsp_desktop.timing.rules import machine_ready, slot
from fjsp_desktop.timing.schedule import Schedule
from fjsp_desktop.timing.sequences import time_order
from fjsp_desktop.timing.setups import NO_OPERATION, setup_time


def move_by_hand(schedule: Schedule, operation: int, machine: int, start: float) -> Schedule:
    """With an operation at another place. What is in its way moves later, and nothing earlier."""
    arrays, machines = arrays_of(schedule.shop), schedule.machines.copy()
    earliest, ends = arrays.earliest.copy(), arrays.pinned_ends.copy()
    earliest[operation], ends[operation] = landing(schedule, operation, machine, start)
    machines[operation] = machine
    wishes = np.where(ends < np.inf, earliest, schedule.starts)
    return right_shift(schedule.shop, machines, wishes, with_fixed_times(arrays, earliest, ends))


def closed_up(schedule: Schedule) -> Schedule:
    """With every operation as early as its machine's order, its job and the shop allow."""
    arrays, machines = arrays_of(schedule.shop), schedule.machines
    order = time_order(arrays, schedule.starts, schedule.ends)
    # Work stays behind any pinned operation that is ahead of it.
    floors = np.where(arrays.pinned_ends < np.inf, schedule.ends, 0.0)
    for machine in np.unique(machines[arrays.pinned]):
        queue = order[machines[order] == machine]
        floors[queue] = np.maximum.accumulate(floors[queue])
    return dispatch_schedule(schedule.shop, in_order(arrays, np.argsort(order), floors), machines)


def ready_time(schedule: Schedule, operation: int) -> float:
    """The earliest that an operation can start, with the rest of its job where it is."""
    return float(machine_ready(arrays_of(schedule.shop), schedule.ready_times[operation]))


def landing(schedule: Schedule, operation: int, machine: int, start: float) -> tuple[float, float]:
    """The start and end of an operation that is put at a place.

    In a break it waits for the end, and close behind other work for its set-up. Raises `InputError`
    with a sentence that says why it cannot go there.
    """
    shop = schedule.shop
    if cause := _machine_fault(shop, operation, machine) or _time_fault(schedule, operation, start):
        raise InputError(cause)
    spans, name = shop.closed[machine], shop.machines[machine].name
    start = max(start, ready_time(schedule, operation))
    previous, free = _work_before(schedule, operation, machine, start)
    begin, end = map(float, slot(arrays_of(shop), machine, previous, free, operation, start))
    down = next((span for span in after(spans, start) if span.kind == SpanKind.DOWN), None)
    if down and down.start < begin and (end < NEVER or shop.machines[machine].can_pause):
        until = "on" if down.end == math.inf else f"to {shop.when(down.end)}"
        raise InputError(
            f"It would run while {name} is down, from {shop.when(down.start)} {until}."
        )
    if end >= NEVER:
        if not shop.machines[machine].can_pause:
            raise InputError(f"{name} cannot pause, and no later shift is long enough for it.")
        raise InputError(f"{name} does not work again after {shop.when(start)}.")
    clashes = (schedule.starts < end - EPSILON) & (schedule.ends > begin + EPSILON)
    clashes &= (schedule.machines == machine) & ~np.isnan(shop.pinned_starts)
    if clashes.any():
        other = int(clashes.argmax())
        state = "has already started" if shop.has_started[other] else "is pinned there"
        raise InputError(f"It would overlap {shop.describe(other)}, which {state}.")
    return begin, end


def setup_at(schedule: Schedule, operation: int, machine: int, start: float) -> float:
    """The set-up that an operation needs if it is put at a place."""
    start = max(start, ready_time(schedule, operation))
    previous, _ = _work_before(schedule, operation, machine, start)
    return float(setup_time(arrays_of(schedule.shop).setups, machine, previous, operation))


def _work_before(schedule: Schedule, moving: int, machine: int, time: float) -> tuple[int, float]:
    """The last other operation that a machine has done by a time, and its end."""
    is_done = (schedule.machines == machine) & (schedule.ends <= time + EPSILON)
    is_done[moving] = False
    if not is_done.any():
        return NO_OPERATION, 0.0
    last = int(np.where(is_done, schedule.starts + schedule.ends, -np.inf).argmax())
    return last, min(float(schedule.ends[last]), time)


def _machine_fault(shop: Shop, operation: int, machine: int) -> str:
    pin = shop.operations[operation].pin
    if pin and pin.start is not None:
        started = pin.has_started(shop.now)
        return "It has already started." if started else "It is pinned to its time. Unpin it first."
    if np.isnan(shop.times[operation, machine]):
        names = shop.machine_names(np.flatnonzero(~np.isnan(shop.times[operation])))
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
    if operation > shop.job_starts[job] and ready == schedule.ready_times[operation]:
        label = shop.operations[operation - 1].label
        ends = "whose wait ends" if shop.waits[operation - 1] else "which ends"
        return f"It must wait for operation {label} of its job, {ends} at {shop.when(ready)}."
    for feeder in shop.feeders[job]:
        if schedule.finishes[feeder] == ready:
            return f"It must wait for {shop.jobs[feeder].name}, finished at {shop.when(ready)}."
    if ready > shop.now:
        return f"Its job is not released before {shop.when(ready)}."
    return f"It cannot start before {'now,' if ready else 'the plan does, at'} {shop.when(ready)}."

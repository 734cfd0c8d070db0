"""Calendars and pins that no schedule of an otherwise complete shop can satisfy."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.jit.signatures import Reals
from fjsp_desktop.model import (
    TOLERANCE,
    Field,
    Problem,
    Shop,
    ShopError,
    Span,
    SpanKind,
    find_problems,
)
from fjsp_desktop.timing.alone import time_alone
from fjsp_desktop.timing.arrays import ShopArrays, arrays_of
from fjsp_desktop.timing.calendars import NEVER

_JOBS_PER_STEP, _MOST_WARNINGS = 20, 5


def require_complete(shop: Shop) -> None:
    """Raise `ShopError` unless the shop can be scheduled."""
    if problems := list(find_problems(shop)) or list(find_conflicts(shop)):
        raise ShopError(problems)


def find_conflicts(shop: Shop) -> Iterator[Problem]:
    """Pins that overlap, then for each job the first operation that fits nowhere."""
    return filter(None, conflict_steps(shop))


def conflict_steps(shop: Shop) -> Iterator[Problem | None]:
    """`find_conflicts` with a `None` after each step, so that a window can stay responsive."""
    if not (shop.has_calendar or any(shop.closed) or any(step.pin for step in shop.operations)):
        return
    ruled_out = np.isnan(shop.allowed_times)
    yield None
    arrays = arrays_of(shop)
    yield None
    yield from _overlapping_pins(shop, arrays)
    ends_for_good = np.array(
        [_closes_for_good(shop, machine) for machine in range(len(shop.machines))]
    )
    too_long = longer_than_any_shift(shop)
    doubtful = (ruled_out | ends_for_good | too_long).all(axis=1) | ~np.isnan(shop.pinned_starts)
    jobs = sorted(set(shop.job_of[doubtful].tolist()))
    for first in range(0, len(jobs), _JOBS_PER_STEP):
        yield None
        yield from _misfits(shop, arrays, jobs[first : first + _JOBS_PER_STEP])


def longest_shifts(shop: Shop) -> Reals:
    """For each machine that cannot pause, the longest open stretch before its last break."""
    longest = np.full(len(shop.machines), np.inf)
    for index, (machine, spans) in enumerate(zip(shop.machines, shop.closed, strict=True)):
        if not machine.can_pause and any(span.kind == SpanKind.BREAK for span in spans):
            gaps = (after.start - before.end for before, after in pairwise(spans))
            longest[index] = max(spans[0].start, max(gaps, default=0.0))
    return longest


def longer_than_any_shift(shop: Shop) -> NDArray[np.bool_]:
    """Operations × machines: whether the work and its own set-up outlast `longest_shifts`."""
    longest = longest_shifts(shop)
    if np.isinf(longest).all():
        return np.zeros(shop.times.shape, np.bool_)
    return (shop.times + shop.setup_times > longest + TOLERANCE) & ~shop.has_started[:, None]


def too_long_cause(shop: Shop, operation: int) -> str:
    """Why an operation fits into no shift of any of its machines; empty if it does fit."""
    machines, longest = shop.eligible(operation), longest_shifts(shop)
    times = shop.times[operation, machines] + shop.setup_times[operation, machines]
    if (times <= longest[machines] + TOLERANCE).any():
        return ""
    nearest, unit = (times - longest[machines]).argmin(), shop.units.time
    machine = machines[nearest]
    with_setup = " with its set-up" if shop.setup_times[operation, machine] else ""
    return (
        f"it takes {times[nearest]:g} {unit}{with_setup} on {shop.machines[machine].name}, which "
        f"cannot pause and is never open for more than {longest[machine]:g} {unit} at a time"
    )


def long_work_warnings(shop: Shop) -> list[str]:
    """Work that fits into no shift, but can run because the listed breaks come to an end."""
    stuck = (np.isnan(shop.allowed_times) | longer_than_any_shift(shop)).all(axis=1)
    return [
        f"{shop.describe(operation)}: {too_long_cause(shop, operation)}, so it waits until after "
        "the last break that is listed"
        for operation in np.flatnonzero(stuck)[:_MOST_WARNINGS].tolist()
    ]


def _overlapping_pins(shop: Shop, arrays: ShopArrays) -> Iterator[Problem]:
    starts, ends = arrays.earliest, arrays.pinned_ends
    latest: dict[int, int] = {}
    for operation in sorted(arrays.pinned.tolist(), key=lambda op: (starts[op], ends[op])):
        machine = int(shop.pinned_machines[operation])
        other = latest.setdefault(machine, operation)
        is_fact = arrays.is_reported[operation] and arrays.is_reported[other]
        if other != operation and starts[operation] < ends[other] - TOLERANCE and not is_fact:
            name = shop.machines[machine].name
            cause = f"its pin overlaps that of {shop.describe(other)} on {name}"
            yield conflict(shop, operation, cause)
        if ends[operation] > ends[other]:
            latest[machine] = operation


def _closes_for_good(shop: Shop, index: int) -> bool:
    """Whether a machine is given no end to its downtime, or no shifts at all."""
    machine, spans = shop.machines[index], shop.closed[index]
    given = [s.end == math.inf for s in machine.downtime] + [not o.end for o in machine.outages]
    return any(given) or spans[:1] == (Span(0.0, math.inf),)


def may_conflict(shop: Shop) -> bool:
    """Whether it has a calendar, downtime or a pinned time. This builds none of its arrays."""
    calendars = any(m.downtime or m.outages or m.shifts is not None for m in shop.machines)
    timed = (operation.pin and operation.pin.start is not None for operation in shop.operations)
    return calendars or shop.shifts is not None or any(timed)


def conflict(shop: Shop, operation: int, cause: str) -> Problem:
    """A problem that points at an operation."""
    field = Field.PIN if shop.operations[operation].pin else Field.TIME
    job, machines = int(shop.job_of[operation]), shop.eligible(operation)
    machine = int(machines[0]) if field == Field.TIME and len(machines) else None
    return Problem(shop.describe(operation), cause, field, job, operation, machine)


def _misfits(shop: Shop, arrays: ShopArrays, jobs: list[int]) -> Iterator[Problem]:
    """Each job's first operation that has no place even with the shop to itself."""
    placed, readies = time_alone(arrays, shop.with_feeders(jobs))
    fails = (placed.ends >= NEVER) | (placed.starts > shop.pinned_starts + TOLERANCE)
    for job in jobs:
        first, stop = shop.job_starts[job : job + 2].tolist()
        for operation in (first + np.flatnonzero(fails[first:stop])[:1]).tolist():
            if readies[operation] < NEVER:
                yield conflict(shop, operation, _misfit_cause(shop, operation, readies[operation]))


def _misfit_cause(shop: Shop, operation: int, ready: float) -> str:
    pinned, names = shop.pinned_starts[operation], shop.machine_names(shop.eligible(operation))
    if cause := too_long_cause(shop, operation):
        return cause
    if np.isnan(pinned):
        since = shop.when(max(ready, shop.now))
        limit = shop.calendar_limit(shop.closed[shop.eligible(operation)[0]][-1].start)
        cause = f"the calendar leaves it nowhere to run on {names} after {since}"
        return f"{cause}: {limit}" if limit else cause
    pin = f"it is pinned to {shop.when(pinned)}"
    if pinned < ready - TOLERANCE:
        return f"{pin}, but its job is not ready before {shop.when(ready)}"
    setup = ", or has no time for the set-up" if shop.has_setups else ""
    return f"{pin}, but {names} is closed or goes down then{setup}"

"""Earliest ends, tails and the critical path of a plan."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Indices
from fjsp_plugins.local_search.chance import Seeded, below
from fjsp_plugins.local_search.plan import Plan, Step, sentinel

_MISSED_FROM = 5e-7
_NEARLY = 0.999
"""What is too late must stay too late."""


@sdk.inline
def job_ready(plan: Plan, step: Step) -> float:
    """When its job lets an operation start."""
    return max(step.release, plan.steps[step.job_before].end)


@sdk.inline
def job_tail(plan: Plan, step: Step) -> float:
    """How long before the horizon its job needs an operation to end."""
    return max(step.slack_needed, plan.steps[step.job_after].tail)


@sdk.inline
def end_from(calendars: Calendars, machine: int, ready: float, time: float) -> float:
    """The earliest end of work that is ready at that time."""
    return sdk.earliest_slot(calendars, machine, ready, time)[1]


@sdk.inline
def tail_from(
    calendars: Calendars, machine: int, horizon: float, following: float, time: float
) -> float:
    """The tail of work that must end `following` before the horizon."""
    if len(calendars.starts) == 0:
        return following + time
    return horizon - sdk.latest_slot(calendars, machine, horizon - following, time)[0]


@sdk.inline
def length_through(
    calendars: Calendars, machine: int, horizon: float, end: float, following: float
) -> float:
    """The horizon that an end and the tail after it need, as if the machine never closed between.

    Otherwise a minute too late would weigh as much as the night that happens to follow it.
    """
    if len(calendars.starts) == 0:
        return end + following
    latest = horizon - following
    closed = sdk.closed_time(calendars, machine, min(end, latest), max(end, latest))
    return end + following + (closed if end < latest else -closed * _NEARLY)


@sdk.inline
def update_ends(plan: Plan, calendars: Calendars, first: int) -> None:
    """Time the operations from a rank on, each as early as it can be."""
    for operation in plan.order[first:]:
        step = plan.steps[operation]
        ready = max(job_ready(plan, step), plan.steps[step.before].end)
        step.end = end_from(calendars, step.machine, ready, step.time)


@sdk.inline
def update_tails(plan: Plan, calendars: Calendars, horizon: float, last: int) -> None:
    """Work out the tails up to a rank."""
    for rank in range(last, -1, -1):
        step = plan.steps[plan.order[np.uint32(rank)]]
        following = max(job_tail(plan, step), plan.steps[step.after].tail)
        step.tail = tail_from(calendars, step.machine, horizon, following, step.time)


@sdk.inline
def fix_deadlines(plan: Plan, hold_dues: bool) -> None:
    """Pins are deadlines. With `hold_dues`, no job may also become later than it is now."""
    for operation in plan.watched:
        step = plan.steps[operation]
        step.deadline = min(step.pinned_end, max(step.due, step.end) if hold_dues else np.inf)


@sdk.inline
def set_horizon(plan: Plan, horizon: float) -> None:
    """Count the deadlines back from a horizon, as tails are."""
    for operation in plan.watched:
        plan.steps[operation].slack_needed = max(horizon - plan.steps[operation].deadline, 0.0)


@sdk.inline
def worst_miss(plan: Plan) -> tuple[float, int]:
    """By how much a deadline is missed at most, and by which operation. 0 if none is."""
    miss, culprit = 0.0, 0
    for operation in plan.watched:
        late = plan.steps[operation].end - plan.steps[operation].deadline
        if late > max(miss, _MISSED_FROM):
            miss, culprit = late, operation + 0
    return miss, culprit


@sdk.inline
def longest_path(plan: Plan, state: Seeded) -> tuple[float, int]:
    """The makespan, and a random one of the operations that end then."""
    length, last, ties = -np.inf, 0, 0
    for machine in range(len(plan.lines)):
        stop = plan.steps[sentinel(plan, machine)]
        reach = plan.steps[stop.before].end
        if reach >= length and stop.before < len(plan.order):
            ties = ties + 1 if reach == length else 1
            if ties == 1 or below(state, ties) == 0:
                length, last = reach, stop.before + 0
    return length, last


@sdk.inline
def trace(plan: Plan, state: Seeded, last: int, path: Indices) -> int:
    """Fill `path` with the chain that holds up an operation, from it backwards; gives its size."""
    size, operation = 0, last
    while operation < len(plan.order):
        path[size], size = operation, size + 1
        step = plan.steps[operation]
        in_job, on_machine = plan.steps[step.job_before].end, plan.steps[step.before].end
        if max(in_job, on_machine) < step.release:
            break
        by_job = in_job > on_machine or (in_job == on_machine and below(state, 2) == 0)
        operation = step.job_before if by_job else step.before
    return size


@sdk.inline
def first_ending_after(plan: Plan, machine: int, time: float) -> int:
    """The place of the machine's first operation that ends after `time`, or that of its foot."""
    place = plan.lines[machine].head + 0
    size = plan.lines[machine].foot + 0 - place
    while size > 1:
        half = size >> 1
        place += half * (plan.steps[plan.queues[np.uint32(place + half)]].end <= time)
        size -= half
    return place + 1

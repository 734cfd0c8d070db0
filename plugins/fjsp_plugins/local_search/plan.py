"""A schedule as a graph: each operation follows one in its job and one on its machine."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Index, Indices, Ints, Out


class Step:
    """An operation, or a sentinel that stands where one has no neighbour.

    `tail` is how long before the horizon it must start, and `slack_needed` how long before the
    horizon its `deadline` is. `rank` is its index in `order`, and `place` that in `queues`.
    """

    end: float
    tail: float
    time: float
    release: float
    slack_needed: float
    deadline: float
    pinned_end: float
    due: float
    kept_end: float
    kept_tail: float
    job_before: Index
    job_after: Index
    before: Index
    after: Index
    machine: Index
    rank: Index
    place: Index
    marked: bool


class Line:
    """A machine's queue lies between the places `head` and `foot`, which hold its sentinel."""

    head: Index
    foot: Index


class Plan(NamedTuple):
    """`steps` has the operations, the jobs' sentinel, then a sentinel for each machine.

    `order` lists the operations so that each comes after both of its predecessors.
    `watched` lists those that are pinned to a time or have a due time.
    """

    steps: sdk.Records[Step]
    lines: sdk.Records[Line]
    order: Out[Indices]
    queues: Out[Indices]
    spare: Out[Indices]
    watched: Out[Indices]


def empty_plan(shop: sdk.ShopArrays, dues: bool) -> Plan:
    """Room for any schedule of the shop, with or without regard to its due times."""
    count, machines = shop.times.shape
    steps, lines = sdk.records(Step, count + 1 + machines), sdk.records(Line, machines)
    steps["job_before"][:count], steps["job_after"][:count] = np.add.outer([-1, 1], range(count))
    steps["job_before"][shop.job_starts[:-1]] = steps["job_after"][shop.job_starts[1:] - 1] = count
    steps["release"][:count], steps["pinned_end"][:count] = shop.earliest, shop.pinned_ends
    steps["due"][:] = np.inf
    steps["due"][shop.job_starts[1:] - 1] = shop.dues if dues else np.inf
    watched = np.flatnonzero(np.minimum(shop.pinned_ends, steps["due"][:count]) < np.inf)
    lines["head"][:] = shop.slot_starts[:-1] + 2 * np.arange(machines)
    queues = np.empty(len(shop.options) + 2 * machines, np.uint32)
    order, spare = np.empty((2, count), np.uint32)
    return Plan(steps, lines, order, queues, spare, watched.astype(np.uint32))


@sdk.inline
def sentinel(plan: Plan, machine: int) -> int:
    """Its `end` is when the machine can begin, its `tail` how long before the horizon it stops."""
    return len(plan.order) + 1 + machine


@sdk.inline
def _link(plan: Plan, first: int, second: int) -> None:
    plan.steps[first].after, plan.steps[second].before = second, first


@sdk.kernel
def load(
    job_starts: Ints, times: sdk.RealTable, plan: Plan, sequence: Ints, machines: Ints
) -> None:
    """Queue the operations in the order of a chromosome. They are not timed yet."""
    for job in range(len(job_starts) - 1):
        plan.spare[job] = job_starts[job]
    for machine in range(len(plan.lines)):
        line = plan.lines[machine]
        plan.queues[line.head], line.foot = sentinel(plan, machine), line.head + 1
    for rank in range(len(sequence)):
        operation = plan.spare[sequence[rank]]
        plan.spare[sequence[rank]] += 1
        step, line = plan.steps[operation], plan.lines[machines[operation]]
        step.machine, step.time = machines[operation], times[operation, machines[operation]]
        step.rank, step.place = rank, line.foot
        plan.order[rank] = plan.queues[line.foot] = operation
        _link(plan, plan.queues[line.foot - 1], operation)
        line.foot += 1
    for machine in range(len(plan.lines)):
        foot = plan.lines[machine].foot
        plan.queues[foot] = sentinel(plan, machine)
        _link(plan, plan.queues[foot - 1], plan.queues[foot])


@sdk.inline
def save(plan: Plan, order: Ints, machines: Ints) -> None:
    """Copy out the order of the operations and their machines."""
    for operation in range(len(plan.order)):
        order[operation], machines[operation] = plan.order[operation], plan.steps[operation].machine


@sdk.inline
def _unqueue(plan: Plan, operation: int) -> None:
    step = plan.steps[operation]
    line = plan.lines[step.machine]
    _link(plan, step.before, step.after)
    for place in range(step.place, line.foot):
        plan.queues[place] = plan.queues[place + 1]
        plan.steps[plan.queues[place]].place = place
    line.foot -= 1


@sdk.inline
def _enqueue(plan: Plan, operation: int, machine: int, behind: int) -> None:
    step, line = plan.steps[operation], plan.lines[machine]
    step.machine = machine
    step.place = (plan.steps[behind].place if behind < len(plan.order) else line.head) + 1
    line.foot += 1
    for place in range(line.foot + 0, step.place + 0, -1):
        plan.queues[np.uint32(place)] = plan.queues[np.uint32(place - 1)]
        plan.steps[plan.queues[np.uint32(place)]].place = place
    plan.queues[step.place] = operation
    _link(plan, operation, plan.queues[step.place + 1])
    _link(plan, behind, operation)


@sdk.inline
def _carry(plan: Plan, start: int, stop: int, way: int) -> bool:
    """Take the operation at rank `start` past `stop`, with all between that depend on it.

    False, with nothing changed, if the one at `stop` depends on it too, which is a cycle.
    """
    steps, order = plan.steps, plan.order
    steps[order[start]].marked = True
    for rank in range(start + way, stop + way, way):
        step = steps[order[np.uint32(rank)]]
        in_job = step.job_before if way > 0 else step.job_after
        step.marked = steps[in_job].marked | steps[step.before if way > 0 else step.after].marked
    is_cycle, free, carried = steps[order[stop]].marked, start, 0
    for rank in range(start, stop + way, way):
        operation = order[np.uint32(rank)]
        goes = steps[operation].marked & (not is_cycle)
        plan.spare[np.uint32(carried)] = order[np.uint32(free)] = operation
        steps[operation].rank, steps[operation].marked = free, False
        carried, free = carried + goes, free + way * (not goes)
    for index in range(carried):
        order[np.uint32(free + way * index)] = plan.spare[index]
        steps[plan.spare[index]].rank = free + way * index
    return not is_cycle


@sdk.inline
def move(plan: Plan, operation: int, machine: int, behind: int, time: float) -> tuple[int, int]:
    """Put an operation behind another step of a machine.

    Gives the first rank whose end and the last whose tail may have changed. A move that would
    make a cycle is not made, and gives (-1, -1).
    """
    steps, count = plan.steps, len(plan.order)
    step = steps[operation]
    home, left = step.machine + 0, step.before
    first = last = step.rank + 0
    for to_machine, to_behind in ((machine + 0, behind + 0), (home, left + 0)):
        _unqueue(plan, operation)
        _enqueue(plan, operation, to_machine, to_behind)
        if first < 0:
            return -1, -1
        way = 0
        if step.before < count and steps[step.before].rank > step.rank:
            last, way = steps[step.before].rank + 0, 1
        elif step.after < count and steps[step.after].rank < step.rank:
            first, way = steps[step.after].rank + 0, -1
        if way == 0 or _carry(plan, step.rank + 0, last if way > 0 else first, way):
            break
        first = -1
    step.time = time
    return first, last

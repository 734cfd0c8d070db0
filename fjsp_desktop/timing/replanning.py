"""Replanning: the shop that is left to solve, given the old plan and what has happened."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp_desktop.model import (
    TOLERANCE,
    Cell,
    Field,
    InputError,
    Moment,
    Operation,
    Outage,
    Pin,
    Shop,
    Span,
    edits,
)
from fjsp_desktop.model.edits.names import copy_names
from fjsp_desktop.model.edits.rows import edit_every_operation, edit_operations
from fjsp_desktop.model.edits.values import map_options
from fjsp_desktop.model.entities import Frozen
from fjsp_desktop.model.identity import NEW, TimeMap, match
from fjsp_desktop.model.spans import overlap
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.dispatcher import ANY_MACHINE, dispatch_schedule, in_order
from fjsp_desktop.timing.progress import Work, progress_at
from fjsp_desktop.timing.reports import Report
from fjsp_desktop.timing.schedule import Schedule

_LAST = 1e300


class Replan(NamedTuple):
    """The shop to solve, its operations that stay, and those that had started but are cut short."""

    shop: Shop
    begun: tuple[int, ...]
    interrupted: tuple[int, ...]


def replanned(
    shop: Shop, plan: Schedule, now: float, reports: Iterable[Report] = (), *, resume: bool = False
) -> Replan:
    """Hold what has started by `now`, in a shop that may have been edited since the plan was made.

    `reports` win over the plan; see `progress_at`. Work has started once its set-up has, and keeps
    its machine even if the shop has lost that since. All other work remembers its place in the
    plan, which the objective `moved` counts against, unless it had started and was cut short.
    """
    shop = thawed(shop if now >= shop.now else from_scratch(shop))
    shop = _with_used_machines(shop, plan, now)
    expected = expected_work(shop, plan)
    possible = {op: w for op, w in expected.items() if _may_have_begun(shop, op, w)}
    begun, interrupted = progress_at(shop, possible, now, reports, resume=resume)
    shop, names = _with_times_for(shop, begun), [machine.name for machine in shop.machines]
    has_setups = shop.has_setups

    def updated(operation: Operation, index: int) -> Operation:
        if work := begun.get(index):
            setup, end = work.setup if has_setups else None, work.end if work.is_fact else None
            pin = Pin(names[work.machine], work.start, setup, end)
            is_same = (operation.pin, operation.planned) == (pin, None)
            return operation if is_same else operation.placed(pin, None, operation.share_done)
        old = operation.pin
        has_lapsed = old is not None and (old.has_started(now) or shop.has_started[index])
        planned = None if index in interrupted else _place(shop, index, expected.get(index))
        share = 1 - (1 - operation.share_done) * (1 - interrupted.get(index, 0.0))
        return operation.placed(None if has_lapsed else old, planned, share)

    result = replace(edit_operations(shop, range(len(shop.operations)), updated), now=now)
    result = with_old_delay(_waiting_for_dropped_work(result, plan), plan)
    return Replan(result, tuple(sorted(begun)), tuple(sorted(interrupted)))


def with_old_plan(shop: Shop, plan: Schedule) -> Shop:
    """An equal shop, in which work that has not started remembers its place in a plan."""
    expected = expected_work(shop, plan)
    waiting = np.flatnonzero(~shop.has_started).tolist()
    places = {op: _place(shop, op, expected.get(op)) for op in waiting}
    changed = [op for op, place in places.items() if place != shop.operations[op].planned]
    if not changed:
        return shop
    return edit_operations(shop, changed, lambda old, index: replace(old, planned=places[index]))


def with_old_delay(shop: Shop, plan: Schedule) -> Shop:
    """An equal shop that knows how late a plan made those of its jobs that the plan has."""
    sources, convert = match(plan.shop, shop).jobs, TimeMap.between(plan.shop, shop)
    sources = sources[sources != NEW]
    if shop.has_due_dates:
        delay = float(plan.tardiness[sources] @ plan.shop.weights[sources]) * convert.scale
    else:
        delay = convert(float(plan.finishes[sources].max(initial=0.0)))
    return shop if delay == shop.old_delay else replace(shop, old_delay=delay)


def excusing_setups(mended: Schedule, plan: Schedule) -> Schedule:
    """The mended plan, with its own delay as the old one if only repeated set-ups make it later.

    A set-up that the plan had begun for a part that is still to be made starts again at a replan.
    That is no news from the floor, so the old plan still holds.
    """
    shop, expected = mended.shop, expected_work(mended.shop, plan)
    waiting = [expected.get(op) for op in np.flatnonzero(~shop.has_started).tolist()]
    ahead = [work for work in waiting if work and work.start >= shop.now - TOLERANCE]
    since = min((work.setup_start for work in ahead), default=shop.now)
    if len(ahead) < len(waiting) or since >= shop.now - TOLERANCE:
        return mended
    excused, most = with_old_delay(shop, mended), (shop.old_delay or 0.0) + TOLERANCE
    if (excused.old_delay or 0.0) <= most:
        return mended
    unbroken = with_old_delay(shop, delayed(replace(shop, now=since), plan))
    return replace(mended, shop=excused) if (unbroken.old_delay or 0.0) <= most else mended


def expected_work(shop: Shop, plan: Schedule) -> dict[int, Work]:
    """Where each operation is, as the shop has recorded it or else as the plan has it."""
    matching, convert = match(plan.shop, shop), TimeMap.between(plan.shop, shop)
    columns = {old: new for new, old in enumerate(matching.machines.tolist())}
    starts, ends, begins = (
        np.maximum(convert(times), 0.0).tolist()
        for times in (plan.starts, plan.ends, plan.setup_starts)
    )
    machines = [columns.get(machine, ANY_MACHINE) for machine in plan.machines.tolist()]
    setups = (plan.setups * convert.scale).tolist()
    facts = (~np.isnan(plan.shop.reported_ends)).tolist()
    found = {
        index: Work(machines[old], starts[old], ends[old], setups[old], begins[old], facts[old])
        for index, old in enumerate(matching.operations.tolist())
        if old != NEW
    }
    for index in np.flatnonzero(shop.has_started).tolist():
        pin, machine = shop.operations[index].pin, int(shop.pinned_machines[index])
        assert pin is not None
        start, planned = pin.start or 0.0, found.get(index)
        if pin.end is not None or planned is None or abs(planned.start - start) > TOLERANCE:
            end = float(arrays_of(shop).pinned_ends[index]) if pin.end is None else pin.end
            end = end if end < math.inf else start + float(shop.times[index, machine])
            begin = min(start, shop.now - 2 * TOLERANCE)
            found[index] = Work(machine, start, end, pin.setup or 0.0, begin, pin.end is not None)
    return found


def cancelled_work(shop: Shop, plan: Schedule) -> list[int]:
    """The plan's operations that were still to start, and that a later shop no longer has."""
    convert = TimeMap.between(plan.shop, shop)
    is_cancelled = convert(plan.starts) >= shop.now - TOLERANCE
    sources = match(plan.shop, shop).operations
    is_cancelled[sources[sources != NEW]] = False
    return [int(operation) for operation in np.flatnonzero(is_cancelled)]


def delayed(shop: Shop, plan: Schedule, new_work_from: float = 0.0) -> Schedule:
    """The old plan in a later shop, with each operation put off no further than it must be.

    Machines keep their order of work, unless an operation has lost its machine and takes another.
    New work comes last, or just before the old work that waits for it. Raises `InputError` if pins
    leave no room for that.
    """
    count, arrays = len(shop.operations), arrays_of(shop)
    machines, wishes = np.full(count, ANY_MACHINE), np.full(count, float(new_work_from))
    ranks = np.full(count, _LAST)
    for index, work in expected_work(shop, plan).items():
        machines[index], wishes[index], ranks[index] = (
            work.machine,
            work.start,
            work.start + work.end,
        )
    for job in reversed(shop.job_order):
        for index in reversed(range(*shop.job_starts[job : job + 2])):
            for earlier in shop.predecessors(index):
                if machines[earlier] == ANY_MACHINE:
                    ranks[earlier] = min(ranks[earlier], ranks[index])
    policy = in_order(arrays, ranks, np.maximum(wishes, arrays.earliest))
    return dispatch_schedule(shop, policy._replace(may_switch=True), machines)


def frozen(plan: Schedule) -> Schedule:
    """A replan's first schedule, with its shop's frozen period pinned.

    That is the work that begins within the period, and is still on the machine that it had.
    """
    shop = plan.shop
    pins: dict[int, Pin | None] = {}
    for index in np.flatnonzero(plan.setup_starts < shop.now + shop.frozen_period).tolist():
        operation, name = shop.operations[index], shop.machines[plan.machines[index]].name
        is_timed = operation.pin is not None and operation.pin.start is not None
        if not is_timed and operation.planned and operation.planned.machine == name:
            held: Frozen = "time" if operation.pin else "place"
            pins[index] = Pin(name, float(plan.starts[index]), frozen=held)
    return replace(plan, shop=edits.set_pins(shop, pins)) if pins else plan


def thawed(shop: Shop) -> Shop:
    """Without the pins of the frozen period."""
    pins = {
        index: Pin(pin.machine) if pin.frozen == "time" else None
        for index, operation in enumerate(shop.operations)
        if (pin := operation.pin) and pin.frozen
    }
    return edits.set_pins(shop, pins) if pins else shop


def from_scratch(shop: Shop) -> Shop:
    """As if nothing had started. Breakdowns, rush jobs and the user's other pins stay."""

    def freed(operation: Operation) -> Operation:
        pin = None if operation.pin and operation.pin.has_started(shop.now) else operation.pin
        return replace(operation, pin=pin, planned=None, share_done=0.0)

    return replace(edit_every_operation(thawed(shop), freed), now=0.0) if is_replan(shop) else shop


def is_replan(shop: Shop) -> bool:
    """Whether the shop knows of an old plan or of work that has started."""
    return bool(shop.now or shop.has_started.any() or any(op.planned for op in shop.operations))


def with_breakdown(shop: Shop, machine: int, start: float, end: float = math.inf) -> Shop:
    """With a machine down for a time, or for good. It is kept by date where the shop has dates."""
    if end <= start:
        raise InputError("the breakdown must end after it begins")
    old, clock = shop.machines[machine], shop.clock
    if clock is None:
        new = replace(old, downtime=(*old.downtime, Span(start, end)))
    else:
        outage = Outage(clock.date_of(start), None if end == math.inf else clock.date_of(end))
        new = replace(old, outages=(*old.outages, outage))
    return replace(shop, machines=(*shop.machines[:machine], new, *shop.machines[machine + 1 :]))


def without_machines(shop: Shop, machines: Collection[int]) -> tuple[Shop, list[str]]:
    """The shop with some machines deleted, and the names of those that are only retired.

    A machine that has finished work stays to hold it. It can run nothing else.
    """
    is_over = shop.reported_ends <= shop.now + TOLERANCE
    retired = sorted({*shop.pinned_machines[is_over].tolist()} & {*machines})
    names = [shop.machines[machine].name for machine in retired]

    def emptied(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        return tuple(None if machine in retired else cell for machine, cell in enumerate(cells))

    def withdrawn(operation: Operation, _: int) -> Operation:
        pin = None if operation.pin and operation.pin.machine in names else operation.pin
        return replace(map_options(operation, emptied), pin=pin)

    others = np.flatnonzero(~(is_over & np.isin(shop.pinned_machines, retired))).tolist()
    shop = edit_operations(shop, others if retired else (), withdrawn)
    return edits.delete_machines(shop, {*machines} - {*retired}), names


def _place(shop: Shop, operation: int, work: Work | None) -> Pin | None:
    """A machine that is gone gets a name that none has, so that its work counts as moved.

    Work that an earlier replan found cut short has no place.
    """
    if work is None or (work.start < shop.now and shop.operations[operation].planned is None):
        return None
    return Pin(shop.machines[work.machine].name if work.machine >= 0 else "", work.start)


def _waiting_for_dropped_work(shop: Shop, plan: Schedule) -> Shop:
    """An export may leave a finished step or feeder out while its wait still runs."""
    sources, convert = match(plan.shop, shop).operations, TimeMap.between(plan.shop, shop)
    starts, ends = (convert(times) for times in (plan.starts, plan.ends))
    ready = np.minimum(ends, shop.now) + plan.shop.waits * convert.scale
    is_dropped = (starts < shop.now) & ~np.isin(np.arange(len(starts)), sources)
    releases: dict[int, Moment] = {}
    for job, first in enumerate(shop.job_starts[:-1].tolist() if is_dropped.any() else ()):
        if sources[first] != NEW and not shop.has_started[first]:
            dropped = [op for op in plan.shop.predecessors(sources[first]) if is_dropped[op]]
            release = float(ready[dropped].max(initial=0.0))
            if release > max(shop.now, shop.releases[job]) + TOLERANCE:
                releases[job] = shop.clock.date_of(release) if shop.clock else release
    return edits.set_values(shop, Field.RELEASE, releases) if releases else shop


def _may_have_begun(shop: Shop, operation: int, work: Work) -> bool:
    """Work that a later replan found not started cannot have run before it, whatever the plan."""
    is_over = work.is_fact and work.end <= shop.now + TOLERANCE
    return is_over or bool(shop.has_started[operation]) or work.setup_start >= shop.now - TOLERANCE


def _with_used_machines(shop: Shop, plan: Schedule, now: float) -> Shop:
    """Put back deleted machines that did finished work. They are down from now on."""
    matching, convert = match(plan.shop, shop), TimeMap.between(plan.shop, shop)
    sources = matching.operations[matching.operations != NEW]
    is_over = convert(plan.ends[sources]) <= now + TOLERANCE
    for deleted in sorted({*plan.machines[sources[is_over]].tolist()} - {*matching.machines}):
        machine, names = plan.shop.machines[deleted], [m.name for m in shop.machines]
        name = copy_names([machine.name], names)[0] if machine.name in names else machine.name
        shop = edits.add_machines(shop, len(names))
        shop = replace(shop, machines=(*shop.machines[:-1], replace(machine, name=name)))
        shop = with_breakdown(shop, len(names), now)
    return shop


def _with_times_for(shop: Shop, begun: Mapping[int, Work]) -> Shop:
    """Give work a time on the machine that really did it, where the shop has none."""
    times = {
        index: {
            work.machine: max(
                work.end - work.start - overlap(shop.closed[work.machine], *work[1:3]), 0.0
            )
        }
        for index, work in begun.items()
        if not shop.operations[index].can_run(work.machine)
    }
    return edits.set_values(shop, Field.TIME, times)

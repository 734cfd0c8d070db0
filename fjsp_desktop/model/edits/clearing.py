"""Clearing finished orders away, so that a project which rolls on stays small."""

import math
from dataclasses import replace
from datetime import timedelta

import numpy as np

from fjsp_desktop.model.changeovers import ANY
from fjsp_desktop.model.edits.calendars import with_dates_kept
from fjsp_desktop.model.edits.jobs import delete_jobs
from fjsp_desktop.model.edits.rows import edit_every_operation
from fjsp_desktop.model.entities import Machine, Operation, Pin
from fjsp_desktop.model.grid import Series
from fjsp_desktop.model.shop import TOLERANCE, Shop

_DAY = 86400


def finished_jobs(shop: Shop) -> list[int]:
    """The jobs that were over at the time of replanning, and that no other work depends on.

    The job that a machine did last stays while the next set-up there may depend on it.
    """
    is_over = shop.reported_ends + shop.waits <= shop.now + TOLERANCE
    jobs = set(np.flatnonzero(np.logical_and.reduceat(is_over, shop.job_starts[:-1])).tolist())
    if not shop.has_setups:
        return sorted(jobs)
    begun = np.flatnonzero(shop.has_started)
    last = {shop.pinned_machines[op]: op for op in begun[shop.pinned_starts[begun].argsort()]}
    ruled = {rule.machine for rule in shop.changeovers}
    for machine, operation in last.items():
        waiting = np.flatnonzero(~shop.has_started & ~np.isnan(shop.times[:, machine])).tolist()
        names = {ANY, shop.machines[machine].name, shop.machines[machine].work_centre}
        families = {shop.families[op] for op in begun[shop.pinned_machines[begun] == machine]} - {
            ""
        }
        if any(names & ruled or shop.families[op] in families for op in waiting):
            jobs.discard(int(shop.job_of[operation]))
    return sorted(jobs)


def clear_finished(shop: Shop) -> Shop:
    """The shop without its finished jobs, whose names it keeps so that an update passes them over.

    A plan with dates then starts on the day of the earliest work that is left, also if an
    update has already removed the finished jobs.
    """
    jobs = finished_jobs(shop)
    first_names, gone = dict(shop.first_names), [shop.jobs[job] for job in jobs]
    names = (*(job.name for job in gone), *(first_names[j.id] for j in gone if j.id in first_names))
    shop = replace(delete_jobs(shop, jobs), cleared_jobs=shop.cleared_jobs + names)
    pins = (operation.pin for operation in shop.operations)
    first = min([shop.now, *(p.start - (p.setup or 0) for p in pins if p and p.start is not None)])
    days = math.ceil(first * shop.units.seconds / _DAY) - 1
    return _start_later(shop, days) if days > 0 and shop.start else shop


def _start_later(shop: Shop, days: int) -> Shop:
    """Everything keeps its date. Downtime and holidays before the new start are forgotten."""
    assert shop.clock is not None
    clock, shift = shop.clock, days * _DAY / shop.units.seconds
    start = clock.start + timedelta(days=days)

    def pin(old: Pin | None) -> Pin | None:
        if old is None or old.start is None:
            return old
        return replace(old, start=old.start - shift, end=old.end and old.end - shift)

    def operation(old: Operation) -> Operation:
        return replace(old, pin=pin(old.pin), planned=pin(old.planned))

    def machine(old: Machine) -> Machine:
        outages = (outage for outage in old.outages if outage.end is None or outage.end > start)
        return replace(old, outages=tuple(outages))

    def series(old: Series | None) -> Series | None:
        return old and replace(old, origin=old.origin or clock.start)

    shop = with_dates_kept(edit_every_operation(shop, operation), start)
    return replace(
        shop,
        machines=tuple(map(machine, shop.machines)),
        now=shop.now - shift,
        holidays=tuple(day for day in shop.holidays if day >= start.date()),
        intensity=series(shop.intensity),
        price=series(shop.price),
    )

"""Edits of shifts and downtime."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from fjsp_desktop.model.calendar import Outage, Shift
from fjsp_desktop.model.entities import Machine, Moment
from fjsp_desktop.model.shop import Shop
from fjsp_desktop.model.spans import Span


class Stoppage(NamedTuple):
    """One machine's one-off downtime, by date or in the shop's time."""

    machine: int
    when: Outage | Span


def set_machine_shifts(
    shop: Shop, machines: Collection[int], shifts: tuple[Shift, ...] | None
) -> Shop:
    """Give machines shifts of their own, or with `None` the shop's."""
    own = (replace(m, shifts=shifts) if at in machines else m for at, m in enumerate(shop.machines))
    return replace(shop, machines=tuple(own))


def stoppages(shop: Shop) -> list[Stoppage]:
    """All one-off downtime, machine by machine."""
    return [
        Stoppage(index, when)
        for index, machine in enumerate(shop.machines)
        for spans in (machine.downtime, machine.outages)
        for when in spans
    ]


def set_stoppages(shop: Shop, given: Iterable[Stoppage]) -> Shop:
    """The shop with just this one-off downtime. What is given twice counts once."""
    own: list[list[Outage | Span]] = [[] for _ in shop.machines]
    for machine, when in dict.fromkeys(given):
        own[machine].append(when)
    machines = (
        replace(
            machine,
            downtime=tuple(when for when in spans if isinstance(when, Span)),
            outages=tuple(when for when in spans if isinstance(when, Outage)),
        )
        for machine, spans in zip(shop.machines, own, strict=True)
    )
    return replace(shop, machines=tuple(machines))


def with_dates_kept(shop: Shop, start: datetime) -> Shop:
    """A dated shop under another start, where releases, due times and downtime keep their dates."""
    assert shop.clock is not None
    clock, shift = shop.clock, shop.clock.time_of(start)

    def dated(moment: Moment) -> Moment:
        return clock.date_of(moment) if isinstance(moment, float | int) else moment

    def shifted(machine: Machine) -> Machine:
        spans = (span for span in machine.downtime if span.end > shift)
        downtime = (replace(s, start=max(s.start - shift, 0.0), end=s.end - shift) for s in spans)
        return replace(machine, downtime=tuple(downtime))

    jobs = (replace(job, release=dated(job.release), due=dated(job.due)) for job in shop.jobs)
    return replace(shop, jobs=tuple(jobs), machines=tuple(map(shifted, shop.machines)), start=start)

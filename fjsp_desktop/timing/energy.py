"""The energy model: when each machine is on, and what it emits and costs meanwhile."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp_desktop.jit.kernels import inline, kernel
from fjsp_desktop.jit.plain import run_now
from fjsp_desktop.jit.signatures import Ints, IntTable, Out, Reals, RealTable
from fjsp_desktop.timing.arrays import ShopArrays
from fjsp_desktop.timing.calendars import closed_time, open_time_before
from fjsp_desktop.timing.rules import job_finish
from fjsp_desktop.timing.series import SeriesArrays, open_integral
from fjsp_desktop.timing.setups import NO_OPERATION, setup_time

_ON, _OFF, _BUSY, _LAST = range(4)


class Usage(NamedTuple):
    """What follows from the order of a schedule's operations on their machines.

    By operation: the one before it on its machine or -1, its set-up time, when that begins, and
    since when the machine has been idle and on for it. `machines` is a scratch table.
    """

    previous: Out[Ints]
    setups: Out[Reals]
    setup_starts: Out[Reals]
    switched_on: Out[Reals]
    machines: Out[RealTable]


def new_usage(shop: ShopArrays) -> Usage:
    """Room for any schedule of the shop."""
    count, machines = shop.times.shape
    setups, setup_starts, switched_on = np.empty((3, count))
    table = np.empty((machines, 4))
    return Usage(np.empty(count, np.int32), setups, setup_starts, switched_on, table)


@inline
def switched_on(shop: ShopArrays, machine: int, free: float, setup_start: float) -> float:
    """When a machine goes on for a set-up. It has been `free` since then; -1 before any work."""
    if free < 0:
        free = 0.0 if shop.on_from_start else setup_start
    if shop.warm_ups[machine] < np.inf:
        warm = open_time_before(shop.calendars, machine, setup_start, shop.warm_ups[machine])
        free = max(free, warm)
    return min(free, setup_start)


@inline
def _trace(shop: ShopArrays, machines: Ints, starts: Reals, ends: Reals, usage: Usage) -> None:
    """Fill in all that follows from `usage.previous`."""
    for operation in range(len(machines)):
        machine, previous = machines[operation], usage.previous[operation]
        setup = usage.setups[operation] = setup_time(shop.setups, machine, previous, operation)
        begin = open_time_before(shop.calendars, machine, starts[operation], setup)
        free = ends[previous] if previous >= 0 else -1.0
        usage.setup_starts[operation] = begin
        usage.switched_on[operation] = switched_on(shop, machine, free, begin)


@inline
def _tally(shop: ShopArrays, machines: Ints, starts: Reals, ends: Reals, table: RealTable) -> float:
    """Fill in each machine's first start, last end and processing time. Gives the work's carbon."""
    for machine in range(len(table)):
        table[machine, _ON], table[machine, _OFF], table[machine, _BUSY] = np.inf, -np.inf, 0.0
    carbon = 0.0
    for operation in range(len(machines)):
        on = np.uint32(machines[operation])
        table[on, _ON] = min(table[on, _ON], starts[operation])
        table[on, _OFF] = max(table[on, _OFF], ends[operation])
        table[on, _BUSY] += shop.times[operation, on]
        carbon += shop.emissions[operation, on]
    return carbon


@inline
def _makespan(shop: ShopArrays, ends: Reals, table: RealTable) -> float:
    makespan = 0.0
    for machine in range(len(table)):
        makespan = max(makespan, table[machine, _OFF])
    for job in range(len(shop.releases)):
        makespan = max(makespan, job_finish(shop, ends, job))
    return makespan


@inline
def _plain_standby(shop: ShopArrays, table: RealTable, makespan: float) -> float:
    """The standby carbon of a shop in which it does not depend on the order of operations."""
    carbon = 0.0
    for machine in range(len(table)):
        if table[machine, _ON] < np.inf:
            on = 0.0 if shop.on_from_start else table[machine, _ON]
            off = makespan if shop.on_until_makespan else table[machine, _OFF]
            idle = off - on - table[machine, _BUSY] - closed_time(shop.calendars, machine, on, off)
            carbon += max(idle, 0.0) * shop.standby_rates[machine]
    return carbon


@inline
def standby_bill(
    shop: ShopArrays, series: SeriesArrays, machine: int, since: float, until: float
) -> float:
    """The integral of a machine's idle power × a series. With an empty one, its standby carbon."""
    rates = shop.idle_powers if len(series.values) else shop.standby_rates
    return float(rates[machine] * open_integral(series, shop.calendars, machine, since, until))


@inline
def work_bill(
    shop: ShopArrays, series: SeriesArrays, operation: int, machine: int, start: float, end: float
) -> float:
    """The integral of an operation's power × a series. With an empty one, its carbon."""
    if len(series.values) == 0:
        return float(shop.emissions[operation, machine])
    work = open_integral(series, shop.calendars, machine, start, end)
    return float(shop.powers[operation, machine] * work)


@inline
def _bill(
    shop: ShopArrays, series: SeriesArrays, machines: Ints, starts: Reals, ends: Reals, usage: Usage
) -> float:
    """The integral of power × series over the traced plan. With an empty one, its carbon."""
    total = 0.0
    for operation in range(len(machines)):
        on, start = machines[operation], starts[operation]
        if usage.switched_on[operation] != start:
            total += standby_bill(shop, series, on, usage.switched_on[operation], start)
        total += work_bill(shop, series, operation, on, start, ends[operation])
    makespan = _makespan(shop, ends, usage.machines)
    for machine in range(len(usage.machines) * shop.on_until_makespan):
        last_end = usage.machines[machine, _OFF]
        if last_end >= 0 and shop.warm_ups[machine] == np.inf:
            total += standby_bill(shop, series, machine, last_end, makespan)
    return total


@inline
def compute_objectives(
    shop: ShopArrays, machines: Ints, starts: Reals, ends: Reals, usage: Usage
) -> tuple[float, float, float]:
    """One schedule's makespan, total load and carbon. If `order_matters`, it needs `previous`."""
    makespan, load, carbon = plain_objectives(shop, machines, starts, ends, usage)
    if shop.order_matters:
        _trace(shop, machines, starts, ends, usage)
        for operation in range(len(machines)):
            load += usage.setups[operation]
        carbon = _bill(shop, shop.intensity, machines, starts, ends, usage)
    return makespan, _rounded(load), _rounded(carbon)


@inline
def plain_objectives(
    shop: ShopArrays, machines: Ints, starts: Reals, ends: Reals, usage: Usage
) -> tuple[float, float, float]:
    """The same, for a shop without set-ups, warm-ups or a series."""
    carbon, load = _tally(shop, machines, starts, ends, usage.machines), 0.0
    makespan = _makespan(shop, ends, usage.machines)
    for machine in range(len(usage.machines)):
        load += usage.machines[machine, _BUSY]
    carbon += _plain_standby(shop, usage.machines, makespan)
    return _rounded(makespan), _rounded(load), _rounded(carbon)


@inline
def _rounded(value: float) -> float:
    """Without the noise of summing, which would make equal schedules dominate each other."""
    return float(np.rint(value * 1e8) / 1e8)


def previous_on_machine(machines: Ints, starts: Reals, ends: Reals) -> Ints:
    """For each operation, the one before it on its machine, or -1."""
    order = np.argsort(starts + ends)
    order = order[np.argsort(machines[order].astype(np.int16), kind="stable")]
    previous = np.full(len(order), NO_OPERATION, np.int32)
    on = machines[order]
    previous[order[1:]] = np.where(on[1:] == on[:-1], order[:-1], NO_OPERATION)
    return previous


@kernel
def _trace_and_price(
    shop: ShopArrays, machines: Ints, starts: Reals, ends: Reals, order: Ints, usage: Usage
) -> float:
    """`order` lists the operations by time."""
    for machine in range(len(usage.machines)):
        usage.machines[machine, _LAST] = NO_OPERATION
    for operation in order:
        usage.previous[operation] = int(usage.machines[machines[operation], _LAST])
        usage.machines[machines[operation], _LAST] = operation
    _trace(shop, machines, starts, ends, usage)
    if len(shop.price.values) == 0:
        return 0.0
    _tally(shop, machines, starts, ends, usage.machines)
    return _rounded(_bill(shop, shop.price, machines, starts, ends, usage))


def usages_of(
    shop: ShopArrays, machines: IntTable, starts: RealTable, ends: RealTable
) -> Iterator[tuple[Usage, float]]:
    """Each row's set-ups and switching times, and what its electricity costs.

    The `Usage` is one and the same, and is filled anew for each row.
    """
    usage, orders = new_usage(shop), np.argsort(starts + ends, axis=1).astype(np.int32)
    for row in zip(machines, starts, ends, orders, strict=True):
        yield usage, run_now(_trace_and_price, shop, *row, usage)

"""The least standby carbon that a plan's queues allow within a horizon."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Out, Reals, RealTable
from fjsp_plugins.local_search.paths import set_horizon, update_tails
from fjsp_plugins.local_search.plan import Plan, sentinel
from fjsp_plugins.local_search.transport import Switch, Transport, solve

EXACT_UP_TO = 128
"""With more machines, or with downtime, each stops as early and then starts as late as it can."""


class Meter(NamedTuple):
    """`reach[o, m]` is the longest path from the first start on machine m to the end of step o."""

    rates: Reals
    reach: Out[RealTable]
    problem: Transport
    exact: bool
    on_from_start: bool
    on_until_makespan: bool


def meter_for(shop: sdk.ShopArrays) -> Meter:
    """Room to time any plan of the shop."""
    count, machines = shop.times.shape
    exact = not (shop.on_from_start or len(shop.calendars.starts) or machines > EXACT_UP_TO)
    width = machines if exact else 0
    reach = np.full((count + 1 + machines, width), -np.inf)
    problem = Transport(sdk.records(Switch, machines), *np.empty((2, width, width)))
    windows = shop.on_from_start, shop.on_until_makespan
    return Meter(shop.standby_rates, reach, problem, exact, *windows)


@sdk.inline
def survey(plan: Plan, meter: Meter) -> int:
    """Find the longest paths between machines, which no horizon changes. Gives the work done."""
    reach = meter.reach
    for operation in plan.order[: len(plan.order) * meter.exact]:
        step = plan.steps[operation]
        in_job, on_machine, time = step.job_before, step.before, step.time
        for m in range(reach.shape[1]):
            reach[operation, m] = max(reach[in_job, m], reach[on_machine, m]) + time
        if on_machine >= len(plan.order):
            reach[operation, step.machine] = time
    return len(plan.order) * (1 + len(meter.problem.spans) // 4)


@sdk.inline
def _ends_of(plan: Plan, machine: int) -> tuple[int, int]:
    """The first and the last step of a machine. Both are its sentinel if it has no work."""
    stop = plan.steps[sentinel(plan, machine)]
    return stop.after, stop.before


@sdk.inline
def _pose(plan: Plan, meter: Meter, horizon: float) -> None:
    """A machine is on no later than its tail allows, and off no sooner than its earliest end."""
    switches, spans = meter.problem.switches, meter.problem.spans
    for i in range(len(switches)):
        latest = switches[i].on = horizon - plan.steps[_ends_of(plan, i)[0]].tail
        for k in range(len(switches)):
            spans[i, k] = max(meter.reach[_ends_of(plan, k)[1], i], switches[k].off - latest)
            switches[i].on = min(switches[i].on, switches[k].off - spans[i, k])


@sdk.inline
def _shift_into_place(plan: Plan, meter: Meter) -> float:
    """Times are found only up to a common shift. Gives the saving per unit of a later horizon."""
    switches, shift, slope = meter.problem.switches, -np.inf, 0.0
    for k in range(len(switches)):
        last = _ends_of(plan, k)[1]
        if switches[k].rate > 0:
            shift = max(shift, plan.steps[last].end - switches[k].off)
            for i in range(len(switches)):
                slope += meter.problem.flows[i, k] * (
                    meter.problem.spans[i, k] > meter.reach[last, i]
                )
    for k in range(len(switches)):
        switches[k].on = switches[k].on + shift if switches[k].rate > 0 else 0.0
        switches[k].off += shift if switches[k].rate > 0 else 0.0
    return slope


@sdk.inline
def set_switches(
    plan: Plan, calendars: Calendars, meter: Meter, horizon: float
) -> tuple[float, float, int]:
    """Choose when each machine is on, for a surveyed plan whose ends are up to date.

    Gives Σ rate × open time while on, how fast a later horizon lowers it, and the work done.
    """
    switches, count, slope, work = meter.problem.switches, len(plan.order), 0.0, 0
    for k in range(len(switches)):
        last = _ends_of(plan, k)[1]
        switches[k].rate, switches[k].on = meter.rates[k] if last < count else 0.0, 0.0
        switches[k].off = horizon if meter.on_until_makespan else plan.steps[last].end
        if not (meter.exact or meter.on_from_start) and switches[k].rate > 0:
            plan.steps[sentinel(plan, k)].tail = horizon - switches[k].off
    if not meter.on_from_start:
        set_horizon(plan, horizon)
        update_tails(plan, calendars, horizon, count - 1)
        work += count
    if meter.exact:
        _pose(plan, meter, horizon)
        work += solve(meter.problem) + 2 * len(switches) ** 2
        slope = _shift_into_place(plan, meter)
    total = 0.0
    for k in range(len(switches)):
        switch, plan.steps[sentinel(plan, k)].tail = switches[k], 0.0
        if switch.rate > 0:
            if not (meter.exact or meter.on_from_start):
                switch.on = horizon - plan.steps[_ends_of(plan, k)[0]].tail
            closed = sdk.closed_time(calendars, k, switch.on, switch.off)
            total += switch.rate * (switch.off - switch.on - closed)
    return total, slope, work

"""Plans whose machines are on only for a window of time, which their sentinels hold.

A sentinel's `end` is when its machine is switched on, and its `tail` how long before the horizon
it is switched off. After a move, one pass each way makes the windows fit again. That is not always
the least standby, but it costs a tenth of finding that.
"""

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars
from fjsp_plugins.local_search.paths import update_ends, update_tails
from fjsp_plugins.local_search.plan import Plan, sentinel
from fjsp_plugins.local_search.standby import Meter


@sdk.inline
def open_windows(plan: Plan) -> None:
    """Every machine may work at any time."""
    for machine in range(len(plan.lines)):
        stop = plan.steps[sentinel(plan, machine)]
        stop.end = stop.tail = 0.0


@sdk.inline
def switch_off_early(plan: Plan, meter: Meter, horizon: float) -> None:
    """Close each window with its machine's last operation."""
    for machine in range(len(plan.lines)):
        stop = plan.steps[sentinel(plan, machine)]
        counts = stop.before < len(plan.order) and meter.rates[machine] > 0
        counts &= not meter.on_until_makespan
        stop.tail = max(horizon - plan.steps[stop.before].end, 0.0) if counts else 0.0


@sdk.inline
def refit(
    plan: Plan, calendars: Calendars, meter: Meter, horizon: float, first: int, last: int
) -> int:
    """Switch on as late as the closing times allow, then time the plan. Gives the work done."""
    if meter.on_from_start:
        last = 0
    else:
        update_tails(plan, calendars, horizon, last)
        for machine in range(len(plan.lines)):
            stop = plan.steps[sentinel(plan, machine)]
            opening = plan.steps[stop.after]
            counts = stop.after < len(plan.order) and meter.rates[machine] > 0
            on = max(horizon - opening.tail, 0.0) if counts else 0.0
            if on != stop.end and stop.after < len(plan.order):
                first = min(first, opening.rank + 0)
            stop.end = on
    update_ends(plan, calendars, first)
    return last + len(plan.order) - first


@sdk.inline
def window_carbon(plan: Plan, calendars: Calendars, meter: Meter, makespan: float) -> float:
    """What the machines would emit if they stood by throughout their windows."""
    carbon = 0.0
    for machine in range(len(plan.lines)):
        stop = plan.steps[sentinel(plan, machine)]
        if stop.before < len(plan.order):
            off = makespan if meter.on_until_makespan else plan.steps[stop.before].end
            closed = sdk.closed_time(calendars, machine, stop.end, off)
            carbon += meter.rates[machine] * (off - stop.end - closed)
    return carbon


@sdk.inline
def remember(plan: Plan) -> None:
    """Keep every end and tail for `recall`."""
    for index in range(len(plan.steps)):
        step = plan.steps[index]
        step.kept_end, step.kept_tail = step.end, step.tail


@sdk.inline
def recall(plan: Plan) -> None:
    """Go back to the remembered ends and tails."""
    for index in range(len(plan.steps)):
        step = plan.steps[index]
        step.end, step.tail = step.kept_end, step.kept_tail

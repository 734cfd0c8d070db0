"""Starts with the least carbon at a schedule's makespan, and at later ones that save more."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Out, Reals, RealTable
from fjsp_plugins.local_search.paths import fix_deadlines, job_ready, update_ends
from fjsp_plugins.local_search.plan import Plan, empty_plan, load, sentinel
from fjsp_plugins.local_search.standby import Meter, meter_for, set_switches, survey

_MOST_TIMINGS = 5


class Timed(NamedTuple):
    """One chromosome with several timings, each a row."""

    genes: sdk.Chromosome
    starts: RealTable


@sdk.inline
def _write_starts(
    plan: Plan, calendars: Calendars, meter: Meter, starts: Reals, ends: Reals
) -> None:
    """Each operation as early as it can be once its machine is on. The plan's ends are kept."""
    for operation in plan.order:
        ends[operation] = plan.steps[operation].end
    for machine in range(len(plan.lines)):
        plan.steps[sentinel(plan, machine)].end = meter.problem.switches[machine].on
    for operation in plan.order:
        step = plan.steps[operation]
        ready = max(job_ready(plan, step), plan.steps[step.before].end)
        starts[operation], step.end = sdk.earliest_slot(calendars, step.machine, ready, step.time)
    for operation in plan.order:
        plan.steps[operation].end = ends[operation]
    for machine in range(len(plan.lines)):
        plan.steps[sentinel(plan, machine)].end = 0.0


@sdk.kernel
def _retime(
    plan: Plan,
    calendars: Calendars,
    meter: Meter,
    horizon: float,
    whole: bool,
    starts: Out[RealTable],
    ends: Out[Reals],
) -> int:
    """Standby falls convexly with the horizon, so Newton's steps close in on where it stops."""
    update_ends(plan, calendars, 0)
    fix_deadlines(plan, True)
    survey(plan, meter)
    endless = 0.0
    for operation in plan.order:
        horizon = max(horizon, plan.steps[operation].end)
        endless += plan.steps[operation].time
    least, row = np.inf, -1 if meter.exact else 0
    while row < len(starts):
        standby, slope, _ = set_switches(plan, calendars, meter, horizon + endless * (row < 0))
        if row < 0:
            least = standby
        else:
            _write_starts(plan, calendars, meter, starts[row], ends)
            if slope < 1e-9 or standby < least + 1e-7:
                return row + 1
            horizon += (standby - least) / slope
            horizon = np.ceil(horizon - 1e-7) if whole else horizon
        row += 1
    return row


class Retimer:
    """Times chromosomes of one shop. Each thread needs its own."""

    def __init__(self, shop: sdk.ShopArrays, whole: bool = False, dues: bool = False) -> None:
        """With `whole`, later finishes are whole numbers. With `dues`, no job gets tardier."""
        self._shop, self._whole = shop, whole
        self._plan, self._meter = empty_plan(shop, dues), meter_for(shop)

    def __call__(self, genes: sdk.Chromosome, horizon: float = 0.0) -> Timed:
        """The best timing within the horizon or the least makespan, then any that finish later."""
        shop, count = self._shop, len(genes.sequence)
        load(shop.job_starts, shop.times, self._plan, *genes)
        starts = np.empty((_MOST_TIMINGS, count))
        ends = np.empty(count)
        rows = _retime(self._plan, shop.calendars, self._meter, horizon, self._whole, starts, ends)
        order = np.argsort(2 * ends - self._plan.steps["time"][:count], kind="stable")
        return Timed(sdk.Chromosome(shop.job_of[order], genes.machines), starts[:rows])

"""Searching for a cheaper way to meet a promised date than putting other work off."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import solver
from fjsp_desktop.model import TOLERANCE, Field, Pin, Shop, edits
from fjsp_desktop.model.identity import NEW, match
from fjsp_desktop.plugin_host import Registry
from fjsp_desktop.results import Settings
from fjsp_desktop.results.axes import MOVED, TARDINESS
from fjsp_desktop.results.plan_changes import start_front
from fjsp_desktop.results.promise import Promise, harmless_finishes, with_cost
from fjsp_desktop.results.recommendation import NEARLY, keeps_limits
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.replanning import delayed, with_old_plan

_URGENCY = 100
"""How many times the new order's lateness counts, against that of the most important other."""
_MOVED_SHARE, _MOVED_ANYWAY = 0.1, 10
"""A promise moves at most this share of the open operations, or this many if that is more."""


def cheapened(
    answer: Promise,
    plan: Schedule,
    now: float,
    registry: Registry,
    seconds: float,
    stop: solver.Stop | None = None,
) -> Promise:
    """The answer with the least harm that the solver finds by moving other work, if that is less.

    Of the plans that harm the others nearly as little as any, it takes the one that moves least.
    """
    if (rushed := answer.rushed) is None or answer.due is None or not answer.is_possible:
        return answer
    shop, now = rushed.shop, max(now, rushed.shop.now)
    new_jobs = np.flatnonzero(match(plan.shop, shop).jobs == NEW).tolist()
    ordered = [job for job in shop.with_feeders([len(shop.jobs) - 1]) if job in new_jobs]
    limits = harmless_finishes(delayed(shop, plan, new_work_from=now), ordered)
    start = replace(rushed, shop=with_old_plan(_due_by_limits(rushed, limits, now), plan))
    calm = {MOVED: max(_MOVED_SHARE * float((~start.shop.has_started).sum()), _MOVED_ANYWAY)}
    settings = Settings(
        objectives=(TARDINESS, MOVED), time_limit=seconds, stop_early=True, limits=calm
    )
    front = solver.run(
        start.shop, settings, registry, stop=stop, start_from=start_front(start)
    ).front
    most = start.weighted_tardiness - TOLERANCE
    found = [s for s in front if not s.tardiness[-1] and keeps_limits(s, calm)]
    found = [schedule for schedule in found if schedule.figures[TARDINESS] < most]
    least = min((schedule.figures[TARDINESS] for schedule in found), default=0.0)
    near = (s for s in found if s.figures[TARDINESS] <= (1 + NEARLY) * least + TOLERANCE)
    for best in sorted(near, key=lambda s: (s.figures[MOVED], s.figures[TARDINESS])):
        schedule = Schedule.build(shop, best.machines, best.starts)
        if not schedule.fault():
            moved = round(best.figures[MOVED])
            return with_cost(answer.due, answer.schedule, schedule, limits, moved)
    return answer


def _due_by_limits(rushed: Schedule, limits: NDArray[np.float64], now: float) -> Shop:
    """The shop in which tardiness is the harm done, and what begins before `now` is pinned."""
    shop, is_limited = rushed.shop, np.isfinite(limits)
    begun = np.flatnonzero((rushed.setup_starts < now) & ~shop.has_started).tolist()
    places = zip(
        rushed.machines.tolist(), rushed.starts.tolist(), rushed.setups.tolist(), strict=True
    )
    pins = [Pin(shop.machines[machine].name, start, setup) for machine, start, setup in places]
    dues = dict(zip(np.flatnonzero(is_limited).tolist(), limits[is_limited].tolist(), strict=True))
    urgency = {len(shop.jobs) - 1: _URGENCY * max(float(shop.weights.max()), 1.0)}
    shop = edits.set_pins(shop, {operation: pins[operation] for operation in begun})
    shop = edits.set_values(edits.set_values(shop, Field.DUE, dues), Field.WEIGHT, urgency)
    return replace(shop, now=now, old_delay=None)

"""The validator. It states the rules again in NumPy, so that it can catch the kernels out."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.jit.signatures import Ints, Reals
from fjsp_desktop.model import TOLERANCE, Shop
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.calendars import ClosedTime
from fjsp_desktop.timing.energy import previous_on_machine

Breach = tuple[NDArray[np.bool_], str]
"""Which operations break a rule, and what is said of such an operation."""


class Plan(Protocol):
    """What the validator reads of a schedule."""

    @property
    def shop(self) -> Shop: ...
    @property
    def machines(self) -> Ints: ...
    @property
    def starts(self) -> Reals: ...
    @property
    def ends(self) -> Reals: ...
    @property
    def ready_times(self) -> Reals: ...
    @property
    def setup_starts(self) -> Reals: ...


def first_fault(plan: Plan) -> str:
    """The first rule that is broken, as a clause about an operation; empty if there is none."""
    shop = plan.shop
    for is_broken, cause in _breaches(plan):
        if np.count_nonzero(is_broken):
            operation = int(is_broken.argmax())
            name = shop.machines[plan.machines[operation]].name
            return f"{shop.describe(operation)} {cause.replace('{machine}', name)}"
    return ""


def _breaches(plan: Plan) -> Iterator[Breach]:
    """Each rule may assume that those before it hold."""
    shop, machines, starts, ends = plan.shop, plan.machines, plan.starts, plan.ends
    times = shop.times[np.arange(len(machines)), machines]
    yield np.isnan(times), "is on a machine that cannot run it"
    yield ~np.isfinite(starts), "has no finite start"
    if has_pins := shop.pinned_machines.max() >= 0:
        elsewhere = (shop.pinned_machines >= 0) & (shop.pinned_machines != machines)
        moved = np.fmax(np.abs(starts - shop.pinned_starts), np.abs(ends - shop.reported_ends))
        yield elsewhere | (moved > TOLERANCE), "is not where it is pinned"
    yield ~np.isfinite(ends), "has no finite end"
    is_planned = np.isnan(shop.reported_ends)
    for is_broken, cause in _timing_breaches(plan, times):
        yield (is_broken & is_planned if has_pins else is_broken), cause


def _early_starts(plan: Plan) -> Iterator[Breach]:
    """A start before the job is ready, with the cause if that is a feeder or a wait."""
    shop, early = plan.shop, "starts before its job is ready"
    is_early = plan.starts < plan.ready_times - TOLERANCE
    if not np.count_nonzero(is_early):
        return
    is_first = np.diff(shop.job_of, prepend=-1) != 0
    previous = np.where(is_first, shop.releases[shop.job_of], np.roll(plan.ends, 1))
    yield is_early & (plan.starts < previous - TOLERANCE), early
    yield is_early & is_first, f"{early}, while a job that feeds it is not finished"
    yield is_early, f"{early}, during the wait after the previous operation"


def _timing_breaches(plan: Plan, times: Reals) -> Iterator[Breach]:
    """The rules that work reported from the floor need not keep."""
    shop, machines, starts, ends = plan.shop, plan.machines, plan.starts, plan.ends
    yield from _early_starts(plan)
    yield starts < shop.earliest_starts - TOLERANCE, "starts in the past"

    free = np.append(ends, 0.0)[previous_on_machine(machines, starts, ends)]
    yield starts < free - TOLERANCE, "overlaps another operation on its machine"
    begins = starts
    if shop.has_setups:
        begins = np.where(shop.has_started, starts, plan.setup_starts)
        free = np.where(shop.has_started, free, np.maximum(free, shop.now))
        yield begins < free - TOLERANCE, "has no time for its set-up on {machine}"

    calendars, worked, last = arrays_of(shop).calendars, ends - starts, float(ends.max())
    if len(calendars.starts):
        down = ClosedTime(calendars, last, only_down=True).between(machines, begins, ends)
        yield down > TOLERANCE, "runs while {machine} is down, or closed and unable to pause"
        worked -= ClosedTime(calendars, last).between(machines, starts, ends)
    yield np.abs(worked - times) > TOLERANCE + 1e-13 * ends, "does not last for its time"

"""Pins, and carrying them between a shop and the schedules of its earlier states.

A pin holds work that has started (see `Pin.has_started`), or else it is the user's.
"""

from dataclasses import replace
from itertools import chain

from fjsp_desktop.model.edits import set_pins
from fjsp_desktop.model.entities import Pin
from fjsp_desktop.model.identity import NEW, match
from fjsp_desktop.model.problems import Problem, find_problems
from fjsp_desktop.model.shop import TOLERANCE, Shop
from fjsp_desktop.timing.conflicts import find_conflicts
from fjsp_desktop.timing.schedule import Schedule


def pin_at(schedule: Schedule, operation: int, *, to_time: bool) -> Pin:
    """The pin that keeps an operation where a schedule has it."""
    machine = schedule.shop.machines[schedule.machines[operation]].name
    return Pin(machine, float(schedule.starts[operation]) if to_time else None)


def user_pins(shop: Shop) -> dict[int, Pin]:
    """The pins that are the user's own, by operation."""
    pins = {op: row.pin for op, row in enumerate(shop.operations) if row.pin}
    return {op: pin for op, pin in pins.items() if not pin.has_started(shop.now)}


def same_clock(shop: Shop, other: Shop) -> bool:
    """Whether a time means the same in both."""
    starts = {shop.start, other.start} - {None}
    return shop.units.seconds == other.units.seconds and len(starts) < 2


def kept_pins(schedule: Schedule, shop: Shop) -> dict[int, Pin]:
    """Those of the user's pins in a shop that a schedule keeps, by the schedule's operations."""
    pins = user_pins(shop)
    if not pins:
        return {}
    matching, begun, kept = match(schedule.shop, shop), schedule.shop.has_started, {}
    for operation, pin in pins.items():
        source = int(matching.operations[operation])
        if source == NEW or begun[source]:
            continue
        on_time = pin.start is None or abs(pin.start - schedule.starts[source]) <= TOLERANCE
        machine = shop.pinned_machines[operation]
        if on_time and machine >= 0 and matching.machines[machine] == schedule.machines[source]:
            kept[source] = replace(pin, machine=pin_at(schedule, source, to_time=False).machine)
    return kept


def under_pins(schedule: Schedule, shop: Shop) -> Schedule:
    """The same plan, bound by the pins of a later state of its shop as far as it keeps them."""
    pins = {**dict.fromkeys(user_pins(schedule.shop)), **kept_pins(schedule, shop)}
    pinned = set_pins(schedule.shop, pins)
    if pinned == schedule.shop:
        return schedule
    return replace(schedule, shop=shop if pinned == shop else pinned)


def without_user_pins(shop: Shop) -> Shop:
    """With every operation free that has not started."""
    pins = user_pins(shop)
    return set_pins(shop, dict.fromkeys(pins)) if pins else shop


def pin_conflict(shop: Shop) -> Problem | None:
    """What is wrong with the user's pins. It is quick, as it leaves out what cannot matter."""
    jobs = sorted({int(shop.job_of[operation]) for operation in user_pins(shop)})
    if jobs and (shop.has_setups or any(job.after for job in shop.jobs)):
        jobs = list(range(len(shop.jobs)))  # Then other jobs bear on a pin.
    pinned = replace(shop, jobs=tuple(shop.jobs[job] for job in jobs))
    return next(chain(find_problems(pinned), find_conflicts(pinned)), None) if jobs else None

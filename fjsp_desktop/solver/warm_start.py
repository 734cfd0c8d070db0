"""Carrying the schedules of one shop over to an edited one."""

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_desktop.model import Shop
from fjsp_desktop.model.identity import NEW, match
from fjsp_desktop.results import Front


def carry_over(front: Front, shop: Shop) -> sdk.Chromosomes:
    """Each schedule's order and machines as far as they still apply.

    A new operation follows its predecessor, a new job is spread over the plan, and an operation
    whose machine is gone or no longer eligible gets its fastest one.
    """
    source = match(front.shop, shop).operations
    known = source != NEW
    renumbered = match(shop, front.shop).machines
    machines = renumbered[np.array([schedule.machines for schedule in front])[:, source]]
    usable = (
        known & (machines != NEW) & ~np.isnan(shop.allowed_times[np.arange(len(source)), machines])
    )
    machines = np.where(usable, machines, np.nanargmin(shop.allowed_times, axis=1))
    middles = np.array([(s.starts + s.ends)[source] / (2 * s.makespan or 1) for s in front])
    keys = np.where(known, middles, _spread(shop, known))
    for first, stop in zip(shop.job_starts[:-1], shop.job_starts[1:], strict=True):
        keys[:, first:stop] = np.maximum.accumulate(keys[:, first:stop], axis=1)
    sequences = shop.job_of[np.argsort(keys, axis=1, kind="stable")]
    return sdk.Chromosomes(sequences, machines.astype(np.int32, order="C"))


def is_small_edit(earlier: Shop, shop: Shop) -> bool:
    """Whether the shop differs from the earlier one, in at most a tenth of its operations."""
    if earlier == shop or _rules(earlier) != _rules(shop):
        return False
    source = match(earlier, shop).operations
    same = np.isclose(_data(earlier)[source], _data(shop), equal_nan=True).all(axis=1)
    return bool((~same | (source == NEW)).sum() <= max(1, len(source) // 10))


def _rules(shop: Shop) -> tuple[object, ...]:
    """What bears on all operations."""
    calendar, grid = (
        (shop.start, shop.shifts, shop.holidays, shop.now),
        (shop.intensity, shop.price),
    )
    return len(shop.machines), shop.standby, shop.changeovers, *calendar, *grid


def _data(shop: Shop) -> NDArray[np.float64]:
    """A row for each operation, with what bears on its place in a plan."""
    of_jobs = (values[shop.job_of] for values in (shop.releases, shop.dues, shop.weights))
    return np.column_stack([shop.times, shop.setup_times, shop.waits, *of_jobs])


def _spread(shop: Shop, known: NDArray[np.bool_]) -> NDArray[np.float64]:
    """For each operation of a wholly new job, how far along its job it is, from 0 to 1."""
    first, sizes = shop.job_starts[:-1], np.diff(shop.job_starts)
    along = (np.arange(len(known)) - first[shop.job_of]) / sizes[shop.job_of]
    return np.where(np.logical_or.reduceat(known, first)[shop.job_of], 0.0, along)

"""Simple values that no schedule of a shop can beat."""

import math

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.jit.signatures import Reals
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.timing.alone import time_alone
from fjsp_desktop.timing.arrays import ShopArrays
from fjsp_desktop.timing.calendars import Calendars
from fjsp_desktop.timing.sequences import assemblies_last_first

_PRICE_WORK = 4_000_000
_MOST_GROUPS = 40


def lower_bounds(shop: ShopArrays) -> dict[str, float]:
    """A bound for each of the three objectives, and for the cost where no price is negative."""
    able = np.isfinite(shop.times)
    loads = np.minimum.reduceat(shop.times[able] + shop.least_setups, shop.option_starts[:-1])
    bounds = {
        "makespan": makespan_bound(shop),
        "total_load": loads.sum(),
        "carbon": shop.emissions.min(axis=1).sum(),
    }
    for name, series in ("carbon", shop.intensity), ("cost", shop.price):
        if len(series.values) and series.values.min() >= 0:
            energy = np.where(able, shop.powers, 1.0) * shop.times
            energy[shop.is_reported] = 0.0
            bounds[name] = energy.min(axis=1).sum() * series.values.min()
    return {name: round(float(value), 8) for name, value in bounds.items()}


def makespan_bound(shop: ShopArrays) -> float:
    """The longest job, or the work that some machines must share, whichever takes longer.

    It is worked out on a clock that stands still while every machine is closed.
    """
    edges, open_before = _working_clock(shop.calendars)
    earliest = np.interp(shop.earliest, edges, open_before)
    shop = _without_reported_work(shop)
    least = shop.times.min(axis=1)
    # A wait may pass while that clock stands still.
    waits = shop.waits * (len(shop.calendars.starts) == 0)
    heads, tails = _heads_and_tails(shop, earliest, least, waits)
    bound = max(
        (heads + least + tails).max(),
        _group_bound(np.isfinite(shop.times), least, heads, tails),
        _priced_load(shop, machine_prices(shop))[0] + earliest.min(),
    )
    since = max(np.searchsorted(open_before, bound - 1e-6) - 1, 0)
    bound += edges[since] - open_before[since]
    if shop.waits.any():
        bound = max(bound, (time_alone(shop, shop.job_order)[0].ends + shop.waits).max())
    given: tuple[Reals, ...] = (shop.times, shop.earliest, *shop.calendars[1:3], shop.waits)
    given += (shop.setups.own, shop.setups.times, shop.pinned_ends)
    whole = all((values == np.rint(values)).all() for values in given)
    return float(math.ceil(bound - 1e-6) if whole else bound)


def _without_reported_work(shop: ShopArrays) -> ShopArrays:
    """Reported work may have taken any time, and in any order."""
    if not shop.is_reported.any():
        return shop
    is_open = ~shop.is_reported
    times = np.where(is_open[:, None] | np.isinf(shop.times), shop.times, 0.0)
    return shop._replace(times=read_only(times), waits=read_only(shop.waits * is_open))


def _heads_and_tails(
    shop: ShopArrays, earliest: Reals, least: Reals, waits: Reals
) -> tuple[Reals, Reals]:
    """The least time before each operation can start, and from its end until all is finished."""
    steps = least + waits
    before, last = np.cumsum(steps) - steps, shop.job_starts[1:] - 1
    heads = earliest - before
    for job in shop.job_order.tolist():
        start, stop = shop.job_starts[job : job + 2]
        if len(fed := last[shop.feeders[shop.feeder_starts[job] : shop.feeder_starts[job + 1]]]):
            heads[start] = max(heads[start], (heads[fed] + steps[fed]).max() - before[start])
        heads[start:stop] = np.maximum.accumulate(heads[start:stop]) + before[start:stop]
    return heads, work_after(shop, least, waits)


def work_after(shop: ShopArrays, times: Reals, waits: Reals) -> Reals:
    """The longest chain of these times and waits after each operation, through assemblies too."""
    done = np.cumsum(times + waits)
    tails: Reals = done[shop.job_starts[1:] - 1][shop.job_of] - done + waits
    after_job = np.zeros(len(shop.releases))
    for job, feeders in assemblies_last_first(shop):
        first = shop.job_starts[job]
        chain = times[first] + (tails[first] + after_job[job])
        after_job[feeders] = np.maximum(after_job[feeders], chain)
    return tails + after_job[shop.job_of]


def _working_clock(calendars: Calendars) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Times at which a machine closes or opens, and how long before each some machine was open."""
    last = 1e15
    starts, ends = (np.sort(np.clip(t, 0, last)) for t in (calendars.starts, calendars.ends))
    edges = np.unique(np.concatenate([[0, last], starts, ends]))
    closed = np.searchsorted(starts, edges[:-1], "right") - np.searchsorted(
        ends, edges[:-1], "right"
    )
    worked = np.diff(edges) * (closed < len(calendars.offsets) - 1)
    return edges, np.append(0.0, np.cumsum(worked))


def machine_prices(shop: ShopArrays) -> NDArray[np.float64]:
    """What a unit of each machine's time is worth when the loads are to be level. They sum to 1.

    Whatever the prices, the cheapest assignment costs no more than the busiest machine's load.
    Raising the price of overloaded machines approaches the prices at which that bound is best.
    """
    count = shop.times.shape[1]
    best_prices = prices = np.full(count, 1 / count)
    best = 0.0
    for step in range(min(300, max(5, _PRICE_WORK // shop.times.size))):
        cost, loads = _priced_load(shop, prices)
        if cost > best:
            best, best_prices = cost, prices
        excess = (loads - cost) / max(loads.max(), 1e-300)
        prices = np.maximum(prices * np.exp(excess * 8 / (step + 8)), 1e-12)
        prices /= prices.sum()
    return best_prices


def _priced_load(
    shop: ShopArrays, prices: NDArray[np.float64]
) -> tuple[float, NDArray[np.float64]]:
    chosen = (shop.times * prices).argmin(axis=1)
    loads = np.bincount(chosen, shop.times[np.arange(len(chosen)), chosen], len(prices))
    return float(loads @ prices), loads.astype(np.float64)


def _group_bound(
    able: NDArray[np.bool_],
    least: NDArray[np.float64],
    heads: NDArray[np.float64],
    tails: NDArray[np.float64],
) -> float:
    """Work confined to a group of machines is at best spread evenly, after a head and a tail."""
    sole = able.sum(axis=1) == 1
    groups = [(1, np.flatnonzero(sole & column)) for column in able.T]
    packed = np.packbits(able, axis=1)
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, rows, counts = np.unique(keys, return_index=True, return_counts=True)
    for row in rows[np.argsort(-counts, kind="stable")[:_MOST_GROUPS]]:
        groups.append((able[row].sum(), np.flatnonzero(~(packed & ~packed[row]).any(axis=1))))
    return max(
        float(heads[inside].min() + least[inside].sum() / size + tails[inside].min())
        for size, inside in groups
        if len(inside)
    )

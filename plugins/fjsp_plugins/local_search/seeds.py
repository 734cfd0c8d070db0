"""First schedules from dispatching rules."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints, Out, Reals

_PASSES = 4


@sdk.inline
def _strain(load: float) -> float:
    square = load * load
    return (square * square) ** 2


@sdk.kernel
def _level(
    option_starts: Ints,
    options: Ints,
    times: Reals,
    costs: Reals,
    order: Ints,
    loads: Out[Reals],
    taken: Out[Ints],
) -> None:
    """Each operation in turn takes the option that adds least to Σ cost + Σ load⁸."""
    for _ in range(_PASSES):
        for operation in order:
            if taken[operation] >= 0:
                loads[options[taken[operation]]] -= times[taken[operation]]
            least, taken[operation] = np.inf, option_starts[operation]
            for option in range(option_starts[operation], option_starts[operation + 1]):
                load = loads[options[option]]
                added = costs[option] + _strain(load + times[option]) - _strain(load)
                if added < least:
                    least, taken[operation] = added, option
            loads[options[taken[operation]]] += times[taken[operation]]


def levelled(
    shop: sdk.ShopArrays, times: Reals, costs: Reals, bound: float, rng: np.random.Generator
) -> Ints:
    """Cheap machines, as far as their loads stay near the bound. Costs are in units of time."""
    order = rng.permutation(len(shop.job_of)).astype(np.int32)
    taken, loads = np.full(len(order), -1, np.int32), np.zeros(len(shop.standby_rates))
    unit = bound or 1.0
    _level(shop.option_starts, shop.options, times / unit, 8 * costs / unit, order, loads, taken)
    return shop.options[taken]


def cheapest(first: sdk.RealTable, second: sdk.RealTable) -> Ints:
    """For each operation the machine that is least in one table, with ties settled by another."""
    tied = first == first.min(axis=1, keepdims=True)
    machines: Ints = np.where(tied, second, np.inf).argmin(axis=1).astype(np.int32)
    return machines


def most_work_first(shop: sdk.ShopArrays, machines: Ints, spread: Reals) -> Ints:
    """A sequence by the work that a job has left, to which `spread` adds an amount by job."""
    done = np.cumsum(shop.times[np.arange(len(machines)), machines])
    times = np.diff(done, prepend=0)
    left = done[shop.job_starts[1:] - 1][shop.job_of] - done + times
    return shop.job_of[np.argsort(shop.earliest - spread[shop.job_of] - left, kind="stable")]

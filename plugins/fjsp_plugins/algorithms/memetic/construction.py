"""First schedules: machines are chosen by one rule, and the sequence by another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints, Out, Reals
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.local_search.standby_timing import TimedChromosome

_PASSES, _SETUP_WEIGHT = 4, 10.0


@sdk.inline
def _load_penalty(load: float) -> float:
    square = load * load
    return (square * square) ** 2


@sdk.kernel
def _balance(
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
                added = costs[option] + _load_penalty(load + times[option]) - _load_penalty(load)
                if added < least:
                    least, taken[operation] = added, option
            loads[options[taken[operation]]] += times[taken[operation]]


def balanced_machines(
    shop: sdk.ShopArrays, times: Reals, costs: Reals, bound: float, rng: np.random.Generator
) -> Ints:
    """Cheap machines, as far as their loads stay near the bound. Costs are in units of time."""
    order = rng.permutation(len(shop.job_of)).astype(np.int32)
    taken, loads = np.full(len(order), -1, np.int32), np.zeros(len(shop.standby_rates))
    unit = bound or 1.0
    _balance(shop.option_starts, shop.options, times / unit, 8 * costs / unit, order, loads, taken)
    return shop.options[taken]


def cheapest_machines(first: sdk.RealTable, second: sdk.RealTable) -> Ints:
    """For each operation the machine that is least in one table, with ties settled by another."""
    tied = first == first.min(axis=1, keepdims=True)
    machines: Ints = np.where(tied, second, np.inf).argmin(axis=1).astype(np.int32)
    return machines


def most_work_first(shop: sdk.ShopArrays, machines: Ints, spread: Reals) -> Ints:
    """A sequence by the work that a job has left, to which `spread` adds an amount by job."""
    times = shop.times[np.arange(len(machines)), machines]
    left = times + sdk.work_after(shop, times, shop.waits)
    return shop.job_of[np.argsort(shop.earliest - spread[shop.job_of] - left, kind="stable")]


def _rising(shop: sdk.ShopArrays, keys: Reals) -> Reals:
    """Keys raised so that none is below that of an operation that it must wait for."""
    lasts = shop.job_starts[1:] - 1
    for job in shop.job_order.tolist():
        feeders = shop.feeders[shop.feeder_starts[job] : shop.feeder_starts[job + 1]]
        own = keys[shop.job_starts[job] : lasts[job] + 1]
        own[0] = keys[lasts[feeders]].max(initial=own[0])
        np.maximum.accumulate(own, out=own)
    return keys


def batch(genes: Sequence[sdk.Chromosome]) -> sdk.Chromosomes:
    """Single chromosomes as rows."""
    return sdk.Chromosomes(
        np.array([g.sequence for g in genes]), np.array([g.machines for g in genes])
    )


def in_start_order(search: sdk.Search, genes: sdk.Chromosomes) -> list[sdk.Chromosome]:
    """The chromosomes as decoded, sorted so that queueing in sequence gives the same schedules."""
    tables = search.decode(genes)
    return [queued(search.arrays, *plan) for plan in zip(*tables[:3], strict=True)]


def queued(shop: sdk.ShopArrays, machines: Ints, starts: Reals, ends: Reals) -> sdk.Chromosome:
    return sdk.Chromosome(shop.job_of[sdk.time_order(shop, starts, ends)], machines.copy())


@dataclass(frozen=True)
class Constructor:
    """Chooses machines by one rule and then the order by another."""

    search: sdk.Search
    stats: InstanceStats

    def first(self) -> list[sdk.Chromosome]:
        """Least time, least carbon, level loads, the floor's own choice, and any old plan."""
        shop, rng = self.stats.shop, self.search.rng
        level = balanced_machines(
            shop, self.stats.times, 0 * self.stats.times, self.stats.bound, rng
        )
        cheapest = [
            cheapest_machines(shop.times, shop.emissions),
            cheapest_machines(shop.emissions, shop.times),
        ]
        genes = [self._ordered(machines, 0 * shop.releases) for machines in (*cheapest, level)]
        urgencies = [-self.stats.tails - self.stats.open_times]
        if self.stats.has_due_dates:
            urgencies.append(self.stats.open_dues[shop.job_of] - self.stats.own_tails)
        weight = _SETUP_WEIGHT * shop.setups.any
        floors = (sdk.Preferences(urgency[self.stats.owners], weight) for urgency in urgencies)
        dispatched = [queued(shop, *sdk.run_floor(shop, floor)) for floor in floors]
        old = self._old_plans(level) if (shop.planned_machines >= 0).any() else []
        return in_start_order(self.search, batch(genes)) + dispatched + old

    def _old_plans(self, fallback: Ints) -> list[sdk.Chromosome]:
        """The old plan, with any new jobs at once, when they are needed, and last."""
        shop, stats = self.stats.shop, self.stats
        soonest = self.wished_starts(1.0)
        last = shop.planned_starts.max() + soonest
        left = stats.stretch * (stats.own_tails + stats.open_times)
        needed = (sdk.needed_by(shop)[shop.job_of] - 2 * left).clip(soonest, last)
        wishes = [soonest, needed, last] if stats.is_new_work.any() else [soonest]
        return [self.old_plan(fallback, wish) for wish in wishes]

    def wished_starts(self, lead: float) -> Reals:
        """Each operation's start if its job began at once, and took `lead` times its work."""
        shop, stats = self.stats.shop, self.stats
        before = stats.job_lengths[shop.job_of] - stats.own_tails - stats.open_times
        return np.asarray(shop.earliest + lead * stats.stretch * before)

    def old_plan(self, fallback: Ints, wishes: Reals) -> sdk.Chromosome:
        """The old plan's machines and order, with new jobs on other machines at wished times."""
        shop = self.stats.shop
        old = shop.planned_machines.clip(0, len(shop.standby_rates) - 1)
        is_kept = (old == shop.planned_machines) & np.isfinite(shop.times[range(len(old)), old])
        # New steps of a job that is in the old plan directly follow their predecessors.
        keys = np.where(
            shop.planned_machines >= 0, shop.planned_starts, wishes * self.stats.is_new_work
        )
        keys = _rising(shop, np.where(shop.pinned_ends < np.inf, shop.earliest, keys))
        return queued(shop, np.where(is_kept, old, fallback), keys, keys)

    def random(self, costs: sdk.Reals, bound: float, by_dues: bool) -> sdk.Chromosome:
        """Cheap machines with loads near the bound, and a random lead for each job."""
        shop, rng = self.stats.shop, self.search.rng
        machines = balanced_machines(shop, self.stats.times, costs, bound, rng)
        leads = rng.random(len(shop.releases)) * self.stats.bound * rng.random() ** 3
        return in_start_order(
            self.search, batch([self._ordered(machines, leads - by_dues * self._dues)])
        )[0]

    @property
    def _dues(self) -> sdk.Reals:
        dues = self.stats.shop.dues
        return dues.clip(max=2 * float(dues[np.isfinite(dues)].max(initial=self.stats.bound)))

    def _ordered(self, machines: sdk.Ints, leads: sdk.Reals) -> sdk.Chromosome:
        return sdk.Chromosome(most_work_first(self.stats.shop, machines, leads), machines)


def evaluate_timed(
    search: sdk.Search, stats: InstanceStats, found: Sequence[TimedChromosome]
) -> sdk.Population:
    """A row for each timing of each. One that misses a pin is mended by the decoder."""
    timed = list(found)
    for at, misfit in enumerate(found):
        if not misfit.is_feasible:
            mended = stats.retimer()(in_start_order(search, batch([misfit.genes]))[0])
            timed[at] = mended._replace(starts=mended.starts[:1])
    genes = batch([one.genes for one in timed for _ in one.starts])
    return search.evaluate(genes, np.vstack([one.starts for one in timed]))

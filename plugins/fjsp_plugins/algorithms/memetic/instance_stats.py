"""Statistics of a shop that scale the settings of the searches."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fjsp_desktop import sdk
from fjsp_plugins.local_search.standby_timing import Retimer

_DEADLINES = 24


class OpenClock:
    """It starts at `now`, and runs at the share of the machines that are open."""

    def __init__(self, shop: sdk.ShopArrays) -> None:
        far, calendars = 1e14, shop.calendars
        starts, ends = (np.sort(t.clip(shop.now, far)) for t in (calendars.starts, calendars.ends))
        self._edges = np.unique(np.concatenate([[shop.now, far], starts, ends]))
        opened, shut = (np.searchsorted(t, self._edges[:-1], "right") for t in (ends, starts))
        paces = 1 - (shut - opened) / len(shop.standby_rates)
        self._readings = np.append(0.0, np.cumsum(np.diff(self._edges) * paces))

    def open_time(self, times: ArrayLike) -> sdk.Reals:
        """Its readings at some real times. Before `now` it shows 0."""
        return np.asarray(np.interp(np.asarray(times), self._edges, self._readings))


@dataclass(frozen=True)
class InstanceStats:
    """An option is an operation on one of its machines; options are listed as in `shop.options`."""

    shop: sdk.ShopArrays
    has_due_dates: bool
    is_replan: bool = False
    has_rates: bool = True
    hour: float = 60.0

    @classmethod
    def of(cls, search: sdk.Search) -> Self:
        """A placeholder standby rate counts as 0 here, so that no work is held back for it."""
        shop, is_own = search.arrays, [m.standby_rate is not None for m in search.shop.machines]
        rates, powers = shop.standby_rates * is_own, shop.idle_powers * is_own
        rates.flags.writeable = powers.flags.writeable = False
        return cls(
            shop._replace(standby_rates=rates, idle_powers=powers),
            has_due_dates="tardiness" in search.objectives and bool(np.isfinite(shop.dues).any()),
            is_replan="moved" in search.objectives and bool((shop.planned_machines >= 0).any()),
            has_rates=search.shop.has_rates,
            hour=3600 / search.shop.units.seconds,
        )

    def retimer(self) -> Retimer:
        """A new one, since each thread needs its own."""
        return Retimer(self.shop, self.has_whole_times, self.has_due_dates)

    @property
    def is_large(self) -> bool:
        """Whether one local search takes so long that there is no time for a population."""
        return self.operations > 1_000

    @property
    def has_series(self) -> bool:
        """Whether carbon or cost depends on the hour."""
        return bool(len(self.shop.intensity.values) or len(self.shop.price.values))

    @property
    def timing_matters(self) -> bool:
        """Whether there is a series, or a machine that saves standby by being switched off."""
        shop = self.shop
        return self.has_series or bool(((shop.warm_ups < np.inf) & (shop.standby_rates > 0)).any())

    def deadlines(self, makespan: float) -> sdk.Reals:
        """A makespan, and the later ones worth a search: whole hours for a day, given a series."""
        span = 0.3 * (makespan - self.shop.now) + self.mean_time
        step = np.ceil(span / _DEADLINES) if self.has_whole_times else span / _DEADLINES
        if self.has_series:
            step = self.hour * np.ceil(span / _DEADLINES / self.hour)
        return np.append(makespan, (makespan // step + 1 + np.arange(_DEADLINES)) * step)

    @property
    def operations(self) -> int:
        """How many operations there are."""
        return len(self.shop.job_of)

    @cached_property
    def owners(self) -> sdk.Ints:
        """The operation of each option."""
        return np.repeat(
            np.arange(self.operations, dtype=np.int32), np.diff(self.shop.option_starts)
        )

    @cached_property
    def times(self) -> sdk.Reals:
        """The time of each option."""
        return self.shop.times[self.owners, self.shop.options]

    @cached_property
    def emissions(self) -> sdk.Reals:
        """The processing carbon of each option."""
        return self.shop.emissions[self.owners, self.shop.options]

    @cached_property
    def mean_time(self) -> float:
        """How long an operation takes on its fastest machine, on average. Never 0."""
        return float(self.shop.times.min(axis=1).mean() or self.times.mean() or 1.0)

    @cached_property
    def bound(self) -> float:
        """A makespan that no schedule beats."""
        return sdk.makespan_bound(self.shop)

    @cached_property
    def priced_times(self) -> sdk.Reals:
        """Each option's time, weighted up on the machines that are most in demand."""
        prices = sdk.machine_prices(self.shop)
        return self.times * (prices * len(prices) + 1)[self.shop.options] / 2

    @cached_property
    def has_whole_times(self) -> bool:
        """Whether all times are whole numbers."""
        shop = self.shop
        given = self.times, shop.earliest, shop.waits, shop.setups.own.ravel(), shop.setups.times
        return not (np.concatenate(given) % 1).any()

    @cached_property
    def regrets(self) -> tuple[float, float]:
        """The `regret` in time and in carbon."""
        return self.regret(self.times), self.regret(self.emissions)

    @cached_property
    def slowness(self) -> sdk.Reals:
        """How much longer each option takes than the fastest of its operation."""
        return np.asarray(self.times - self.shop.times.min(axis=1)[self.owners])

    @cached_property
    def mean_weight(self) -> float:
        """The weight of the average job. Never 0."""
        return float(self.shop.weights.mean()) or 1.0

    @cached_property
    def delay_cost(self) -> float:
        """What it costs if an average late job is held up by an average operation."""
        return self.mean_time * self.stretch * self.mean_weight

    @cached_property
    def usual_setups(self) -> sdk.Reals:
        """Each option's own set-up, or the mean changeover where its machine has rules instead."""
        setups = self.shop.setups
        if not setups.any:
            return 0 * self.times
        own, has_rules = setups.own[self.owners, self.shop.options], setups.scopes[:, 0] >= 0
        usual = setups.times.mean() / 4 if len(setups.times) else 0.0
        return np.where(has_rules[self.shop.options] & (own == 0), usual, own)

    @cached_property
    def open_times(self) -> sdk.Reals:
        """Each operation's time on its fastest machine, or 0 if it has started."""
        return np.asarray(self.shop.times.min(axis=1) * ~self.shop.has_started)

    @cached_property
    def tails(self) -> sdk.Reals:
        """The least work and waiting after each operation, through the assemblies that it feeds."""
        return sdk.work_after(self.shop, self.open_times, self.shop.waits * ~self.shop.has_started)

    @cached_property
    def own_tails(self) -> sdk.Reals:
        """`tails` within the operation's own job."""
        last = (self.shop.job_starts[1:] - 1)[self.shop.job_of]
        return np.asarray(self.tails - self.tails[last] + self.shop.waits[last])

    @cached_property
    def job_lengths(self) -> sdk.Reals:
        """The least work and waiting that each job has left."""
        return np.asarray((self.own_tails + self.open_times)[self.shop.job_starts[:-1]])

    @cached_property
    def is_new_work(self) -> sdk.Flags:
        """Whether each operation is open, and of a job that is not in the old plan."""
        shop = self.shop
        is_old_job = np.logical_or.reduceat(shop.planned_machines >= 0, shop.job_starts[:-1])
        return np.asarray(~is_old_job[shop.job_of] & ~shop.has_started)

    @cached_property
    def clock(self) -> OpenClock:
        """The clock that runs as fast as machines are open."""
        return OpenClock(self.shop)

    @cached_property
    def open_dues(self) -> sdk.Reals:
        """When each job is needed, on that clock. One without a due time is needed last."""
        dues = sdk.needed_by(self.shop)
        far = 4 * max(self.bound, float(dues[np.isfinite(dues)].max(initial=0)))
        return self.clock.open_time(np.minimum(dues, far))

    @cached_property
    def open_releases(self) -> sdk.Reals:
        """Each job's release on that clock."""
        return self.clock.open_time(self.shop.releases)

    @cached_property
    def availability(self) -> sdk.Reals:
        """How fast each machine works on that clock, over the least length of the plan."""
        shop, length = self.shop, max(self.bound - self.shop.now, 1e-9)
        machines = range(len(shop.standby_rates))
        closed = [sdk.closed_time(shop.calendars, m, shop.now, shop.now + length) for m in machines]
        shares = np.maximum(1 - np.array(closed) / length, 1e-3)
        return np.asarray(shares / shares.mean())

    @cached_property
    def stretch(self) -> float:
        """How much longer the plan is on the real clock than on that one."""
        length = 2 * max(self.bound - self.shop.now, 1e-9)
        return length / max(float(self.clock.open_time(self.shop.now + length)), length / 50)

    @cached_property
    def inherited_weights(self) -> sdk.Reals:
        """Each job's weight, with those of the assemblies that it would make late."""
        weights = self.shop.weights * np.isfinite(self.shop.dues)
        for job, feeders in sdk.assemblies_last_first(self.shop):
            weights[feeders] += weights[job]
        return np.asarray(weights)

    def tardiness(self, ends: sdk.Reals | sdk.RealTable) -> sdk.Reals:
        """The weighted tardiness of a schedule with those ends, or of one in each row."""
        shop, lasts = self.shop, self.shop.job_starts[1:] - 1
        return np.asarray((ends[..., lasts] + shop.waits[lasts] - shop.dues).clip(0) @ shop.weights)

    def on_time_ratios(self, machines: sdk.Ints, starts: sdk.Reals) -> sdk.Reals:
        """For each machine of a schedule, roughly how long it is on for each unit of its work."""
        count, times = len(self.shop.standby_rates), self.shop.times[range(len(starts)), machines]
        on, off = np.full(count, starts.max()), np.zeros(count)
        np.minimum.at(on, machines, 0.0 if self.shop.on_from_start else starts)
        np.maximum.at(
            off, machines, starts.max() if self.shop.on_until_makespan else starts + times
        )
        ratios: sdk.Reals = (off - on) / (np.bincount(machines, times, count) + 1e-9)
        return np.where(ratios < 0, 5.0, ratios.clip(1, 50))

    def regret(self, costs: sdk.Reals) -> float:
        """By how much an operation's second cheapest option is dearer, on average. Never 0."""
        firsts = self.shop.option_starts[:-1]
        above = costs - np.minimum.reduceat(costs, firsts)[self.owners]
        seconds = np.minimum.reduceat(np.where(above > 1e-9, above, np.inf), firsts)
        seconds = seconds[np.isfinite(seconds)]
        return float(seconds.mean() if len(seconds) else np.abs(costs).mean() or 1.0)

    def work_budget(self, per_operation: float) -> int:
        """A budget of work that grows with the shop, up to what keeps a generation short."""
        return int(per_operation * min(max(self.operations, 10), 240 + self.operations / 20))

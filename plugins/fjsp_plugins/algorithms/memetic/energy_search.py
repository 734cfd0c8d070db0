"""The search for clean or cheap hours, and for idle gaps that are worth switching off for."""

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.archive import (
    Task,
    chromosome_of,
    columns_of,
    rows_within_limits,
)
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.local_search.energy_annealing import EnergyAnnealer, EnergyGoal
from fjsp_plugins.local_search.standby_timing import TimedChromosome

_WORK_PER_OPERATION = 30_000
"""What an annealing needs in order to make up for its heat."""
_MOST_WORKERS = 8
_SHARE_FOR_EARLIER_PLAN, _NEARLY = 0.3, 0.15
_STRICT = 1e4
"""A penalty this many times the usual one is never worth paying."""


class EnergySearch:
    """Each task lowers the carbon or the cost of one schedule, and makes no job tardier."""

    def __init__(
        self, search: sdk.Search, stats: InstanceStats, earlier: sdk.Population | None
    ) -> None:
        self._search, self._stats, shop = search, stats, stats.shop
        self._to_match: tuple[float, float] | None = None
        """The tardiness and makespan of the plan that the run goes on from."""
        if earlier is not None and stats.has_due_dates:
            columns = columns_of(search, earlier)
            self._to_match = min(zip(columns["tardiness"], columns["makespan"], strict=True))
        self._bills = [("carbon", shop.intensity)]
        if "cost" in search.objectives and len(shop.price.values):
            self._bills.append(("cost", shop.price))
        steps = [float(np.median(np.diff(s.edges))) for _, s in self._bills if len(s.values)]
        usual = 1.0 if stats.has_whole_times else stats.mean_time / 8
        step = min([*steps, stats.hour]) if steps else usual
        self._annealers = [EnergyAnnealer(shop, step) for _ in range(_MOST_WORKERS)]

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's searches."""
        count = np.clip(work // (_WORK_PER_OPERATION * self._stats.operations), 1, _MOST_WORKERS)
        count = max(count, 2 if work > self._stats.work_budget(100_000) else 1)
        return [self._task(one, archive, work // count) for one in self._annealers[:count]]

    def _task(self, annealer: EnergyAnnealer, archive: sdk.Population, work: int) -> Task:
        search, stats, rng = self._search, self._stats, self._search.rng
        name, series = self._bills[rng.integers(len(self._bills))]
        columns = columns_of(search, archive)
        unit = float(np.abs(columns[name]).mean()) / stats.operations or 1.0
        load_weight = unit / stats.mean_time * rng.exponential() * (rng.random() < 0.25)
        costs = columns[name] + load_weight * columns["total_load"]
        row, horizon = self._draw_start(archive, columns, costs)
        # A large shop has too little time for each operation to make up for much heat.
        heat = min(1.0, work / (_WORK_PER_OPERATION * stats.operations))
        is_strict = heat < 0.5 or stats.has_due_dates
        goal = EnergyGoal(
            horizon=horizon,
            penalty=unit / stats.mean_time * (_STRICT if is_strict else 30 ** rng.random()),
            temperature=unit * heat * 0.7 * (30 if is_strict else 15) ** -(rng.random() ** 2),
            impatience=1e-6 * unit / stats.mean_time,
            load_weight=load_weight,
            may_reorder=not stats.is_replan,
        )
        assert archive.starts is not None
        timed = TimedChromosome(chromosome_of(archive, row), archive.starts[row : row + 1])
        arguments = timed, series, goal, int(rng.integers(2**62)), int(work), search.halt
        return lambda: [annealer(*arguments)]

    def _draw_start(
        self, archive: sdk.Population, columns: dict[str, sdk.Reals], costs: sdk.Reals
    ) -> tuple[int, float]:
        """A row to go on from, and the makespan that it may take."""
        search, stats, rng = self._search, self._stats, self._search.rng
        rows, makespans = rows_within_limits(search, archive.values), columns["makespan"]
        if stats.has_due_dates or stats.is_replan:
            # Most work goes to the schedules that a planner is likely to choose.
            tardiness = columns.get("tardiness", makespans)[rows]
            if self._to_match and rng.random() < _SHARE_FOR_EARLIER_PLAN:
                most, horizon = self._to_match
                matching = rows[(tardiness <= most + 1e-6) & (makespans[rows] <= horizon + 1e-6)]
                if len(matching):
                    return int(matching[costs[matching].argmin()]), horizon
            place = int(len(rows) * rng.random() ** 4)
            ranked = rows[np.lexsort((costs[rows], tardiness))]
            row = int(ranked[place])
            if rng.random() < 0.7:
                row = self._draw_unbeaten(ranked, np.sort(tardiness), makespans, costs)
            if rng.random() < 0.8:
                return row, float(makespans[row])
            rows = rows[columns.get("tardiness", makespans)[rows] <= np.sort(tardiness)[place]]
        deadlines = stats.deadlines(float(makespans[rows].min()))
        least = np.where(makespans[rows] <= deadlines[:, None] + 1e-7, costs[rows], np.inf).min(1)
        # Where a later deadline saves much, this one is tight, and hardest to get right.
        savings = -np.diff(least, append=least[-1]) + 1e-12
        chances = savings / savings.sum() + 1 / np.sqrt(1 + np.arange(len(least))) / 10
        horizon = float(rng.choice(deadlines, p=chances / chances.sum()))
        horizon = min(horizon, max(search.limits.get("makespan", np.inf), deadlines[0]))
        fits = rows[makespans[rows] <= horizon + _overreach(stats, rng)]
        return int(fits[costs[fits].argmin()]), horizon

    def _draw_unbeaten(
        self, ranked: NDArray[np.intp], tardiness: sdk.Reals, makespans: sdk.Reals, costs: sdk.Reals
    ) -> int:
        """Of rows ranked by their `tardiness`, one that no other beats in that and in makespan.

        The first annealing of a schedule saves most, so the dearest of the nearly best often wins.
        """
        rng, shortest = self._search.rng, np.minimum.accumulate(makespans[ranked])
        is_unbeaten = np.diff(shortest, prepend=np.inf) < 0
        if rng.random() < 0.5:
            near = ranked[is_unbeaten & (tardiness <= (1 + _NEARLY) * tardiness[0] + 1e-6)]
            return int(near[costs[near].argmax()])
        return int(ranked[is_unbeaten][min(rng.geometric(0.5), is_unbeaten.sum()) - 1])


def _overreach(stats: InstanceStats, rng: np.random.Generator) -> float:
    """Now and then a slightly longer schedule is squeezed into the horizon."""
    return 1e-7 + stats.mean_time * max(rng.uniform(-3, 1.5), 0.0) * (not stats.has_due_dates)

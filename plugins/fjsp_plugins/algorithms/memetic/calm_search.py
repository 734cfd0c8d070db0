"""The search of a replan for a schedule that moves little, and is nearly as early as any."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.archive import (
    Task,
    chromosome_of,
    columns_of,
    least_row,
    rows_within_limits,
)
from fjsp_plugins.algorithms.memetic.construction import Constructor, batch, queued
from fjsp_plugins.algorithms.memetic.due_date_search import smoothing_at
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.algorithms.memetic.trade_offs import ShortAnnealing
from fjsp_plugins.local_search.standby_timing import TimedChromosome
from fjsp_plugins.local_search.tardiness_annealing import TardinessAnnealer, TardinessGoal, moved_in

_WORKERS, _INSERTIONS = 2, 8
_INSERTING_GENERATIONS = 3
_NEARLY = 0.12
"""Most tasks start near the calmest schedule that is at most this much later than the best."""
_BUDGET = 0.17
"""The share of the open operations that the long annealing may move."""
_TEMPERATURE, _WARMING_UNTIL, _COOLED = 0.2, 0.08, 0.9


class CalmSearch:
    """Short annealings that charge for each operation moved."""

    def __init__(self, search: sdk.Search, stats: InstanceStats) -> None:
        self._search, self._stats, self._generations = search, stats, 0
        self._annealings = [ShortAnnealing(search, stats) for _ in range(_WORKERS)]

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's searches."""
        self._generations += 1
        return [
            annealing.task(*self._draw_start(archive), work // _WORKERS)
            for annealing in self._annealings
        ]

    def _draw_start(self, archive: sdk.Population) -> tuple[sdk.Chromosome, TardinessGoal]:
        search, stats, rng = self._search, self._stats, self._search.rng
        columns = columns_of(search, archive)
        moved, makespans = columns["moved"], columns["makespan"]
        goal = TardinessGoal(0.01 * stats.stretch, search.limits.get("makespan", np.inf))
        goal = goal._replace(overrun=stats.mean_weight * 30 ** rng.random())
        if not stats.has_due_dates:
            shorter = makespans.min() - stats.mean_time * stats.stretch * rng.exponential()
            goal = goal._replace(horizon=min(goal.horizon, shorter))
        delays = columns["tardiness"] if stats.has_due_dates else makespans - stats.shop.now
        weight = stats.delay_cost * 10 ** rng.uniform(-1.6, 0.2)
        is_inserting = self._generations <= _INSERTING_GENERATIONS or rng.random() < 0.05
        if is_inserting and stats.has_due_dates and stats.is_new_work.any():
            genes = self._with_new_jobs(chromosome_of(archive, int(delays.argmin())).machines)
        elif rng.random() < 0.3:
            weight = stats.delay_cost * 10 ** rng.uniform(-1.5, 1.5)
            genes = chromosome_of(archive, least_row(search, archive, delays + weight * moved))
        else:
            rows = rows_within_limits(search, archive.values)
            rows = rows[sdk.non_dominated(np.column_stack([moved, delays])[rows])]
            rows = rows[np.argsort(moved[rows], kind="stable")]
            calm = np.argmax(delays[rows] <= (1 + _NEARLY) * delays[rows].min() + 1e-7)
            place = np.clip(calm + round(rng.laplace(-0.5, 2)), 0, len(rows) - 1)
            genes = chromosome_of(archive, int(rows[place]))
        return genes, goal._replace(move_weight=weight)

    def _with_new_jobs(self, machines: sdk.Ints) -> sdk.Chromosome:
        """The best of a few old plans with the new jobs put in early.

        It is often tardier than one that has them last, so the archive drops it. But an annealing
        can mend what they upset, and cannot bring a whole job forward.
        """
        search, stats, shop = self._search, self._stats, self._stats.shop
        constructor, plans = Constructor(search, stats), []
        for _ in range(_INSERTIONS):
            wishes = constructor.wished_starts(5 ** search.rng.random())
            spare = sdk.needed_by(shop) - wishes[shop.job_starts[1:] - 1]
            delays = spare.clip(0, stats.bound - shop.now) * search.rng.random(len(spare))
            plans.append(constructor.old_plan(machines, wishes + delays[shop.job_of]))
        tables = search.decode(batch(plans))
        row = stats.tardiness(tables.ends).argmin()
        return queued(shop, *(table[row] for table in tables[:3]))


class BudgetedAnnealing:
    """One long annealing, whose charge for a move rises and falls so that it keeps to a budget."""

    def __init__(self, search: sdk.Search, stats: InstanceStats) -> None:
        self._search, self._stats = search, stats
        self._annealer, self._retime = TardinessAnnealer(stats.shop, stats.stretch), stats.retimer()
        self._budget = _BUDGET * float((~stats.shop.has_started).sum())
        self._weight, self._progress = 0.3 * stats.delay_cost, np.inf

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """It cools as the run goes on, and begins again if the run is given more time."""
        search, stats, progress = self._search, self._stats, self._search.progress
        if progress < max(self._progress, _WARMING_UNTIL):
            columns = columns_of(search, archive)
            costs = columns["tardiness"] + 0.1 * stats.delay_cost * columns["moved"]
            genes = chromosome_of(archive, least_row(search, archive, costs))
        else:
            genes = self._annealer.current
            moved = moved_in(stats.shop, genes).sum()
            self._weight *= float(np.clip(moved / self._budget, 0.7, 1.4))
            self._weight = (
                float(np.clip(self._weight / stats.delay_cost, 0.03, 3)) * stats.delay_cost
            )
        pace, self._progress = max(progress - self._progress, 0.0), progress
        heats = np.clip(1 - np.array([progress, progress + pace]) / _COOLED, 0, 1)
        goal = TardinessGoal(0.01 * stats.stretch, move_weight=self._weight)
        seed = int(search.rng.integers(2**62))

        def anneal() -> list[TimedChromosome]:
            first, last = _TEMPERATURE * stats.delay_cost * heats**2
            self._annealer.start(genes, goal, seed)
            self._annealer.advance(work, (first, last), smoothing_at(heats[0]), search.halt)
            return [self._retime(self._annealer.best)]

        return [anneal]

"""Short annealings that trade tardiness against load, carbon, makespan and moved work."""

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.archive import Task, chromosome_of, columns_of, least_row
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.local_search.standby_timing import TimedChromosome
from fjsp_plugins.local_search.tardiness_annealing import TardinessAnnealer, TardinessGoal


class ShortAnnealing:
    """Cools a schedule down within one task. Each thread needs its own."""

    def __init__(self, search: sdk.Search, stats: InstanceStats) -> None:
        self._search, self._stats = search, stats
        self._annealer, self._retime = TardinessAnnealer(stats.shop, stats.stretch), stats.retimer()

    def task(self, genes: sdk.Chromosome, goal: TardinessGoal, work: int) -> Task:
        """From a random temperature."""
        stats, rng = self._stats, self._search.rng
        # A large shop has too little time for each operation to make up for much heat.
        heat = stats.delay_cost * 0.3 * min(1.0, work / (200_000 * stats.operations))
        seed, temperature = int(rng.integers(2**62)), heat * 10 ** -rng.random()
        smoothing = 0.7 * (rng.random() < 0.5)

        def anneal() -> list[TimedChromosome]:
            annealer, halt = self._annealer, self._search.halt
            annealer.start(genes, goal, seed)
            annealer.advance(work // 2, (temperature, temperature / 3), smoothing, halt)
            annealer.advance(work // 2, (temperature / 3, 0.0), 0.0, halt)
            return [self._retime(annealer.best)]

        return anneal


class TradeOffSearch:
    """Each task draws weights, and goes on from the archive's best schedule under them."""

    def __init__(self, search: sdk.Search, stats: InstanceStats) -> None:
        self._search, self._stats, self._annealing = search, stats, ShortAnnealing(search, stats)

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's search."""
        columns = columns_of(self._search, archive)
        goal = self._draw_goal(columns["makespan"])
        costs = columns.get("tardiness", 0) + goal.move_weight * columns.get("moved", 0)
        costs += goal.load_weight * columns["total_load"] + goal.carbon_weight * columns["carbon"]
        costs += goal.overrun * (columns["makespan"] - goal.horizon).clip(0)
        genes = chromosome_of(archive, least_row(self._search, archive, costs))
        return [self._annealing.task(genes, goal, work)]

    def _draw_goal(self, makespans: sdk.Reals) -> TardinessGoal:
        search, stats, rng = self._search, self._stats, self._search.rng
        horizon = search.limits.get("makespan", np.inf)
        if not stats.has_due_dates or rng.random() < 0.2:
            drawn = rng.choice(makespans) - stats.mean_time * stats.stretch * rng.exponential()
            horizon = min(horizon, drawn)
        goal = TardinessGoal(0.01 * stats.stretch, horizon, stats.mean_weight * 30 ** rng.random())
        if stats.is_replan:
            goal = goal._replace(move_weight=stats.delay_cost * 10 ** rng.uniform(-1.5, 1.5))
        unit, share = stats.delay_cost * 10 ** rng.uniform(-1.5, 1.5), rng.uniform(-0.2, 1.4)
        share = min(max(share, 0.0), 1.0) * stats.has_rates
        weights = unit * np.array([1 - share, share]) / stats.regrets
        return goal._replace(load_weight=weights[0], carbon_weight=weights[1])

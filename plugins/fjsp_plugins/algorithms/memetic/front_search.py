"""Short searches along the front, each towards a random target."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.adaptive_shares import AdaptiveShares
from fjsp_plugins.algorithms.memetic.archive import Task, chromosome_of, rows_within_limits
from fjsp_plugins.algorithms.memetic.construction import Constructor, in_start_order
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.local_search.carbon_annealing import AnnealingState, CarbonAnnealer
from fjsp_plugins.local_search.standby_timing import Retimer, TimedChromosome
from fjsp_plugins.local_search.tabu_search import TabuSearch


class Target(NamedTuple):
    """The least weighted load and carbon within a makespan, from one row of the archive.

    The weights make a usual change of machine cost about as much as an operation's time.
    `comparable` lists the rows that are no worse than a drawn one in every further objective.
    """

    horizon: float
    load_weight: float
    carbon_weight: float
    row: int
    comparable: NDArray[np.intp]


def draw_target(search: sdk.Search, stats: InstanceStats, values: sdk.RealTable) -> Target:
    """A random target. Most start from the best schedule for it, and some from any that fits."""
    rng, within = search.rng, rows_within_limits(search, values)
    comparable = within[_comparable_rows(values[within, 3:], rng)]
    weights = _weights(stats, values, rng)
    lengths = values[comparable, 0]
    horizon = lengths[rng.integers(len(comparable))]
    if rng.random() < 0.5:
        # The front is steepest near its fastest end, so most horizons lie there.
        beyond = (np.ptp(lengths) + 2 * stats.mean_time) * 1.1 * rng.random() ** 2.5
        horizon = lengths.min() + (np.floor(beyond) if stats.has_whole_times else beyond)
    fits = comparable[lengths <= horizon + stats.mean_time * max(rng.uniform(-2, 1), 0)]
    horizon = min(horizon, max(search.limits.get("makespan", np.inf), lengths.min()))
    costs = (values[fits, 1:3] * weights).sum(axis=1)
    if rng.random() < 0.2:
        costs += rng.exponential(2 * stats.mean_time, len(costs))
    return Target(float(horizon), weights[0], weights[1], int(fits[costs.argmin()]), comparable)


def _comparable_rows(further: sdk.RealTable, rng: np.random.Generator) -> NDArray[np.intp]:
    if not further.size:
        return np.arange(len(further))
    pivot = further.sum(axis=1).argmin() if rng.random() < 0.3 else rng.integers(len(further))
    return np.flatnonzero((further <= further[pivot]).all(axis=1))


def _weights(stats: InstanceStats, values: sdk.RealTable, rng: np.random.Generator) -> sdk.Reals:
    share = min(max(rng.uniform(-0.1, 1.3), 0.002), 0.998)
    spreads = np.maximum(np.ptp(values[:, 1:3], axis=0), stats.regrets)
    weights: sdk.Reals = np.array([1 - share, share]) / spreads
    mixed = weights[0] * stats.times + weights[1] * stats.emissions
    return weights * stats.mean_time / stats.regret(mixed / weights.sum()) / float(weights.sum())


_START_STRATEGIES = ("anneal", "reheat", "walk", "relieve", "cross", "dispatch")
_TASK_WORK = 27_000
_ANNEAL_ONLY = _START_STRATEGIES[:2]
_State = sdk.Records[AnnealingState]


@dataclass
class _Worker:
    tabu_search: TabuSearch
    anneal: CarbonAnnealer
    retime: Retimer
    strategy: str = ""
    crossover: str = ""


class FrontSearch:
    """Each task is a tabu search for cheap machines, then an annealing that lowers the standby.

    Start strategies that improved the front are chosen more often.
    """

    def __init__(
        self, search: sdk.Search, stats: InstanceStats, crossovers: AdaptiveShares
    ) -> None:
        self._search, self._stats, self._crossovers = search, stats, crossovers
        self._strategies = AdaptiveShares(_START_STRATEGIES, memory=0.95)
        shop, dues = stats.shop, stats.has_due_dates
        self._workers = [
            _Worker(TabuSearch(shop, dues), CarbonAnnealer(shop, dues), stats.retimer())
            for _ in range(4)
        ]

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's searches: a few long ones do better than many short ones."""
        workers = self._workers[: max(round(work / self._stats.work_budget(_TASK_WORK)), 1)]
        return [self._task(worker, archive, work // len(workers)) for worker in workers]

    def learn(self, gains: Sequence[float]) -> None:
        """Record how far each of the last tasks improved on the archive."""
        for worker, gain in zip(self._workers, gains, strict=False):
            self._strategies.record(worker.strategy, gain)
            if worker.strategy == "cross":
                self._crossovers.record(worker.crossover, float(gain > 0))

    def _task(self, worker: _Worker, archive: sdk.Population, work: int) -> Task:
        stats, rng = self._stats, self._search.rng
        target, worker.strategy = (
            draw_target(self._search, stats, archive.values),
            self._strategies.draw(rng),
        )
        genes = chromosome_of(archive, target.row)
        goal, known = (
            self._goal(target, archive.values, worker.strategy),
            archive.values[target.comparable, :3],
        )
        if worker.strategy in _ANNEAL_ONLY:
            return partial(self._anneal, worker, genes, goal, known, work)
        costs = self._costs(target, archive if worker.strategy == "relieve" else None)
        if worker.strategy == "cross":
            worker.crossover = self._crossovers.draw(rng)
            genes = self._child(archive, target.row, worker.crossover)
        elif worker.strategy == "dispatch":
            strength = 0.05 * 40 ** rng.random()
            genes = Constructor(self._search, stats).random(
                strength * costs, target.horizon, stats.has_due_dates
            )
        return partial(self._tabu_then_anneal, worker, genes, costs, goal, known, work)

    def _child(self, archive: sdk.Population, row: int, crossover: str) -> sdk.Chromosome:
        search, points = self._search, sdk.scaled(archive.values)
        near = np.argsort(np.abs(points - points[row]).sum(axis=1), kind="stable")[:20]
        child = search.cross(archive, [row, search.rng.choice(near)], crossover).take([0])
        return in_start_order(search, search.mutate(child))[0]

    def _costs(self, target: Target, relieved: sdk.Population | None) -> sdk.Reals:
        """Each option's cost. Work on a machine that is on anyway saves a random share of standby.

        To relieve a schedule is to charge each machine's standby to its work instead, which
        drives the work off machines that are on for little.
        """
        stats, shop, rng = self._stats, self._stats.shop, self._search.rng
        charges = -shop.standby_rates * (1.0 if shop.on_until_makespan else rng.random())
        if relieved is not None and relieved.starts is not None:
            on_time_ratios = stats.on_time_ratios(
                relieved.machines[target.row], relieved.starts[target.row]
            )
            charges += shop.standby_rates * on_time_ratios * rng.uniform(0, 2, len(on_time_ratios))
        carbon = stats.emissions + stats.times * charges[shop.options]
        return target.load_weight * stats.times + target.carbon_weight * carbon

    def _goal(self, target: Target, values: sdk.RealTable, strategy: str) -> _State:
        stats, rng = self._stats, self._search.rng
        temperature = 0.07 * 5 ** (rng.random() + (strategy == "reheat"))
        goal = sdk.record(
            AnnealingState,
            seed=int(rng.integers(2**62)),
            temperature=stats.mean_time * temperature,
            period=1 + stats.operations // 12,
            horizon=target.horizon,
            horizon_penalty=3 * 30 ** rng.random(),
            load_limit=np.inf,
            load_weight=target.load_weight,
            carbon_weight=target.carbon_weight,
        )
        if strategy not in _ANNEAL_ONLY or rng.random() >= 0.2:
            return goal
        # Weights alone never reach a non-convex part of the front, but a limit on the load does.
        limit = values[target.row, 1] + stats.regrets[0] * rng.normal(0, 0.7)
        goal["load_limit"][0] = round(limit) if stats.has_whole_times else limit
        goal["load_penalty"][0] = 2 * stats.mean_time / stats.regrets[0]
        goal["load_weight"][0], goal["carbon_weight"][0] = 0.0, stats.mean_time / stats.regrets[1]
        return goal

    def _tabu_then_anneal(
        self,
        worker: _Worker,
        genes: sdk.Chromosome,
        costs: sdk.Reals,
        goal: _State,
        known: sdk.RealTable,
        work: int,
    ) -> list[TimedChromosome]:
        worker.tabu_search.minimise_cost(genes, costs, goal["seed"][0], goal["horizon"][0])
        worker.tabu_search.advance(work // 2, self._search.halt)
        goal["horizon"][0] = max(goal["horizon"][0], worker.tabu_search.length)
        return self._anneal(worker, worker.tabu_search.best, goal, known, work // 2)

    def _anneal(
        self, worker: _Worker, genes: sdk.Chromosome, goal: _State, known: sdk.RealTable, work: int
    ) -> list[TimedChromosome]:
        found = worker.anneal(genes, goal, known, work, self._search.halt)
        return [worker.retime(found, horizon) for found, horizon in found]
